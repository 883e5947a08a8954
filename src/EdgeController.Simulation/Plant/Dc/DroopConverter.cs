using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Sites;

namespace EdgeController.Simulation.Plant.Dc;

/// <summary>The firmware that docs/edge-converter.md specifies.</summary>
internal sealed class DroopConverter(Site site, ConverterSpec spec, ISupply supply) : DcConverter(site, spec, supply)
{
    private static readonly TimeSpan StaysAwake = TimeSpan.FromSeconds(5);

    private PowerRange _range;

    public bool IsHeldByBand =>
        State == ConverterState.Running && Mode != ConverterMode.Voltage && (SensedV < Command.BandLowV || SensedV > Command.BandHighV);

    private double SensedV => Instruments.Voltage.Senses(VoltageV);

    public override void BeforeSolve(TimeSpan now)
    {
        base.BeforeSolve(now);
        var supplyCapacity = Supply.Capacity(Command);
        Capacity = Spec.Rated.Within(supplyCapacity);
        _range = State is ConverterState.Standby or ConverterState.Running
            ? Setpoints
                .Limit.Within(Supply.Allowance(Setpoints))
                .Within(Spec.Rated.Scaled(Overload))
                .Scaled(TruePerSensed)
                .Within(supplyCapacity)
            : default;
    }

    public override double CurrentA(double voltageV, out double conductanceS)
    {
        var setpoints = Setpoints;
        var (lowV, highV) =
            Mode == ConverterMode.Voltage ? (setpoints.VoltageV, setpoints.VoltageV) : (Command.BandLowV, Command.BandHighV);
        var sensedV = Instruments.Voltage.Senses(voltageV);
        var errorV = Math.Max(0, lowV - sensedV) - Math.Max(0, sensedV - highV);
        var powerW = setpoints.PowerW * TruePerOrdered;
        var wantedA =
            errorV / setpoints.DroopOhm
            + (Mode == ConverterMode.Power ? ConstantPowerLoad.CurrentFor(powerW, voltageV, Bus.NominalV, out _) : 0);
        if (ConstantPowerLoad.CurrentFor(_range.MinW, voltageV, Bus.NominalV, out conductanceS) is var leastA && wantedA <= leastA)
            return leastA;
        if (ConstantPowerLoad.CurrentFor(_range.MaxW, voltageV, Bus.NominalV, out conductanceS) is var mostA && wantedA >= mostA)
            return mostA;
        conductanceS = sensedV <= lowV || sensedV >= highV ? 1 / setpoints.DroopOhm : 0;
        return wantedA;
    }

    public override void AfterSolve(double voltageV, TimeSpan slowStep)
    {
        base.AfterSolve(voltageV, slowStep);
        if (Mode == ConverterMode.Standby && PowerW != 0)
        {
            AwakeUntil = Now + StaysAwake;
            UpdateState();
        }
    }
}
