using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Devices;
using EdgeController.Devices.Polling;
using EdgeController.Sites;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Output;

/// <summary>What <c>check</c> prints.</summary>
internal static class SiteSummary
{
    public static void Print(Terminal terminal, Site? site, Findings findings)
    {
        terminal.Complain(findings.Errors);
        terminal.Warn(findings.Warnings);
        var buses = site?.Buses.Select(bus =>
                (bus[0].Endpoint, Devices: string.Join(", ", bus.Select(d => d.Name)), Load: LoadOf(bus, site.Spec.Settings))
            )
            .ToList()
            ?? [];
        var fallbacks = site?.Spec.Converters.Select(converter => (converter.Name, Text: Fallback(site, converter)))
            .Concat(site.Spec.Loads.Where(load => load.HasRelay).Select(load => (load.Name, Text: "is no longer shed or restored")))
            .ToList()
            ?? [];
        terminal.Result(
            json =>
            {
                json.WriteDiagnostics("errors", findings.Errors);
                json.WriteDiagnostics("warnings", findings.Warnings);
                json.WriteObjects("buses", buses, bus =>
                {
                    json.WriteString("endpoint", bus.Endpoint.ToString());
                    json.WriteRounded("load_percent", 100 * bus.Load, 1);
                });
                json.WriteObjects("fits", site?.Fits.AsEnumerable() ?? [], fit =>
                {
                    json.WriteString("battery", fit.Key);
                    json.WriteRounded("b0", fit.Value.Life.B0, 2);
                    json.WriteRounded("b1", fit.Value.Life.B1, 4);
                    json.WriteRounded("b2", fit.Value.Life.B2, 4);
                    json.WriteRounded("worst_error_percent", 100 * fit.Value.WorstError, 2);
                });
                json.WriteObjects("fallbacks", fallbacks, fallback =>
                {
                    json.WriteString("device", fallback.Name);
                    json.WriteString("behaviour", fallback.Text);
                });
            },
            () =>
                site is null
                    ? [$"{Count(findings.Errors.Count, "error")}, {Count(findings.Warnings.Count, "warning")}."]
                    :
                    [
                        Headline(site),
                        .. site.Fits.Select(fit =>
                            $"  {fit.Key}: cycle life fitted as b0 {fit.Value.Life.B0:0.#}, b1 {fit.Value.Life.B1:0.###}, b2 {fit.Value.Life.B2:0.###}; its worst error is {fit.Value.WorstError:0.0 %}"
                        ),
                        "",
                        "Buses",
                        .. buses.Select(bus =>
                            $"  {bus.Endpoint, -40} {(bus.Load is { } load ? $"{load:0.0 %} busy" : ""), 11}  {bus.Devices}"
                        ),
                        "",
                        "If the controller falls silent",
                        .. fallbacks.Select(fallback => $"  {fallback.Name, -12} {fallback.Text}"),
                        "",
                        $"No errors, {Count(findings.Warnings.Count, "warning")}.",
                    ]
        );
    }

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static double? LoadOf(IReadOnlyList<DeviceSpec> bus, ControlSettings settings) =>
        BusLoad.Of(bus, settings.Period, settings.DeviceTimeout).Fraction;

    private static string Headline(Site site)
    {
        var (bus, settings) = (site.Spec.Bus, site.Spec.Settings);
        if (site.Spec.Topology == Topology.Rack)
            return $"{site.Name}: a rack of {Count(site.Spec.Converters.Count, "module")}, {Field.Word(site.Spec.Rack.Dispatch)} dispatch, every {Durations.Format(settings.Period)}";
        var strategy = site.Spec switch
        {
            { Network: { } network } => $"a network of {network.Nodes.Count} nodes and {Count(network.Segments.Count, "segment")}",
            { Topology: Topology.Droop } => $"{DroopNames.Of(site.Spec.Droop.Law)} droop",
            _ => $"{Field.Word(settings.Dispatch)} dispatch, {Field.Word(settings.Sharing)} sharing",
        };
        return $"{site.Name}: {bus.NominalV} V bus ({bus.MinV:0.#} to {bus.MaxV:0.#} V), {strategy}, every {Durations.Format(settings.Period)}";
    }

    private static string Fallback(Site site, ConverterSpec converter)
    {
        var profile = site.Devices.First(device => device.Name == converter.Name).Profile;
        if (!profile.HasTimeout)
        {
            return converter.Role == ConverterRole.Grid && site.Spec is { Topology: Topology.BatteryBus, Battery.Safe: var (minV, maxV) }
                ? $"has no timeout; it runs on, but charges only up to {maxV} V and discharges only down to {minV} V"
                : "has no timeout, and runs on as it was";
        }

        var command = DeclaredFallback.For(site.Spec, converter);
        return $"after {Durations.Format(profile.OwnTimeout ?? command.Timeout)}: "
            + converter.Role switch
            {
                ConverterRole.Grid =>
                    $"holds {command.Fallback.VoltageV} V, importing up to {command.Fallback.Limit.SourceW:0} W and exporting up to {command.Fallback.Limit.SinkW:0} W",
                ConverterRole.Module => "reverts to zero power, if its timer works: prove that with 'edgectl commission'",
                ConverterRole.Pv => $"runs on, and backs off above {command.BandHighV:0.0} V",
                _ when site.Spec.Topology == Topology.Droop =>
                    $"holds {command.Fallback.VoltageV} V behind {command.Fallback.DroopOhm:0.###} ohm, while its battery is between {command.BatteryMinV} and {command.BatteryMaxV} V",
                _ =>
                    $"stands by; feeds the bus below {command.BandLowV:0.0} V until the battery is at {command.BatteryMinV} V; never charges",
            };
    }
}
