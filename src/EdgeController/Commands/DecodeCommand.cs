using System.CommandLine;
using EdgeController.Devices.Inspection;
using EdgeController.Devices.Profiles;
using EdgeController.Output;
using EdgeController.Text;

namespace EdgeController.Commands;

internal static class DecodeCommand
{
    public static Command Create()
    {
        var (fileName, device, json) = (
            new Argument<string>("FILE") { Description = "What 'candump' printed, or 'candump -l' logged." },
            new DeviceOptions(),
            Options.Json()
        );
        var command = new Command(
            "decode",
            "Show the last values in a CAN log.\n\nExample: edgectl decode battery.log --profile pylontech-lv"
        )
        {
            fileName,
            json,
        };
        device.All.ToList().ForEach(command.Add);
        command.SetAction(parsed =>
        {
            var (terminal, findings, path) = (parsed.Terminal(json), new Findings(), parsed.GetRequiredValue(fileName));
            var (profile, unit) = device.Read(parsed, endpoint: null);
            var canProfile =
                profile as CanBusProfile
                ?? throw Options.Usage(
                    $"Profile '{profile.Name}' is not for CAN",
                    "Use pylontech-lv, pylontech-hv, meanwell-bic2200 or your own"
                );
            var frames = CandumpLog.Read(TextFile.Read(path, CandumpLog.MostMegabytes), findings);
            terminal.Warn(findings.Warnings);
            var sample = CandumpLog.Decode(frames, canProfile, unit);
            if (!sample.HasValues)
            {
                var ids = string.Join(' ', frames.Select(frame => frame.Id).Distinct().Order().Take(12).Select(id => $"0x{id:X}"));
                return terminal.Refuse(
                    ExitStatus.Failed,
                    [new(path, 0, $"No frame belongs to '{profile.Name}' at unit {unit}; the log has {ids}", "Check --profile and --unit")]
                );
            }

            SampleSummary.Print(terminal, sample);
            return ExitStatus.Done;
        });
        return command;
    }
}
