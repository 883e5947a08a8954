namespace EdgeController.Control.Supervision;

public enum SiteState
{
    /// <summary>Listening for the devices, or closing the contactors; no converter is commanded.</summary>
    Starting,
    Running,

    /// <summary>In control, around a fault.</summary>
    Degraded,

    /// <summary>Not dispatching: the converters are left in their declared fallback.</summary>
    Fallback,

    /// <summary>By the emergency stop, with everything off; or for good, at the end of the service.</summary>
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

    /// <summary>Nothing that could hold the bus can be commanded, or a battery that the site depends on is not there.</summary>
    CannotOperate = 1 << 6,
    StrategyFailed = 1 << 7,
    IoSilent = 1 << 8,
    NoClock = 1 << 9,

    /// <summary>Planned dispatch has fallen back to self-consumption.</summary>
    NoPlan = 1 << 19,

    // These latch.
    EmergencyStop = 1 << 10,
    ContactorWelded = 1 << 11,
    ContactorOpen = 1 << 12,
    PrechargeFailed = 1 << 13,
    Runaway = 1 << 18,

    // Of a network.
    SensorSilent = 1 << 14,
    OpenSegment = 1 << 15,
    LostSource = 1 << 16,
    CirculatingCurrent = 1 << 17,
}

public enum ConverterHealth
{
    Silent,
    Healthy,
    Tripped,
    Disobeys,
    Overheated,
}
