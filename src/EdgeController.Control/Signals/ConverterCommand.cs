using EdgeController.Control.Components;

namespace EdgeController.Control.Signals;

public enum ConverterMode
{
    Off,

    /// <summary>Asleep, until the bus leaves the band.</summary>
    Standby,

    /// <summary>Follows a power setpoint, and adds droop outside the band.</summary>
    Power,

    /// <summary>Holds the bus, with droop.</summary>
    Voltage,
}

/// <summary>How a converter behaves: on command, or by itself in its fallback.</summary>
/// <param name="Limit">On the bus side.</param>
/// <param name="ChargeLimitA">On the battery side.</param>
public readonly record struct Setpoints(
    ConverterMode Mode,
    double PowerW,
    double VoltageV,
    double DroopOhm,
    PowerRange Limit,
    double ChargeLimitA = 0,
    double DischargeLimitA = 0
);

/// <summary>Everything that a converter is told. It is always sent whole, so a restarted device needs nothing else.</summary>
/// <param name="Fallback">Takes over after <paramref name="Timeout"/> without a command. Band and cut-offs stay.</param>
public readonly record struct ConverterCommand(
    Setpoints Active,
    Setpoints Fallback,
    TimeSpan Timeout,
    double BandLowV,
    double BandHighV,
    double BatteryMinV = 0,
    double BatteryMaxV = 0
);
