using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Control.Signals;
using EdgeController.Devices.Profiles;
using EdgeController.Simulation.Plant.Imperfect;
using EdgeController.Sites;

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

/// <summary>What every simulated converter has: a command and its timeout, a start delay, faults and a heat sink.</summary>
internal abstract class PlantConverter
{
    /// <summary>The hardware does as it is told up to here, so that a controller which ignores a rating is caught and not hidden.</summary>
    protected const double Overload = 1.2;

    private const double AmbientC = 25;
    private const double FullLoadRiseK = 35;
    private const double TripC = 95;
    private static readonly TimeSpan HeatTimeConstant = TimeSpan.FromMinutes(4);

    private readonly ConverterCommand _powerUpCommand;
    private readonly double _fullLoadLossW;
    private TimeSpan _commandedAt;
    private TimeSpan _readyAt;
    private TimeSpan _healthyAt;
    private TimeSpan? _failedAt;
    private double _heatSinkC = AmbientC;

    /// <summary>It has been running on its stored fallback since before time begins.</summary>
    protected PlantConverter(Site site, ConverterSpec spec)
    {
        var profile = site.Devices.First(device => device.Name == spec.Name).Profile;
        var stored = DeclaredFallback.For(site.Spec, spec);
        if (
            site.Spec is { Topology: Topology.Droop } island
            && island.Batteries.FirstOrDefault(own => own.Converter == spec.Name) is { } battery
        )
        {
            var withCurrents = stored.Fallback with { ChargeLimitA = battery.MaxChargeA, DischargeLimitA = battery.MaxDischargeA };
            stored = stored with { Active = withCurrents, Fallback = withCurrents };
        }

        var isAlwaysOn =
            !profile.Takes.Any(field => field is CommandField.Mode or CommandField.Enable) && spec.Role == ConverterRole.Module;
        Command = _powerUpCommand = stored with
        {
            Active = isAlwaysOn ? stored.Active with { Mode = ConverterMode.Power } : stored.Active,
            Timeout = profile.OwnTimeout ?? (profile.HasTimeout ? stored.Timeout : TimeSpan.Zero),
        };
        (Spec, Bus, Setpoints, VoltageV, TrueRatingW) = (spec, site.Spec.Bus, stored.Fallback, site.Spec.Bus.NominalV, spec.RatingW);
        (Cooling, _fullLoadLossW) = (site.Simulation.Cooling[spec.Name], Math.Max(1, spec.Loss.RunningLossW(spec.RatingW)));
        State = Mode switch
        {
            ConverterMode.Off => ConverterState.Off,
            ConverterMode.Standby => ConverterState.Standby,
            _ => ConverterState.Running,
        };
    }

    /// <summary>A command has made it stop holding the bus.</summary>
    public event Action<PlantConverter>? Released;

    public ConverterSpec Spec { get; }

    public ConverterCommand Command { get; private set; }

    public bool IsInFallback { get; private set; } = true;

    public ConverterMode Mode => Setpoints.Mode;

    public ConverterState State { get; private set; }

    public ConverterFaults Faults { get; private set; }

    /// <summary>An injected internal fault.</summary>
    public bool IsBroken { get; set; }

    /// <summary>Injected: it acknowledges every command, and carries on as it was.</summary>
    public bool IgnoresCommands { get; set; }

    /// <summary>The last command that reached it, obeyed or not.</summary>
    public Setpoints Received { get; private set; }

    /// <summary>Injected: the part of a power setpoint that it still delivers.</summary>
    public double InjectedDelivery { get; set; } = 1;

    public DeviceInstruments Instruments { get; set; } = null!;

    public bool IsCableOpen { get; set; }

    /// <summary>Injected, on top of its heat sink's own temperature.</summary>
    public double ExtraHeatK { get; set; }

    /// <summary>It is serving out its start delay after a fault of its own.</summary>
    public bool IsRestarting => State == ConverterState.Starting && Now - _failedAt <= Spec.StartDelay + TimeSpan.FromSeconds(0.2);

    /// <summary>So lately that no controller could have heard of it.</summary>
    public bool HasJustFailed => Now - _healthyAt < TimeSpan.FromSeconds(1) && Faults != ConverterFaults.None;

    /// <summary>An injected timeout that never fires.</summary>
    public bool IgnoresTimeout { get; set; }

    /// <summary>Its heat sink's thermal resistance, relative to one that reaches 60 C at full power.</summary>
    public double Cooling { get; set; }

    /// <summary>What its nameplate says, which the site file may have wrong.</summary>
    public double TrueRatingW { get; set; }

    public double VoltageV { get; private set; }

    public double PowerW { get; private set; }

    public double TemperatureC => _heatSinkC + ExtraHeatK;

    public PowerRange Capacity { get; protected set; }

    public List<TimeSpan> StartTimes { get; } = [];

    public double LossW =>
        State switch
        {
            ConverterState.Running => Instruments.Errors.LossPart * Spec.Loss.RunningLossW(PowerW),
            ConverterState.Standby => Spec.StandbyDrawW,
            _ => 0,
        };

    public double UndeclaredLossW => State == ConverterState.Running ? Math.Abs(LossW - Spec.Loss.RunningLossW(PowerW)) : 0;

    /// <summary>What it takes from the AC grid.</summary>
    public double ImportW =>
        Spec.Role switch
        {
            ConverterRole.Grid => PowerW + LossW,
            ConverterRole.Module => -PowerW,
            _ => 0,
        };

    public bool IsInVoltageMode => State == ConverterState.Running && Mode == ConverterMode.Voltage;

    /// <summary>It regulates by its own ammeter, so this much really flows for each watt that it believes.</summary>
    public double TruePerSensed => 1 / (1 + Instruments.Errors.Current.Gain);

    /// <summary>What really flows for each watt of a setpoint.</summary>
    protected double TruePerOrdered => TruePerSensed * Instruments.Errors.DeliveredPart * InjectedDelivery;

    protected BusSpec Bus { get; }

    protected Setpoints Setpoints { get; private set; }

    protected TimeSpan Now { get; private set; }

    /// <summary>In standby, it runs until then.</summary>
    protected TimeSpan AwakeUntil { get; set; }

    protected abstract bool HasSupply { get; }

    public void Obey(in ConverterCommand command)
    {
        _commandedAt = Now;
        Received = command.Active;
        if (IgnoresCommands)
            return;
        var wasHolding = IsInVoltageMode;
        AwakeUntil = command.Active.Mode == Mode ? AwakeUntil : default;
        (Command, IsInFallback, Setpoints) = (command, false, command.Active);
        UpdateState();
        if (wasHolding && !IsInVoltageMode)
            Released?.Invoke(this);
    }

    public void Reboot() =>
        (Command, IsInFallback, State, Setpoints) = (_powerUpCommand, true, ConverterState.Off, _powerUpCommand.Fallback);

    public virtual void BeforeSolve(TimeSpan now)
    {
        Now = now;
        IsInFallback |= Command.Timeout > TimeSpan.Zero && now - _commandedAt > Command.Timeout && !IgnoresTimeout;
        Setpoints = IsInFallback ? Command.Fallback : Command.Active;
        Faults =
            (HasSupply ? 0 : ConverterFaults.SupplyLost)
            | (IsBroken ? ConverterFaults.Internal : 0)
            | (VoltageV / 1.1 > Bus.MaxV ? ConverterFaults.BusOverVoltage : 0)
            | (TemperatureC > TripC ? ConverterFaults.OverTemperature : 0);
        (_healthyAt, _failedAt) = Faults == ConverterFaults.None ? (now, _failedAt) : (_healthyAt, now);
        UpdateState();
    }

    /// <summary>A heat capacity behind a thermal resistance: worse cooling heats as fast, and for longer.</summary>
    protected void Settle(double voltageV, double powerW, TimeSpan slowStep)
    {
        (VoltageV, PowerW) = (voltageV, powerW);
        var settlesAtC = AmbientC + Cooling * FullLoadRiseK * LossW / _fullLoadLossW;
        _heatSinkC += (settlesAtC - _heatSinkC) * Math.Min(1, slowStep / HeatTimeConstant / Cooling);
    }

    protected void UpdateState()
    {
        if (State is ConverterState.Off or ConverterState.Fault)
            _readyAt = Now + Spec.StartDelay;
        var next =
            Faults != ConverterFaults.None ? ConverterState.Fault
            : Mode == ConverterMode.Off ? ConverterState.Off
            : Now < _readyAt ? ConverterState.Starting
            : Mode == ConverterMode.Standby && Now >= AwakeUntil ? ConverterState.Standby
            : ConverterState.Running;
        if (next == ConverterState.Running && State != ConverterState.Running)
            StartTimes.Add(Now);
        State = next;
    }
}
