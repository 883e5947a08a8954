namespace EdgeController.Studies.Energy;

/// <param name="GridConverter">With all standby draw; for AC distribution the loads' rectifiers, and for a rack its modules.</param>
public readonly record struct Losses(double GridConverter, double BatteryConverter, double Cells, double PvConverter)
{
    public double Total => GridConverter + BatteryConverter + Cells + PvConverter;

    internal static string[] Names => ["grid converter", "battery converter", "cells", "PV converter"];

    internal double[] Parts => [GridConverter, BatteryConverter, Cells, PvConverter];
}

/// <param name="PartialLoadHours">Running below a fifth of its rating.</param>
public sealed record ConverterUse(string Name, double Hours, double PartialLoadHours, int Starts);

/// <summary>Where the energy of a span went, in kWh.</summary>
/// <param name="StoredKwh">The battery's gain.</param>
/// <param name="FullCycles">What left the cells, over their capacity.</param>
public sealed record EnergyAccount(
    double LoadKwh,
    double PvKwh,
    double ImportKwh,
    double ExportKwh,
    Losses LossKwh,
    double CurtailedKwh,
    double UnservedKwh,
    double StoredKwh,
    double FullCycles,
    IReadOnlyList<ConverterUse> Converters
)
{
    /// <summary>What came in, less all that it became. Zero if the account closes.</summary>
    public double ImbalanceKwh => ImportKwh + PvKwh - (LoadKwh - UnservedKwh) - ExportKwh - LossKwh.Total - CurtailedKwh - StoredKwh;

    /// <summary>The part of the PV that was neither exported nor curtailed.</summary>
    public double? SelfConsumption => PvKwh > 0 ? Math.Max(0, 1 - (ExportKwh + CurtailedKwh) / PvKwh) : null;
}
