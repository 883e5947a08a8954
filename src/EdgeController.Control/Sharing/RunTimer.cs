using EdgeController.Control.Equipment;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Sharing;

/// <summary>
/// A converter's minimum times and its budget of starts. A start that the bus needs is never refused, so the budget
/// is kept on the way down: a converter that could not afford to start again does not stop.
/// </summary>
internal sealed class RunTimer(Tuning tuning)
{
    // A little over an hour, because a device starts a moment before or after we count it.
    public static readonly TimeSpan BudgetSpan = TimeSpan.FromMinutes(61);

    private readonly Allowance _starts = new(ControlSettings.MostStartsPerHour, BudgetSpan);
    private TimeSpan _mayChangeAt;

    public bool IsRunning { get; private set; }

    public int Starts => _starts.Used;

    public bool MayStart(TimeSpan now) => IsRunning || now >= _mayChangeAt;

    public bool HasStartLeft(TimeSpan now) => _starts.HasLeft(tuning.Control.MaxStartsPerHour, now);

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
        _starts.Use(now);
        IsRunning = true;
        _mayChangeAt = now + tuning.Control.MinOnTime;
    }

    public void Stop(TimeSpan now)
    {
        if (IsRunning)
            (IsRunning, _mayChangeAt) = (false, now + tuning.Control.MinOffTime);
    }
}
