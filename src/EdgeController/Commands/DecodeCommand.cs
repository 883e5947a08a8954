using System.CommandLine;
using EdgeController.Devices.Inspection;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Can;
using EdgeController.Output;
using EdgeController.Text;

namespace EdgeController.Commands;

internal static class DecodeCommand
{
    private const int MostInterfacesShown = 8;

    public static Command Create()
    {
        var (fileName, device, json) = (
            new Argument<string>("FILE") { Description = "What 'candump' printed, or 'candump -l' logged." },
            new DeviceOptions(),
            Options.Json()
        );
        var bus = new Option<string?>("--interface")
        {
            HelpName = "NAME",
            Description = "Only the frames of this interface, where the log has several.",
        };
        var command = new Command(
            "decode",
            "Show the last values in a CAN log.\n\nExample: edgectl decode battery.log --profile pylontech-lv"
        )
        {
            fileName,
            bus,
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
            var buses = CandumpLog
                .ReadWithInterfaces(TextFile.Read(path, CandumpLog.MostMegabytes), findings)
                .ToLookup(entry => entry.Interface, entry => entry.Frame, StringComparer.OrdinalIgnoreCase);
            terminal.Warn(findings.Warnings);
            var frames = FramesOfOneBus(buses, parsed.GetValue(bus), path, heard => CandumpLog.Decode(heard, canProfile, unit).HasValues);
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

    /// <summary>Two batteries on two buses use the same ids, so their frames must never be taken together.</summary>
    private static IEnumerable<CanFrame> FramesOfOneBus(
        ILookup<string, CanFrame> buses,
        string? chosen,
        string path,
        Func<IEnumerable<CanFrame>, bool> hasDevice
    )
    {
        static string Listed(IEnumerable<IGrouping<string, CanFrame>> some) =>
            string.Join(" or ", some.Take(MostInterfacesShown).Select(bus => UserText.Quote(bus.Key)));
        if (chosen is not null)
        {
            return buses.Contains(chosen)
                ? buses[chosen]
                : throw new InputException(path, 0, $"The log has no interface {UserText.Quote(chosen)}", $"Use {Listed(buses)}");
        }

        var withDevice = buses.Count > 1 ? buses.Where(bus => hasDevice(bus)).Take(MostInterfacesShown).ToList() : [];
        return withDevice switch
        {
            [] => buses.SelectMany(bus => bus),
            [var only] => only,
            _ => throw new InputException(
                path,
                0,
                "Several interfaces in this log carry such a device",
                $"Choose one with --interface and {Listed(withDevice)}"
            ),
        };
    }
}
