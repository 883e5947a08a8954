using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Limits;

/// <summary>
/// What each converter does without us, and so without the BMS and the meter. On a held bus the grid converters hold it, PV runs and backs off
/// by voltage, and the battery stands by: it may discharge to its cut-off if the bus sags, but never charges unwatched. A rack goes to zero power.
/// An island's batteries carry on at one voltage and slope.
/// </summary>
public static class DeclaredFallback
{
    /// <summary>The command that is safe before anything is known of the battery.</summary>
    public static ConverterCommand For(SiteSpec site, ConverterSpec converter)
    {
        var (bus, timeout) = (site.Bus, site.Settings.DeviceTimeout);
        var setpoints = new Setpoints(ConverterMode.Off, 0, bus.NominalV, bus.DroopOhm(converter), converter.Rated);
        var battery = site.Batteries.FirstOrDefault(candidate => candidate.Converter == converter.Name);
        var command = new ConverterCommand(
            default,
            setpoints,
            timeout,
            bus.StandbyLowV,
            bus.StandbyHighV,
            battery?.MinV ?? 0,
            battery?.MaxV ?? 0
        );
        command = (site.Topology, converter.Role) switch
        {
            (Topology.HeldBus, ConverterRole.Grid) => command with
            {
                Fallback = setpoints with { Mode = ConverterMode.Voltage, Limit = new GridBudget(site).BlindShare(converter) },
            },
            (_, ConverterRole.Pv or ConverterRole.Charger) => command with
            {
                Fallback = setpoints with { Mode = ConverterMode.Power, PowerW = converter.RatingW },
                BandHighV = bus.PvBackOffV,
            },
            (Topology.Droop, _) => command with { Fallback = setpoints with { Mode = ConverterMode.Voltage } },

            // It outlasts the grid converters' timeout, so that even our death makes before it breaks.
            (_, ConverterRole.Battery) => command with
            {
                Fallback = setpoints with { Mode = ConverterMode.Standby, Limit = PowerRange.Of(converter.RatingW, 0) },
                Timeout = 1.5 * timeout,
            },
            _ => command with { BatteryMinV = site.Battery!.Safe.MinV, BatteryMaxV = site.Battery.Safe.MaxV },
        };
        return command with { Active = command.Fallback };
    }

    /// <summary>Off, and staying off if we fall silent.</summary>
    internal static ConverterCommand Off(SiteSpec site, ConverterSpec converter)
    {
        var command = For(site, converter);
        var off = command.Fallback with { Mode = ConverterMode.Off, PowerW = 0 };
        return command with { Active = off, Fallback = off };
    }
}
