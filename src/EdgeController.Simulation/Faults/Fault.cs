namespace EdgeController.Simulation.Faults;

internal enum FaultKind
{
    // On the wire that the target is on.
    Drop,
    Delay,
    Split,
    Duplicate,
    Corrupt,
    Echo,
    Disconnect,
    BusOff,

    // In a device.
    Unplug,
    Freeze,
    Reverse,
    Lag,
    Reboot,
    IgnoreCommands,
    DeadTimeout,
    Trip,
    UnderDeliver,
    Overheat,
    BmsAlarm,
    BmsChargeVoltage,
    BmsDischargeVoltage,
    BmsToggle,
    SocJump,
    StrayLoad,
    BmsLimit,

    // In the plant.
    GridLoss,
    OpenCable,
    EmergencyStop,
    Weld,

    // Of the gateway.
    ClockJump,
    ClockUnset,
    Stall,
    Kill,
    FullDisk,
    StrategyThrows,
}

/// <param name="Target">A device, a source, or a segment as <c>FROM:TO</c>; empty where the kind needs none.</param>
/// <param name="Amount">A part from 0 to 1, seconds, kelvins, volts, amperes or watts, by its kind.</param>
internal sealed record Fault(FaultKind Kind, string Target, double Amount)
{
    public bool IsOnWire => Kind <= FaultKind.BusOff;
}
