namespace EdgeController.Fieldbus.Timing;

/// <summary>Monotonic time. Instants and deadlines are spans since the clock's own start.</summary>
public interface IClock
{
    TimeSpan Now { get; }

    void SleepUntil(TimeSpan deadline);
}
