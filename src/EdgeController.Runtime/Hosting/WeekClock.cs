using EdgeController.Runtime.Cycle;
using NodaTime;

namespace EdgeController.Runtime.Hosting;

/// <summary>Keeps the local time of week ready for the cycle, which may not allocate to look up a time zone.</summary>
internal sealed class WeekClock(Func<Instant?> wall, DateTimeZone zone)
{
    private const long Unknown = -1;

    private long _ticks = Unknown;

    /// <summary>As of the last <see cref="Update"/>.</summary>
    public TimeSpan? TimeOfWeek => Volatile.Read(ref _ticks) is not Unknown and var ticks ? TimeSpan.FromTicks(ticks) : null;

    public void Update() => Volatile.Write(ref _ticks, wall() is { } now ? WallTime.OfWeek(now, zone).Ticks : Unknown);
}
