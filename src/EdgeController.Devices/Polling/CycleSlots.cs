using EdgeController.Fieldbus.Timing;

namespace EdgeController.Devices.Polling;

/// <summary>
/// Cycles start at whole periods on the shared clock. Workers write just after that and read half a period later, so all
/// buses sample together, readings are fresh for the next cycle, and the cycle never has to wake anybody.
/// </summary>
internal readonly record struct CycleSlots(TimeSpan Period)
{
    public TimeSpan NextWrite(TimeSpan now) => Times.NextSlot(now, Period, Times.Min(Period / 10, TimeSpan.FromMilliseconds(5)));

    public TimeSpan NextRead(TimeSpan now, TimeSpan interval) => Times.NextSlot(now, interval, Period / 2);
}
