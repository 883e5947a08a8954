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

    private (double CurrentA, TimeSpan Until) _safe;
    private TimeSpan? _rampedAt;
    private TimeSpan _updatedAt;
    private double _lastA;
    private bool _wasOpen;

    public double CeilingA { get; private set; } = double.MaxValue;

    public void Update(double statedLimitA, double measuredA, TimeSpan now)
    {
        var isOpen = statedLimitA > NothingPart * fullA;
        var flowA = Math.Max(measuredA, _lastA);
        if (_wasOpen && !isOpen && flowA > NothingPart * fullA)
            Trip(flowA, now);
        else if (isOpen && CeilingA < double.MaxValue)
            Ramp(now);

        _wasOpen = isOpen;
        _lastA = measuredA;
        _updatedAt = now;
    }

    private void Trip(double flowA, TimeSpan now)
    {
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
