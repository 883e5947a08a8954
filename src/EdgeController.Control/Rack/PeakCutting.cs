using EdgeController.Control.Supervision;

namespace EdgeController.Control.Rack;

/// <summary>
/// Keeps the mean import of each billing interval at or below the peak. Only the mean import is billed, so what the interval
/// has saved so far may be spent before the battery is. PV surplus always charges; the grid does up to a set SoC.
/// </summary>
internal sealed class PeakCutting(Tuning tuning)
{
    private const double Margin = 0.995;
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(15);

    // Over less than this, the last seconds of an interval would ask for wild corrections.
    private static readonly TimeSpan ShortestRemainder = TimeSpan.FromSeconds(30);

    private TimeSpan? _lastTime;
    private bool _isRecharging;

    public double SavedWs { get; set; }

    /// <param name="time">Wall time, in which intervals begin on the quarter hour. Without it the peak holds at every instant.</param>
    /// <param name="siteW">What the site would import without the rack.</param>
    public double Decide(TimeSpan? time, double meterW, double siteW, double soc)
    {
        var peakW = Margin * tuning.Rack.PeakW;

        // A new interval starts with nothing saved, and so does one that we join late or that the clock jumps into.
        var isSameInterval =
            time?.Ticks / Interval.Ticks == _lastTime?.Ticks / Interval.Ticks && time - _lastTime is { TotalSeconds: >= 0 and <= 120 };
        SavedWs = isSameInterval ? SavedWs + (peakW - Math.Max(0, meterW)) * (time - _lastTime)!.Value.TotalSeconds : 0;
        _lastTime = time;

        var remainder = Interval - TimeSpan.FromTicks((time?.Ticks ?? 0) % Interval.Ticks);
        var allowedW = peakW + SavedWs / Math.Max(remainder.TotalSeconds, ShortestRemainder.TotalSeconds);
        _isRecharging = soc < tuning.Rack.GridChargeSoc - (_isRecharging ? 0 : tuning.Control.SocHysteresis);
        return siteW > allowedW
            ? siteW - allowedW
            : Math.Min(0, siteW - (_isRecharging ? Math.Min(allowedW, peakW) : Math.Min(allowedW, 0)));
    }
}
