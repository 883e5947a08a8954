using System.Runtime.InteropServices;
using NodaTime;

namespace EdgeController.Runtime.Cycle;

public static partial class WallTime
{
    // A gateway without a clock battery boots in 1970, or on the day that its image was made.
    private static readonly Instant EarliestPlausible = Instant.FromUtc(2026, 1, 1, 0, 0);

    /// <summary>The host's clock; null while it is plainly wrong.</summary>
    public static Instant? OfHost() => SystemClock.Instance.GetCurrentInstant() is var now && now >= EarliestPlausible ? now : null;

    /// <summary>Local time since Monday 00:00.</summary>
    public static TimeSpan OfWeek(Instant instant, DateTimeZone zone)
    {
        var local = instant.InZone(zone);
        return TimeSpan.FromDays(local.DayOfWeek - IsoDayOfWeek.Monday) + TimeSpan.FromTicks(local.TickOfDay);
    }

    /// <summary>Whether a time service has set the clock. One that was restored from the last shutdown looks plausible, and is wrong.</summary>
    internal static unsafe bool IsSynchronised()
    {
        const int Unsynchronised = 5;
        var query = stackalloc long[64]; // A zeroed struct timex changes nothing.
        return OperatingSystem.IsLinux() && ClockState(query) is >= 0 and not Unsynchronised;
    }

    [LibraryImport("libc", EntryPoint = "adjtimex")]
    private static unsafe partial int ClockState(long* timex);
}
