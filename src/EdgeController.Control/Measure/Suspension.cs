namespace EdgeController.Control.Measure;

/// <summary>
/// For how long a device that has failed us is passed over: a minute, or less if the site needs it. Each failure in a row doubles
/// the shortest wait, because every new try may cost a start and EEPROM writes.
/// </summary>
internal sealed class Suspension
{
    private static readonly TimeSpan Shortest = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Usual = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Longest = TimeSpan.FromHours(1);

    private TimeSpan? _since;
    private TimeSpan _leastWait;
    private TimeSpan? _endedAt;

    public bool IsActive => _since is not null;

    /// <summary>Why it is passed over; none if it only ignores its mode.</summary>
    public Symptom Cause { get; private set; }

    public void Begin(Symptom cause, TimeSpan now)
    {
        if (IsActive)
            return;

        var isInARow = now - _endedAt < Usual;
        _leastWait = isInARow ? TimeSpan.FromTicks(Math.Min(2 * _leastWait.Ticks, Longest.Ticks)) : Shortest;
        _since = now;
        Cause = cause;
    }

    public void Update(bool isNeeded, TimeSpan now)
    {
        if (now - _since >= _leastWait && (isNeeded || now - _since >= Usual))
            End(now);
    }

    /// <summary>An operator says that it is repaired.</summary>
    public void Forgive() => End(null);

    private void End(TimeSpan? at)
    {
        _since = null;
        _endedAt = at;
        Cause = default;
    }
}
