namespace EdgeController.Control.Measure;

/// <summary>For how long a pair of readings has not changed in its last digit. That alone is no fault: a steady site has steady readings.</summary>
internal sealed class Stillness
{
    private static readonly TimeSpan LongestLivelyPause = TimeSpan.FromSeconds(2.5);
    private static readonly TimeSpan LivelyAfter = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan SuspiciousAfter = TimeSpan.FromSeconds(4);

    private (double First, double Second)? _last;
    private TimeSpan _livelySince;

    public TimeSpan ChangedAt { get; private set; }

    /// <returns>Whether they have changed.</returns>
    public bool Update(double first, double second, TimeSpan now)
    {
        if (_last == (first, second))
            return false;

        _livelySince = _last is null || now - ChangedAt > LongestLivelyPause ? now : _livelySince;
        _last = (first, second);
        ChangedAt = now;
        return true;
    }

    /// <summary>A reading that always flickered has suddenly stopped. The suspicion ends by itself if nothing confirms it.</summary>
    public bool IsSuspicious(TimeSpan now, TimeSpan forHowLong) =>
        ChangedAt - _livelySince > LivelyAfter && now - ChangedAt > SuspiciousAfter && now - ChangedAt < 2 * SuspiciousAfter + forHowLong;
}
