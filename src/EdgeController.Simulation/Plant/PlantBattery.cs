using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Simulation.Plant.Imperfect;

namespace EdgeController.Simulation.Plant;

/// <summary>Cells as an open-circuit voltage behind a resistance.</summary>
internal sealed class PlantBattery(BatterySpec spec, double startSoc) : ISupply
{
    // An invented LFP-like curve, as a fraction of the way from the lower cut-off to the upper.
    private static readonly (double Soc, double Level)[] OpenCircuitCurve =
    [
        (0, 0),
        (0.05, 0.33),
        (0.15, 0.46),
        (0.9, 0.68),
        (0.98, 0.76),
        (1, 1),
    ];

    /// <summary>Of the members that are connected.</summary>
    public double ResistanceOhm => Math.Max(1e-4, spec.ResistanceOhm * Errors.ResistancePart) / Bms.LivePart;

    public BatterySpec Spec => spec;

    public PlantBms Bms { get; } = new(spec, startSoc);

    public BatteryErrors Errors
    {
        get;
        set => Bms.Errors = field = value;
    } = new();

    /// <summary>Injected: a load on its terminals that no converter of ours feeds. Negative is a charger.</summary>
    public double StrayLoadW { get; set; }

    /// <summary>What that load takes now.</summary>
    public double StrayW => IsPresent ? StrayLoadW : 0;

    public double Soc { get; set; } = startSoc;

    /// <summary>Positive when discharging.</summary>
    public double CurrentA { get; private set; }

    public double VoltageV => OpenCircuitV - ResistanceOhm * CurrentA;

    /// <summary>The site's own contactors are closed.</summary>
    public bool IsSwitchedIn { get; set; } = true;

    public bool IsPresent => Bms.IsContactorClosed && IsSwitchedIn;

    /// <summary>The net gain since the start.</summary>
    public double StoredWh { get; private set; }

    public double LossW => ResistanceOhm * CurrentA * CurrentA;

    // What a converter would see at the terminals if it carried nothing.
    private double UnloadedV => OpenCircuitV - ResistanceOhm * StrayW / OpenCircuitV;

    private double OpenCircuitV
    {
        get
        {
            var i = 1;
            while (i < OpenCircuitCurve.Length - 1 && Soc > OpenCircuitCurve[i].Soc)
                i++;
            var (below, above) = (OpenCircuitCurve[i - 1], OpenCircuitCurve[i]);
            return double.Lerp(spec.MinV, spec.MaxV, double.Lerp(below.Level, above.Level, (Soc - below.Soc) / (above.Soc - below.Soc)));
        }
    }

    public bool IsBeyondLimits =>
        CurrentA > 0
            ? CurrentA > Bms.DischargeLimitA || VoltageV < Bms.DischargeVoltageV
            : CurrentA < 0 && (-CurrentA > Bms.ChargeLimitA || VoltageV > Bms.ChargeVoltageV);

    public bool IsCarriedBy(PlantConverter converter) =>
        converter.Spec.Role == ConverterRole.Module || converter.Spec.Name == spec.Converter;

    public double CurrentAt(double terminalV) => IsPresent ? (OpenCircuitV - terminalV) / ResistanceOhm : 0;

    public PowerRange Capacity(in ConverterCommand command) =>
        BusRange((UnloadedV - command.BatteryMinV) / ResistanceOhm, (command.BatteryMaxV - UnloadedV) / ResistanceOhm);

    public PowerRange Allowance(in Setpoints setpoints) => BusRange(setpoints.DischargeLimitA, setpoints.ChargeLimitA);

    public void Carry(double convertersW, TimeSpan now, TimeSpan slowStep)
    {
        var terminalW = convertersW + StrayW;
        var openV = OpenCircuitV;
        CurrentA = 2 * terminalW / (openV + Math.Sqrt(Math.Max(0, openV * openV - 4 * ResistanceOhm * terminalW)));
        var capacityWh = spec.Model.CapacityWh * Errors.CapacityPart * Bms.LivePart;
        var soc = Math.Clamp(Soc - openV * CurrentA * slowStep.TotalHours / capacityWh, 0, 1);
        (Soc, StoredWh) = (soc, StoredWh + (soc - Soc) * capacityWh);
        Bms.Watch(Soc, CurrentA, now, slowStep);
    }

    private PowerRange BusRange(double dischargeA, double chargeA)
    {
        var openV = OpenCircuitV;
        var mostA = Math.Min(openV / (2 * ResistanceOhm), 2 * Math.Max(spec.MaxChargeA, spec.MaxDischargeA));
        return PowerRange.Of(BusW(Math.Clamp(dischargeA, 0, mostA)), -BusW(-Math.Clamp(chargeA, 0, mostA)));

        double BusW(double currentA) => currentA == 0 ? 0 : spec.Model.BusW((openV - ResistanceOhm * currentA) * currentA);
    }
}
