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
}

public sealed record Violation(ViolationKind Kind, TimeSpan At, string Detail);
