using System.CommandLine;
using EdgeController.Devices;
using EdgeController.Devices.Inspection;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;
using EdgeController.Hosting;
using EdgeController.Output;

namespace EdgeController.Commands;

internal static class ReadCommand
{
    public static Command Create()
    {
        var (endpointText, device, duration, json) = (DeviceOptions.EndpointArgument(), new DeviceOptions(), Options.For(), Options.Json());
        var watch = new Option<bool>("--watch")
        {
            Description = "Go on reading, and print what changes, until Ctrl-C or the end of --for.",
        };
        var trace = new Option<bool>("--trace") { Description = "Print the raw frames to standard error." };
        var command = new Command(
            "read",
            "Read one device. It never writes.\n\nExample: edgectl read 'rtu:///dev/ttyUSB0?baud=9600' --profile eastron-sdm630 --unit 1"
        )
        {
            endpointText,
            watch,
            duration,
            trace,
            json,
        };
        device.All.ToList().ForEach(command.Add);
        command.SetAction(parsed =>
        {
            var (terminal, clock, endpoint) = (
                parsed.Terminal(json),
                new MonotonicClock(),
                DeviceOptions.ParseEndpoint(parsed.GetRequiredValue(endpointText))
            );
            var (profile, unit) = device.Read(parsed, endpoint);
            using var link = endpoint.Protocol == WireProtocol.Board ? null : ByteLinks.To(endpoint, clock);
            var tapped = link is null
                ? null
                : new TappedLink(
                    link,
                    endpoint.Protocol,
                    parsed.GetValue(trace) ? line => terminal.Progress($"{clock.Now.TotalSeconds,8:0.000} {line}") : null
                );
            using var reader = new DeviceWatch(new DeviceSpec(profile.Name, DeviceRole.Sensor, profile, endpoint, unit), tapped, clock);
            var sample = reader.Settle();
            if (parsed.GetValue(watch) && sample.HasValues)
                sample = Watch(reader, terminal, clock, parsed.GetValue(duration) ?? TimeSpan.MaxValue);
            if (!sample.HasValues)
            {
                return terminal.Refuse(
                    ExitStatus.Failed,
                    [
                        new(
                            endpoint.ToString(),
                            0,
                            $"Unit {unit} gives no values: {sample.Problem ?? "nothing of this profile was heard"}",
                            "'edgectl scan' finds units and their settings"
                        ),
                    ]
                );
            }

            SampleSummary.Print(terminal, sample, reader.Chain);
            return ExitStatus.Done;
        });
        return command;
    }

    private static DeviceSample Watch(DeviceWatch reader, Terminal terminal, MonotonicClock clock, TimeSpan until)
    {
        using var interruption = new Interruption();
        var last = new DeviceSample([], null);
        for (var sample = reader.Sample; ; sample = reader.Sample)
        {
            string[] changes =
            [
                .. sample.Points.Where(point => point != last[point.Name]).Select(point => $"{point.Name}={SampleSummary.Show(point)}"),
            ];
            if (changes.Length > 0 || sample.Problem != last.Problem)
                terminal.Live($"{DateTime.Now:HH:mm:ss} {string.Join(' ', changes)} {sample.Problem}".TrimEnd());
            if (interruption.Token.IsCancellationRequested || clock.Now >= until)
                return sample;
            last = sample;
            reader.PollFor(TimeSpan.FromSeconds(1));
        }
    }
}
