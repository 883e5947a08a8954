using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;

namespace EdgeController.Simulation.Plant;

/// <summary>The fault bits of the edge-converter map.</summary>
[Flags]
internal enum ConverterFaults
{
    None = 0,
    SupplyLost = 1 << 0,
    BusOverVoltage = 1 << 1,
    OverTemperature = 1 << 2,
    Internal = 1 << 3,
}

/// <summary>What stands behind a converter: the AC grid, a battery or a PV string.</summary>
internal interface ISupply
{
    bool IsPresent { get; }

    /// <summary>Bus-side power that it can give and take, within the converter's voltage cut-offs.</summary>
    PowerRange Capacity(in ConverterCommand command);

    /// <summary>Bus-side power that the commanded current limits on its side allow.</summary>
    PowerRange Allowance(in Setpoints setpoints);
}

/// <summary>A converter and its firmware, as docs/edge-converter.md specifies them.</summary>
internal sealed class PlantConverter : INetworkElement
{
    // The hardware does as it is told up to here, so that a controller which ignores a rating is caught and not hidden.
    private const double Overload = 1.2;
    private const double AmbientC = 25;
    private const double FullLoadRiseK = 35;
    private const double TripC = 95;
    private static readonly TimeSpan HeatTimeConstant = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan StaysAwake = TimeSpan.FromSeconds(5);

    private readonly BusSpec _bus;
    private readonly ISupply _supply;
    private readonly ConverterCommand _powerUpCommand;
    private Setpoints _setpoints;
    private PowerRange _range;
    private TimeSpan _now;
    private TimeSpan _commandedAt;
    private TimeSpan _readyAt;
    private TimeSpan _awakeUntil;

    /// <param name="powerUpCommand">Its stored settings. It has been running on their fallback before time begins.</param>
    public PlantConverter(ConverterSpec spec, BusSpec bus, ISupply supply, ConverterCommand powerUpCommand)
    {
        (Spec, _bus, _supply, _powerUpCommand, Command, VoltageV) = (spec, bus, supply, powerUpCommand, powerUpCommand, bus.NominalV);
        _setpoints = powerUpCommand.Fallback;
        State = Mode == ConverterMode.Standby ? ConverterState.Standby : ConverterState.Running;
    }

    /// <summary>A command has made it stop holding the bus.</summary>
    public event Action<PlantConverter>? Released;

    public ConverterSpec Spec { get; }

    public ConverterCommand Command { get; private set; }

    public bool IsInFallback { get; private set; } = true;

    public ConverterMode Mode => _setpoints.Mode;

    public ConverterState State { get; private set; }

    public ConverterFaults Faults { get; private set; }

    /// <summary>An injected internal fault.</summary>
    public bool IsBroken { get; set; }

    public double VoltageV { get; private set; }

    public double PowerW { get; private set; }

    public double TemperatureC { get; private set; } = AmbientC;

    public PowerRange Capacity { get; private set; }

    public List<TimeSpan> StartTimes { get; } = [];

    public double LossW => State switch
    {
        ConverterState.Running => Spec.Loss.RunningLossW(PowerW),
        ConverterState.Standby => Spec.StandbyDrawW,
        _ => 0,
    };

    public bool IsInVoltageMode => State == ConverterState.Running && Mode == ConverterMode.Voltage;

    public bool IsHeldByBand => State == ConverterState.Running && Mode != ConverterMode.Voltage && (VoltageV < Command.BandLowV || VoltageV > Command.BandHighV);

    public void Obey(in ConverterCommand command)
    {
        var wasHolding = IsInVoltageMode;
        _awakeUntil = command.Active.Mode == Mode ? _awakeUntil : default;
        (Command, IsInFallback, _commandedAt, _setpoints) = (command, false, _now, command.Active);
        UpdateState();
        if (wasHolding && !IsInVoltageMode)
            Released?.Invoke(this);
    }

    public void Reboot() => (Command, IsInFallback, State, _setpoints) = (_powerUpCommand, true, ConverterState.Off, _powerUpCommand.Fallback);

    public void BeforeSolve(TimeSpan now)
    {
        _now = now;
        IsInFallback |= Command.Timeout > TimeSpan.Zero && now - _commandedAt > Command.Timeout;
        _setpoints = IsInFallback ? Command.Fallback : Command.Active;
        Faults = (_supply.IsPresent ? 0 : ConverterFaults.SupplyLost) | (IsBroken ? ConverterFaults.Internal : 0)
            | (VoltageV > 1.1 * _bus.MaxV ? ConverterFaults.BusOverVoltage : 0) | (TemperatureC > TripC ? ConverterFaults.OverTemperature : 0);
        UpdateState();
        var supplyCapacity = _supply.Capacity(Command);
        Capacity = Spec.Rated.Within(supplyCapacity);
        _range = State is ConverterState.Standby or ConverterState.Running
            ? Spec.Rated.Scaled(Overload).Within(supplyCapacity).Within(_setpoints.Limit).Within(_supply.Allowance(_setpoints))
            : default;
    }

    public double CurrentA(double voltageV, out double conductanceS)
    {
        var (lowV, highV) = Mode == ConverterMode.Voltage ? (_setpoints.VoltageV, _setpoints.VoltageV) : (Command.BandLowV, Command.BandHighV);
        var errorV = Math.Max(0, lowV - voltageV) - Math.Max(0, voltageV - highV);
        var wantedA = errorV / _setpoints.DroopOhm + (Mode == ConverterMode.Power ? ConstantPowerLoad.CurrentFor(_setpoints.PowerW, voltageV, _bus.NominalV, out _) : 0);
        if (ConstantPowerLoad.CurrentFor(_range.MinW, voltageV, _bus.NominalV, out conductanceS) is var leastA && wantedA <= leastA)
            return leastA;
        if (ConstantPowerLoad.CurrentFor(_range.MaxW, voltageV, _bus.NominalV, out conductanceS) is var mostA && wantedA >= mostA)
            return mostA;
        conductanceS = voltageV <= lowV || voltageV >= highV ? 1 / _setpoints.DroopOhm : 0;
        return wantedA;
    }

    public void AfterSolve(double voltageV, TimeSpan slowStep)
    {
        (VoltageV, PowerW) = (voltageV, voltageV * CurrentA(voltageV, out _));
        if (Mode == ConverterMode.Standby && PowerW != 0)
        {
            _awakeUntil = _now + StaysAwake;
            UpdateState();
        }

        var settlesAtC = AmbientC + FullLoadRiseK * LossW / Math.Max(1, Spec.Loss.RunningLossW(Spec.RatingW));
        TemperatureC += (settlesAtC - TemperatureC) * Math.Min(1, slowStep / HeatTimeConstant);
    }

    private void UpdateState()
    {
        if (State is ConverterState.Off or ConverterState.Fault)
            _readyAt = _now + Spec.StartDelay;
        var next = Faults != ConverterFaults.None ? ConverterState.Fault
            : Mode == ConverterMode.Off ? ConverterState.Off
            : _now < _readyAt ? ConverterState.Starting
            : Mode == ConverterMode.Standby && _now >= _awakeUntil ? ConverterState.Standby
            : ConverterState.Running;
        if (next == ConverterState.Running && State != ConverterState.Running)
            StartTimes.Add(_now);
        State = next;
    }
}
