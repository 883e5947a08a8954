using EdgeController.Control.Equipment;
using EdgeController.Simulation.Plant.Dc;

namespace EdgeController.Simulation.Plant.Network;

internal enum ChargeStage
{
    Bulk,
    Absorption,
    Float,
}

/// <summary>A lead-acid battery with PV behind a three-stage charger.</summary>
internal sealed class SolarSource(SourceSpec spec, double startSoc, double ambientC) : INetworkElement
{
    private const double PowerLostPerK = 0.0045;
    private const double CellRiseKPerWPerM2 = (46 - 20) / 800.0; // From a nominal operating cell temperature of 46 C.
    private const double RegulationOhm = 0.002;
    private const double FullBelowA = 1;

    public double Soc { get; set; } = startSoc;

    /// <summary>Of the air, and so of the battery.</summary>
    public double AmbientC { get; set; } = ambientC;

    public double IrradianceWPerM2 { get; set; }

    public ChargeStage Stage { get; private set; }

    public double AvailableW =>
        spec.PvWp * IrradianceWPerM2 / 1000 * (1 - PowerLostPerK * (AmbientC + CellRiseKPerWPerM2 * IrradianceWPerM2 - 25));

    public double VoltageV { get; private set; }

    /// <summary>Positive when discharging.</summary>
    public double BatteryA { get; private set; }

    public double ChargerA { get; private set; }

    public double StoredWh => spec.Battery.CapacityAh * Soc * spec.Battery.OpenCircuitV(Soc / 2);

    /// <summary>When it is full, all that it takes.</summary>
    public double LossW => BatteryA * ((Soc < 1 ? spec.Battery.OpenCircuitV(Soc) : 0) - VoltageV);

    private double TargetV => Stage == ChargeStage.Float ? spec.FloatV : spec.AbsorptionV;

    // The last hundredth holds no charge that a load could use, so the voltage collapses there.
    private double OpenCircuitV => spec.Battery.OpenCircuitV(Soc) * Math.Min(1, 0.5 + 50 * Soc);

    public double CurrentA(double voltageV, out double conductanceS)
    {
        var totalA = BatteryAt(voltageV, out var batteryS) + ChargerAt(voltageV, out var chargerS);
        conductanceS = batteryS + chargerS;
        return totalA;
    }

    public void AfterSolve(double voltageV, TimeSpan slowStep)
    {
        (VoltageV, BatteryA, ChargerA) = (voltageV, BatteryAt(voltageV, out _), ChargerAt(voltageV, out var regulatingS));
        Soc = Math.Clamp(Soc - BatteryA * slowStep.TotalHours / spec.Battery.CapacityAh, 0, 1);
        Stage =
            voltageV < spec.Battery.FullV ? ChargeStage.Bulk
            : Stage == ChargeStage.Bulk && regulatingS > 0 ? ChargeStage.Absorption
            : Stage == ChargeStage.Absorption && regulatingS > 0 && -BatteryA < FullBelowA ? ChargeStage.Float
            : Stage;
    }

    private double BatteryAt(double voltageV, out double conductanceS)
    {
        conductanceS = 1 / spec.Battery.ResistanceOhm(Soc, isCharging: voltageV > OpenCircuitV);
        return (OpenCircuitV - voltageV) * conductanceS;
    }

    private double ChargerAt(double voltageV, out double conductanceS)
    {
        var (wantedA, mostA) = (
            (TargetV - voltageV) / RegulationOhm,
            AmbientC > spec.MaxChargeC ? 0 : AvailableW / Math.Max(voltageV, spec.Battery.EmptyV)
        );
        conductanceS = wantedA > 0 && wantedA < mostA ? 1 / RegulationOhm : 0;
        return Math.Clamp(wantedA, 0, mostA);
    }
}
