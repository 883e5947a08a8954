using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Sites;

namespace EdgeController.Simulation.Plant.Dc;

/// <summary>Constant current up to a constant voltage: a PV charger, or a BIC-2200 in battery mode, which also runs the other way.</summary>
internal sealed class ChargingConverter(Site site, ConverterSpec spec, ISupply supply) : DcConverter(site, spec, supply)
{
    // Beyond its voltage setpoint a BIC-2200 runs backwards, at up to this part of its rating.
    private const double WrongWay = 0.05;

    private readonly double _regulationOhm = 0.002 * site.Spec.Bus.NominalV * site.Spec.Bus.NominalV / spec.RatingW;
    private readonly double _chargeV = site.Spec.Battery!.Safe.MaxV;

    /// <summary>A relay has parted a charger from its PV.</summary>
    public bool IsCutOff { get; set; }

    /// <summary>It is so near a voltage setpoint that it would rightly give less than it is told.</summary>
    public bool IsAtVoltageLimit =>
        Instruments.Voltage.Senses(VoltageV) is var sensedV
        && Math.Min(Command.BatteryMaxV - sensedV, sensedV - Command.BatteryMinV) < 2 * _regulationOhm * Spec.RatingW / Bus.NominalV;

    public override void BeforeSolve(TimeSpan now)
    {
        base.BeforeSolve(now);
        Capacity = State == ConverterState.Running && !IsCutOff ? Spec.Rated.Within(Supply.Capacity(Command)) : default;
    }

    public override double CurrentA(double voltageV, out double conductanceS)
    {
        var (mostA, leastA) = (
            ConstantPowerLoad.CurrentFor(Capacity.MaxW, voltageV, Bus.NominalV, out _),
            ConstantPowerLoad.CurrentFor(Capacity.MinW, voltageV, Bus.NominalV, out _)
        );
        (var targetV, leastA, mostA) =
            Spec.Role == ConverterRole.Charger ? (_chargeV, 0, mostA)
            : Setpoints.PowerW < 0 ? (Command.BatteryMinV, Math.Max(leastA, -Setpoints.DischargeLimitA * TruePerOrdered), WrongWay * mostA)
            : (Command.BatteryMaxV, WrongWay * leastA, Math.Min(mostA, Setpoints.ChargeLimitA * TruePerOrdered));
        var wantedA = (targetV - Instruments.Voltage.Senses(voltageV)) / _regulationOhm;
        conductanceS = wantedA > leastA && wantedA < mostA ? 1 / _regulationOhm : 0;
        return Math.Min(Math.Max(wantedA, leastA), mostA);
    }
}
