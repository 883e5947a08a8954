using EdgeController.Fieldbus.Timing;

namespace EdgeController.Runtime.Cycle;

/// <summary>Runs cycles at whole periods of a clock and keeps their account. A missed deadline is counted and skipped, never caught up.</summary>
internal sealed class CycleScheduler(IClock clock, TimeSpan period)
{
    // The first cycles compile code and load types.
    private const int WarmUpCycles = 10;

    private readonly LatenessHistogram _lateness = new();
    private TimeSpan? _deadline;
    private long _allocatedAfterWarmUp;

    public long Cycles { get; private set; }

    public long Overruns { get; private set; }

    public long AllocatedBytes { get; private set; }

    public Lateness Lateness => new(_lateness.PercentileUs(0.5), _lateness.PercentileUs(0.99), _lateness.MaxUs);

    /// <summary>Sleeps to the next deadline, and returns the time of waking.</summary>
    public TimeSpan AwaitCycle()
    {
        var deadline = Times.NextSlot(clock.Now, period);
        Overruns += (deadline - _deadline)?.Ticks / period.Ticks - 1 ?? 0;
        _deadline = deadline;
        clock.SleepUntil(deadline);
        var now = clock.Now;
        _lateness.Add(now - deadline);
        return now;
    }

    public void EndCycle()
    {
        if (++Cycles <= WarmUpCycles)
            _allocatedAfterWarmUp = GC.GetAllocatedBytesForCurrentThread();
        AllocatedBytes = GC.GetAllocatedBytesForCurrentThread() - _allocatedAfterWarmUp;
    }
}

public readonly record struct Lateness(long P50Us, long P99Us, long MaxUs);
