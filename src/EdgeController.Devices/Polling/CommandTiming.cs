namespace EdgeController.Devices.Polling;

internal static class CommandTiming
{
    /// <summary>How often a command is sent again, so that a few may be lost before the device times out.</summary>
    public static TimeSpan Refresh(TimeSpan timeout) => timeout / 4;

    /// <summary>After this, a command is that of a stalled cycle and is sent no more.</summary>
    public static TimeSpan Life(TimeSpan period, TimeSpan timeout) => period + Refresh(timeout);
}
