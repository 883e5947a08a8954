namespace EdgeController.Control.Equipment;

public enum DroopKind
{
    Power,
    AdaptivePower,
    Soc,
    IncrementalCost,
}

public sealed record DroopSettings
{
    public DroopKind Law { get; init; }

    /// <summary>IC-V: volts for each unit of currency per kWh.</summary>
    public double CostSlopeV { get; init; } = 100;

    /// <summary>IC-V: the incremental cost that gives the nominal voltage.</summary>
    public double NominalCost { get; init; } = 0.1;

    /// <summary>SoC-V: volts from empty to full.</summary>
    public double SocSlopeV { get; init; } = 30;

    /// <summary>Of the SoC in adaptive P-V.</summary>
    public double Exponent { get; init; } = 2;

    /// <summary>Each converter's own slope under SoC-V and IC-V; null for the bus's usual droop.</summary>
    public double? LocalOhm { get; init; }

    public TimeSpan FilterTime { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Null to leave the bus where the droop puts it.</summary>
    public TimeSpan? RestorationTime { get; init; }
}
