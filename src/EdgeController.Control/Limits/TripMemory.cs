using EdgeController.Control.Measure;

namespace EdgeController.Control.Limits;

/// <summary>
/// A BMS trips when it drops a limit to zero under current. The current then returns along a ramp. If that trips it again, the current
/// was the cause, and it stays below that value for a while.
/// </summary>
/// <param name="fullA">The site file's limit in this direction.</param>
internal sealed class TripMemory(double fullA)
{
    // Of the full current: a smaller limit counts as zero, and a smaller current as none.
    private const double NothingPart = 0.02;
    private const double SafePart = 0.7;

    private static readonly TimeSpan RampTime = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan IsRelapseWithin = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan RemembersFor = TimeSpan.FromMinutes(10);

    // A BMS reports a trip up to this long after the current that caused it.
    private static readonly TimeSpan ReportedWithin = TimeSpan.FromSeconds(3);

    private readonly PowerHistory _recentA = new(ReportedWithin, TimeSpan.FromSeconds(1));
    private (double CurrentA, TimeSpan Until) _safe;
    private TimeSpan? _rampedAt;
    private TimeSpan _updatedAt;
    private bool _wasOpen;

    public double CeilingA { get; private set; } = double.MaxValue;

    public void Update(double statedLimitA, double currentA, TimeSpan now)
    {
        var isOpen = statedLimitA > NothingPart * fullA;
        _recentA.Add(currentA, now);
        if (_wasOpen && !isOpen)
            Trip(_recentA.Since(now - ReportedWithin).MaxW, now);
        else if (isOpen && CeilingA < double.MaxValue)
            Ramp(now);

        _wasOpen = isOpen;
        _updatedAt = now;
    }

    private void Trip(double flowA, TimeSpan now)
    {
        if (flowA <= NothingPart * fullA)
            return;

        if (now - _rampedAt < IsRelapseWithin)
            _safe = (SafePart * Math.Min(flowA, CeilingA), now + RemembersFor);
        CeilingA = 0;
    }

    private void Ramp(TimeSpan now)
    {
        var risenA = CeilingA + fullA * ((now - _updatedAt) / RampTime);
        _rampedAt = now;
        CeilingA =
            now < _safe.Until ? Math.Min(risenA, _safe.CurrentA)
            : risenA < fullA ? risenA
            : double.MaxValue;
    }
}
