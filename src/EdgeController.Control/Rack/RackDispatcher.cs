using EdgeController.Control.Dispatch;
using EdgeController.Control.Equipment;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Rack;

/// <summary>The power that the rack is asked for. Without the clock or the meter that a strategy needs, that is zero.</summary>
internal sealed class RackDispatcher(SiteSpec site)
{
    private static readonly TimeSpan Week = TimeSpan.FromDays(7);

    private readonly TimetableEntry[] _timetable = [.. site.Rack.Timetable];

    // Below this a module loses about as much as it converts.
    private readonly double _leastChargeW = 0.02 * site.Converters.Min(module => module.RatingW);
    private bool _wasCharging;

    public PeakCutting Peak { get; } = new(site.Rack, site.Settings.SocHysteresis);

    public (DispatchRule Rule, double PowerW) Decide(Assessment now) =>
        site.Rack.Dispatch switch
        {
            RackDispatchKind.Fixed => (DispatchRule.Setpoint, site.Rack.SetpointW),
            RackDispatchKind.Timetable => (DispatchRule.Timetable, now.TimeOfWeek is { } time ? Scheduled(time) : 0),
            _ => (
                DispatchRule.PeakCutting,
                now.MeterW is { } meterW ? CutPeak(now.TimeOfWeek, meterW, now.NetDemandW, now.Battery!.Value.Soc) : 0
            ),
        };

    public double Scheduled(TimeSpan time)
    {
        foreach (var entry in _timetable)
        {
            if ((entry.From <= time && time < entry.Until) || time + Week < entry.Until)
                return entry.PowerW;
        }

        return 0;
    }

    public double CutPeak(TimeSpan? time, double meterW, double siteW, double soc)
    {
        var powerW = Peak.Decide(time, meterW, siteW, soc);
        _wasCharging = -powerW >= _leastChargeW * (_wasCharging ? 1 : 2);
        return powerW > 0 || _wasCharging ? powerW : 0;
    }
}
