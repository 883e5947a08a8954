using EdgeController.Control.Components;

namespace EdgeController.Control.Equipment;

/// <param name="MinV">The converter's own cut-off, which protects the battery when nobody hears the BMS.</param>
/// <param name="ForceChargeW">The charge that a BMS gets when it asks for one.</param>
public sealed record BatterySpec(
    string Name,
    BatteryModel Model,
    SocWindow Window,
    double MinV,
    double MaxV,
    double MaxChargeA,
    double MaxDischargeA,
    double ForceChargeW
)
{
    /// <summary>The names of its BMSs: several where like batteries stand in parallel.</summary>
    public IReadOnlyList<string> Bms { get; init; } = [];

    public int Members => Bms.Count;

    /// <summary>The name of its own converter, if it has one.</summary>
    public string? Converter { get; init; }

    public CycleLife? Life { get; init; }

    /// <summary>Between these voltages it may be left for ever, under converters that have no timeout.</summary>
    public (double MinV, double MaxV) Safe { get; init; } = (MinV, MaxV);

    /// <summary>The most by which its BMS's current trails the truth.</summary>
    internal TimeSpan BmsLag { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>The SoC span inside each edge of the window over which its current tapers, on a rack and under droop.</summary>
    public double TaperWidth { get; init; } = 0.05;

    public BurstRule? Burst { get; init; }

    public double ResistanceOhm => Model.CellLossPerW * NominalV * NominalV;

    internal double NominalV => (MinV + MaxV) / 2;

    /// <summary>Its own currents, at the nominal voltage.</summary>
    internal PowerRange CurrentLimits => PowerRange.Of(MaxDischargeA, MaxChargeA).Scaled(NominalV);
}

/// <summary>The battery may discharge above its continuous current for only so long.</summary>
public sealed record BurstRule(double ContinuousA, TimeSpan Time);
