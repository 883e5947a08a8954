namespace EdgeController.Simulation.Plant;

public enum ViolationKind
{
    BusOutOfBand,
    BusUnheld,
    BmsLimit,
    ConverterLimit,
    GridLimit,
    Inrush,
    Opposition,
    Chatter,
    EmergencyStop,
    EnergyBalance,
    BatteryVoltage,
    SocWindow,
    Circulation,
    Hunting,
    SpilledPv,
    MissedAlarm,
    FalseAlarm,
    FalseRecord,
}

public sealed record Violation(ViolationKind Kind, TimeSpan At, string Detail);
