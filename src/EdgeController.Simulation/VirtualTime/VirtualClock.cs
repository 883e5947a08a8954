using EdgeController.Fieldbus.Timing;

namespace EdgeController.Simulation.VirtualTime;

/// <summary>Time that passes only by being waited for.</summary>
internal sealed class VirtualClock : IClock
{
    public TimeSpan Now { get; private set; }

    public void SleepUntil(TimeSpan deadline) => Now = Times.Max(Now, deadline);
}
