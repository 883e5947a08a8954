namespace EdgeController.Fieldbus.Timing;

public static class Times
{
    public static TimeSpan Min(TimeSpan a, TimeSpan b) => a < b ? a : b;

    public static TimeSpan Max(TimeSpan a, TimeSpan b) => a > b ? a : b;

    /// <summary>The first instant of the form <c>phase + k * interval</c> that lies after <paramref name="now"/>.</summary>
    public static TimeSpan NextSlot(TimeSpan now, TimeSpan interval, TimeSpan phase = default) =>
        now < phase ? phase : phase + TimeSpan.FromTicks(((now - phase).Ticks / interval.Ticks + 1) * interval.Ticks);

    /// <summary>Rounded up, because the system's waits count whole milliseconds and must not end early.</summary>
    internal static int MillisecondsUntil(this IClock clock, TimeSpan deadline) =>
        (int)Math.Clamp(Math.Ceiling((deadline - clock.Now).TotalMilliseconds), 0, int.MaxValue / 1000);
}
