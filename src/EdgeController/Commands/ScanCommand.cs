using System.CommandLine;
using EdgeController.Devices.Inspection;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;
using EdgeController.Output;

namespace EdgeController.Commands;

internal static class ScanCommand
{
    // Most of a scan is waiting for units that are not there.
    private static readonly TimeSpan QuickTimeout = TimeSpan.FromMilliseconds(100);

    public static Command Create()
    {
        var (endpointText, json) = (DeviceOptions.EndpointArgument(), Options.Json());
        var units = Options.Parsed(
            "--units",
            "LIST",
            "The Modbus unit ids to try. Default 1-247.",
            "ids and spans such as 1-10,126",
            ParseUnits
        );
        var command = new Command(
            "scan",
            "Find and identify the devices on one endpoint. It never writes. Without ?baud=, a serial port's settings are searched too.\n\nExample: edgectl scan rtu:///dev/ttyUSB0"
        )
        {
            endpointText,
            units,
            json,
        };
        command.SetAction(parsed =>
        {
            var (terminal, clock, text) = (parsed.Terminal(json), new MonotonicClock(), parsed.GetRequiredValue(endpointText));
            var (endpoint, progress) = (DeviceOptions.ParseEndpoint(text), new ProgressLine(terminal));
            if (endpoint.Protocol == WireProtocol.Board)
                throw Options.Usage("Only Modbus and CAN can be scanned", "Use gpiodetect or i2cdetect, or look in /sys/bus/w1/devices");
            bool States(string setting) => text.Contains(setting + "=", StringComparison.OrdinalIgnoreCase);
            IByteLink Connect(Endpoint place) => ByteLinks.To(place, clock);

            var result = endpoint.IsCan
                ? new CanScan(Connect, clock, progress.Show).Run(endpoint)
                : new ModbusScan(Connect, clock, progress.Show).Run(
                    States("timeout_ms") ? endpoint : endpoint with { Timeout = QuickTimeout },
                    parsed.GetValue(units) is [_, ..] chosen ? chosen : ParseUnits("1-247")!,
                    findSerialSettings: endpoint.Carrier == Carrier.Serial && !States("baud")
                );
            progress.Clear();
            ScanSummary.Print(terminal, result, endpoint);
            return result.Devices.Count > 0 ? ExitStatus.Done : ExitStatus.Failed;
        });
        return command;
    }

    private static byte[]? ParseUnits(string text)
    {
        var units = new List<byte>();
        foreach (var ends in text.Split(',').Select(span => span.Split('-').Select(DeviceOptions.ParseUnit).ToArray()))
        {
            if (ends.Length > 2 || ends[0] is not { } first || ends[^1] is not { } last || first > last)
                return null;
            units.AddRange(Enumerable.Range(first, last - first + 1).Select(unit => (byte)unit));
        }

        return [.. units.Distinct()];
    }
}
