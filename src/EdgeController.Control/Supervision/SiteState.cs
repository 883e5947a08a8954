namespace EdgeController.Control.Supervision;

public enum SiteState
{
    /// <summary>Listening for the devices; nothing is commanded yet.</summary>
    Starting,
    Running,

    /// <summary>In control, around a fault.</summary>
    Degraded,

    /// <summary>Not dispatching: the converters are left in their declared fallback.</summary>
    Fallback,
    Stopped,
}

[Flags]
public enum Faults
{
    None = 0,
    ConverterSilent = 1 << 0,
    ConverterTripped = 1 << 1,
    ConverterDisobeys = 1 << 2,
    BmsSilent = 1 << 3,
    MeterSilent = 1 << 4,

    /// <summary>No grid converter can be used: the AC grid is gone, or they all are.</summary>
    NoGrid = 1 << 5,
    NoBusHolder = 1 << 6,
    StrategyFailed = 1 << 7,
}

public enum ConverterHealth
{
    Silent,
    Healthy,
    Tripped,
    Disobeys,
}
