using EdgeController.Control.Dispatch;
using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Rack;

/// <summary>The power that the rack is asked for. Without the clock or the meter that a strategy needs, that is zero.</summary>
internal sealed class RackDispatcher(SiteSpec site, Tuning tuning)
{
    private static readonly TimeSpan Week = TimeSpan.FromDays(7);

    // Below this a module loses about as much as it converts.
    private readonly double _leastW = 0.02 * site.Converters.Min(module => module.RatingW);
    private int _lastSign;

    public PeakCutting Peak { get; } = new(tuning);

    public (DispatchRule Rule, double PowerW) Decide(Assessment now) =>
        tuning.Orders.SetpointW is { } orderedW
            ? (DispatchRule.Override, orderedW)
            : tuning.RackDispatch switch
            {
                RackDispatchKind.Fixed => (DispatchRule.Setpoint, tuning.Rack.SetpointW),
                RackDispatchKind.Timetable => (DispatchRule.Timetable, now.TimeOfWeek is { } time ? Scheduled(time) : 0),
                RackDispatchKind.PeakCutting => (
                    DispatchRule.PeakCutting,
                    now.Meter.PowerW is { } meterW ? CutPeak(now.TimeOfWeek, meterW, now.NetDemandW, now.Battery!.Value.Soc) : 0
                ),
                _ => (
                    tuning.Law.Guidance is null ? DispatchRule.BatteryAlone : DispatchRule.Planned,
                    now.NetDemandIsKnown
                        ? Math.Min(Follow(tuning.Law.Guidance, now.NetDemandW), now.Soc <= tuning.ReserveSoc ? 0 : double.MaxValue)
                        : 0
                ),
            };

    public double Scheduled(TimeSpan time)
    {
        for (var i = 0; i < tuning.Rack.Timetable.Count; i++)
        {
            if (tuning.Rack.Timetable[i] is var entry && ((entry.From <= time && time < entry.Until) || time + Week < entry.Until))
                return entry.PowerW;
        }

        return 0;
    }

    public double CutPeak(TimeSpan? time, double meterW, double siteW, double soc)
    {
        var powerW = Peak.Decide(time, meterW, siteW, soc);
        return Worthwhile(powerW, isNeeded: powerW > 0);
    }

    /// <param name="guidance">Null for self-consumption.</param>
    public double Follow(Guidance? guidance, double siteW) =>
        Worthwhile(guidance?.BatteryWAt(siteW) ?? siteW, isNeeded: siteW > guidance?.MostGridW);

    private double Worthwhile(double powerW, bool isNeeded)
    {
        _lastSign = isNeeded || Math.Abs(powerW) >= _leastW * (Math.Sign(powerW) == _lastSign ? 1 : 2) ? Math.Sign(powerW) : 0;
        return _lastSign == 0 ? 0 : powerW;
    }
}
