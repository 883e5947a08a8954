using EdgeController.Control.Equipment;

namespace EdgeController.Control.Sharing;

/// <summary>
/// A converter's minimum times and its budget of starts. A start that the bus needs is never refused, so the budget
/// is kept on the way down: a converter that could not afford to start again does not stop.
/// </summary>
internal sealed class RunTimer(ControlSettings settings)
{
    // A little over an hour, because a device starts a moment before or after we count it.
    private static readonly TimeSpan BudgetSpan = TimeSpan.FromMinutes(61);

    private readonly TimeSpan[] _startFreedAt = new TimeSpan[settings.MaxStartsPerHour];
    private int _oldestStart;
    private TimeSpan _mayChangeAt;

    public bool IsRunning { get; private set; }

    public int Starts { get; private set; }

    public bool MayStart(TimeSpan now) => IsRunning || now >= _mayChangeAt;

    public bool HasStartLeft(TimeSpan now) => now >= _startFreedAt[_oldestStart];

    public bool MayStop(TimeSpan now) => !IsRunning || (now >= _mayChangeAt && HasStartLeft(now));

    /// <summary>It has run for an unknown time, which is taken to be long.</summary>
    public void FoundRunning()
    {
        if (!IsRunning)
            (IsRunning, _mayChangeAt) = (true, TimeSpan.Zero);
    }

    public void Start(TimeSpan now)
    {
        if (IsRunning)
            return;
        (IsRunning, _mayChangeAt, Starts) = (true, now + settings.MinOnTime, Starts + 1);
        _startFreedAt[_oldestStart] = now + BudgetSpan;
        _oldestStart = (_oldestStart + 1) % _startFreedAt.Length;
    }

    public void Stop(TimeSpan now)
    {
        if (IsRunning)
            (IsRunning, _mayChangeAt) = (false, now + settings.MinOffTime);
    }
}
