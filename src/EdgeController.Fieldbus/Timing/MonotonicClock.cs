using System.Diagnostics;
using System.Runtime.InteropServices;

namespace EdgeController.Fieldbus.Timing;

/// <summary>The host's monotonic clock. On Linux it sleeps to absolute deadlines, so periods never drift.</summary>
public sealed partial class MonotonicClock : IClock
{
    private const int ClockMonotonic = 1;
    private const int AbsoluteTime = 1;
    private const int Interrupted = 4;
    private const long NanosecondsPerSecond = 1_000_000_000;

    // On Linux a Stopwatch timestamp is CLOCK_MONOTONIC in nanoseconds.
    private readonly long _start = Stopwatch.GetTimestamp();

    public TimeSpan Now => Stopwatch.GetElapsedTime(_start);

    public void SleepUntil(TimeSpan deadline)
    {
        while (Now is var now && now < deadline)
        {
            if (!OperatingSystem.IsLinux() || !TrySleepToAbsoluteTime(deadline))
                Thread.Sleep((int)Math.Ceiling((deadline - now).TotalMilliseconds));
        }
    }

    private bool TrySleepToAbsoluteTime(TimeSpan deadline)
    {
        var (seconds, nanoseconds) = Math.DivRem(_start + deadline.Ticks * TimeSpan.NanosecondsPerTick, NanosecondsPerSecond);
        return ClockNanosleep(ClockMonotonic, AbsoluteTime, new Timespec((nint)seconds, (nint)nanoseconds), 0) is 0 or Interrupted;
    }

    [LibraryImport("libc", EntryPoint = "clock_nanosleep")]
    private static partial int ClockNanosleep(int clock, int flags, in Timespec time, nint remaining);

    private readonly record struct Timespec(nint Seconds, nint Nanoseconds);
}
