using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Limits;

/// <summary>
/// What each converter does without us, and so without the BMS and the meter: the grid converters hold the bus, PV runs and backs off
/// by voltage, and the battery stands by. It may discharge to its cut-off if the bus sags, but it never charges unwatched.
/// </summary>
public static class DeclaredFallback
{
    /// <summary>The command that is safe before anything is known of the battery.</summary>
    public static ConverterCommand For(SiteSpec site, ConverterSpec converter)
    {
        var (bus, timeout) = (site.Bus, site.Settings.DeviceTimeout);
        var setpoints = new Setpoints(ConverterMode.Standby, 0, bus.NominalV, bus.DroopOhm(converter), converter.Rated);
        var command = new ConverterCommand(default, setpoints, timeout, bus.StandbyLowV, bus.StandbyHighV);
        command = converter.Role switch
        {
            ConverterRole.Grid => command with { Fallback = setpoints with { Mode = ConverterMode.Voltage, Limit = ShareOfGrid(site, converter) } },
            ConverterRole.Pv => command with { Fallback = setpoints with { Mode = ConverterMode.Power, PowerW = converter.RatingW }, BandHighV = bus.PvBackOffV },

            // It outlasts the grid converters' timeout, so that even our death makes before it breaks.
            _ => command with
            {
                Fallback = setpoints with { Limit = PowerRange.Of(converter.RatingW, 0) },
                Timeout = 1.5 * timeout,
                BatteryMinV = site.Battery!.MinV,
                BatteryMaxV = site.Battery.MaxV,
            },
        };
        return command with { Active = command.Fallback };
    }

    private static PowerRange ShareOfGrid(SiteSpec site, ConverterSpec converter)
    {
        ConverterSpec[] all = [.. site.GridConverters];
        return GridBudget.Of(site.Grid, all, otherAcLoadW: null).Scaled(converter.RatingW / all.Sum(c => c.RatingW)).Within(converter.Rated);
    }
}
