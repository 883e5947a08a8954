using EdgeController.Control.Droop;

namespace EdgeController.Control.Sharing;

public enum DutyKind
{
    Rest,

    /// <summary>Follow a power setpoint.</summary>
    Follow,

    /// <summary>Hold the bus, and so carry whatever is left.</summary>
    Hold,
}

/// <summary>What a battery converter must not do, although its BMS would allow it.</summary>
internal enum Restraint
{
    None,
    NoCharging,

    /// <summary>No charging, and no discharging while anybody else keeps the bus up.</summary>
    OnlyIfBusSags,
}

/// <param name="PowerW">The setpoint, or what a holder is expected to carry.</param>
internal readonly record struct Duty(DutyKind Kind, double PowerW, Restraint Restraint = Restraint.None)
{
    /// <summary>Null for the bus's nominal voltage and usual droop.</summary>
    public DroopLine? Line { get; init; }

    /// <summary>The part of its battery's currents that it may carry; null for all.</summary>
    public (double Discharge, double Charge)? Taper { get; init; }

    public static Duty Rest => default;

    public static Duty Follow(double powerW) => new(DutyKind.Follow, powerW);

    public static Duty Hold(double powerW) => new(DutyKind.Hold, powerW);
}
