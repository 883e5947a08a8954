using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Sharing;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Measure;

/// <summary>One converter as the stages of a cycle see it: what it reports, what it was told, and what it is to do next.</summary>
internal sealed class TrackedConverter(ConverterSpec spec, BusSpec bus, Tuning tuning, ControlMemory memory, BatteryBank? bank)
{
    // A charger shows no fault when it trips on heat, and PV can be spared. So it is switched off before that.
    private const double ChargerTooHotC = 85;
    private const double ChargerCooledC = 75;

    // Within this part of a voltage limit, a converter regulates that voltage and no longer its power.
    private const double NearVoltageLimitPart = 0.004;

    // Of the nominal voltage: corrected voltmeters on one bus differ by less.
    private const double AgreementPart = 0.003;

    private static readonly TimeSpan RestartsAgainWithin = TimeSpan.FromSeconds(40);
    private static readonly TimeSpan TimeToBeTold = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan VoltagePatience = TimeSpan.FromSeconds(6);

    // A device that is polled a register at a time shows its new mode before it has all its new settings.
    private static readonly TimeSpan SettlingTime = TimeSpan.FromSeconds(2);

    private readonly TimeSpan _timeToObey = spec.StartDelay + tuning.Control.DeviceTimeout;
    private readonly ServiceRecord _before = memory.Converters.GetValueOrDefault(spec.Name);
    private readonly DeliveryWatch _delivery = new(spec, tuning.Control.Period);
    private readonly FreezeWatch _freeze = new(bus.NominalV, VoltagePatience + 2 * tuning.Control.Period);
    private readonly Suspension _suspension = new();
    private ConverterCommand? _lastCommand;
    private double? _reportedV;
    private TimeSpan _onBusAt;
    private TimeSpan? _recoveredAt;
    private int _tripsInARow;
    private TimeSpan _modeSampledAt;
    private TimeSpan _modeCommandedAt;
    private TimeSpan _dutyChangedAt;
    private DutyKind _lastDuty;
    private TimeSpan _lastInStepAt;
    private TimeSpan _observedAt;
    private TimeSpan _operatingTime;
    private bool _agreesWithBus;
    private bool _refusesCommands;
    private bool _hasBeenCommanded;

    public ConverterSpec Spec => spec;

    /// <summary>The battery behind a battery converter.</summary>
    public BatteryBank? Bank => bank;

    public RunTimer Timer { get; } = new(tuning);

    public ServiceRecord Service => new(_before.OperatingTime + _operatingTime, _before.Starts + Timer.Starts);

    public VoltmeterOffset Voltmeter { get; } =
        new(bus.NominalV, memory.VoltageOffsetsV.TryGetValue(spec.Name, out var savedV) ? savedV : null);

    public Symptom Symptom => _freeze.IsFrozen ? new(SymptomKind.Frozen) : _suspension.Cause;

    public ConverterHealth Health { get; private set; }

    public ConverterState State { get; private set; }

    public ConverterMode ReportedMode { get; private set; }

    /// <summary>Meaningless while the converter is silent, as are the other reports.</summary>
    public double PowerW { get; private set; }

    public TimeSpan SampledAt { get; private set; }

    /// <summary>At its terminals, without its voltmeter's offset.</summary>
    public double VoltageV { get; private set; }

    public double CableDropV => spec.CableOhm * PowerW / Math.Max(1, VoltageV);

    public double BusV => VoltageV - CableDropV;

    public double RunningW => State == ConverterState.Running ? PowerW : 0;

    /// <summary>What it takes from the grid or the battery behind it.</summary>
    public double SupplyW => State == ConverterState.Running ? PowerW + spec.Loss.RunningLossW(PowerW) : 0;

    /// <inheritdoc cref="DeliveryWatch.ShortfallW"/>
    public double ShortfallW => _delivery.ShortfallW;

    /// <inheritdoc cref="DeliveryWatch.UnshownW"/>
    public double UnshownW => _delivery.UnshownW;

    /// <inheritdoc cref="DeliveryWatch.UnconfirmedW"/>
    public double UnconfirmedW => _delivery.UnconfirmedW;

    public double? DcVoltageV { get; private set; }

    public double? TemperatureC { get; private set; }

    /// <summary>It has a thermometer, which gives no reading.</summary>
    public bool HasLostTemperature { get; private set; }

    /// <summary>Set by whoever watches its temperature.</summary>
    public bool IsOverheated { get; set; }

    /// <summary>Rating, narrowed by what the device says it can do now. Empty unless it is usable.</summary>
    public PowerRange Capacity { get; private set; }

    /// <summary>The last cycle's command; null for silence.</summary>
    public Setpoints? Commanded { get; private set; }

    /// <summary>This cycle's wish, from dispatch and sharing.</summary>
    public Duty Duty { get; set; }

    /// <summary>This cycle's mode on the way to that duty.</summary>
    public ConverterMode NextMode { get; set; }

    public bool IsUsable => Health == ConverterHealth.Healthy && !IsLockedOut;

    /// <summary>An operator has locked it out. It first hands over what it carries.</summary>
    public bool IsWithdrawn { get; set; }

    public bool IsLockedOut => spec.IsLockedOut || (IsWithdrawn && Commanded is not { PowerW: not 0 });

    public bool IsHeard => Health != ConverterHealth.Silent;

    /// <summary>Its power is known. Nothing tells a module that disobeys from one whose readings are stuck.</summary>
    public bool IsAccountedFor => IsHeard && !(spec.Role == ConverterRole.Module && Health == ConverterHealth.Disobeys);

    /// <summary>Nobody hears it, but it may be making up for each step of the others.</summary>
    public bool MayMoveUnseen => !IsHeard && !IsLockedOut && spec.Role != ConverterRole.Module;

    /// <summary>It has a power setpoint, but a voltage limit decides its power.</summary>
    public bool IsSteeredByVoltage { get; private set; }

    public bool IsAwake => IsUsable && State is ConverterState.Standby or ConverterState.Running;

    public bool IsIdle => Math.Abs(PowerW) < 0.02 * spec.RatingW;

    /// <summary>Shows the commanded mode, in a reading that was taken after the command.</summary>
    public bool HasConfirmed =>
        IsHeard
        && !_refusesCommands
        && Commanded?.Mode == ReportedMode
        && _modeSampledAt > _modeCommandedAt
        && (ReportedMode is ConverterMode.Off or ConverterMode.Standby || State == ConverterState.Running);

    /// <summary>Some show their new mode at once, and give power only after their start delay.</summary>
    public bool IsStarting =>
        State != ConverterState.Running
        || (IsIdle && _observedAt - _modeCommandedAt < spec.StartDelay + TimeToBeTold + tuning.Control.Period);

    public bool HasSettled => HasConfirmed && _observedAt - _dutyChangedAt >= SettlingTime;

    /// <summary>Holds the bus, or may by the time our next command arrives.</summary>
    public bool MayBeHolding => IsHeard && (ReportedMode == ConverterMode.Voltage || Commanded?.Mode == ConverterMode.Voltage);

    /// <param name="isNeeded">The site cannot do without it, so it is tried again sooner if it has been passed over.</param>
    public void Observe(in ConverterReadings readings, TimeSpan now, bool expectObedience, bool isNeeded)
    {
        var wasHeard = IsHeard;
        var wasTripped = State == ConverterState.Fault;
        var step = now - _observedAt;
        _observedAt = now;

        // A cable may be whole again when the voltages at its two ends agree. Trying that costs nothing.
        var isCutOff = _suspension.Cause.Kind == SymptomKind.CutOff;
        if (!isCutOff || _agreesWithBus)
            _suspension.Update(isNeeded || isCutOff, now);
        _reportedV = TryTake(readings) ? readings.VoltageV.Value : null;
        if (_reportedV is null || _freeze.IsFrozen)
        {
            Health = ConverterHealth.Silent;
            Capacity = default;
            _lastInStepAt = now;
            _delivery.Forget();
            return;
        }

        // After a gap in our own cycles it has rightly gone to its fallback.
        var mustObey = wasHeard && expectObedience && step <= tuning.Control.DeviceTimeout / 2 && State != ConverterState.Fault;
        var capacity = spec.Rated.Within(
            PowerRange.Of(readings.SourceCapacityW.Value ?? spec.RatingW, readings.SinkCapacityW.Value ?? spec.RatingW)
        );
        CheckMode(mustObey, now);
        CheckPower(mustObey, capacity, now);
        CheckRestarts(wasTripped, now);

        Health =
            State == ConverterState.Fault ? ConverterHealth.Tripped
            : IsOverheated ? ConverterHealth.Overheated
            : _suspension.IsActive ? ConverterHealth.Disobeys
            : ConverterHealth.Healthy;
        Capacity = IsUsable ? capacity : default;

        // It stopped while we could not hear it. Without its minimum rest, a poor link would start it again and again.
        if (!wasHeard && State != ConverterState.Running)
            Timer.Stop(now);
        if (State != ConverterState.Running)
            return;
        _operatingTime += wasHeard && ReportedMode != ConverterMode.Off ? step : TimeSpan.Zero;

        // Stepping in by its band, or by its fallback when our commands were lost, is a start like any other.
        var hasFallenBack = ReportedMode == ConverterMode.Voltage && _hasBeenCommanded && (!wasHeard || _modeSampledAt > _modeCommandedAt);
        if (hasFallenBack || (ReportedMode == ConverterMode.Standby && HasConfirmed))
            Timer.Start(now);
        else if (!wasHeard && ReportedMode != ConverterMode.Off)
            Timer.FoundRunning();
    }

    /// <param name="othersV">The voltage of the bus by all other voltmeters.</param>
    public void Witness(double? othersV, TimeSpan now)
    {
        _agreesWithBus = Math.Abs(BusV - othersV ?? 0) < AgreementPart * bus.NominalV;
        if (_reportedV is not { } reportedV || !tuning.Has(Guards.OrderChecks))
        {
            _freeze.Pause(now);
            _onBusAt = now;
            return;
        }

        // One that is not running may show the voltage behind its own relay.
        var isComparable = Voltmeter.IsKnown && State is not (ConverterState.Off or ConverterState.Fault);
        _freeze.Update(reportedV, PowerW, BusV, isComparable ? othersV : null, now);

        // Behind an open cable, a holder sees a perfect voltage and carries nothing. So does a follower, at the edge of its band.
        var holdsVoltage = ReportedMode == ConverterMode.Voltage || (IsSteeredByVoltage && !spec.IsPv);
        var isCutOff = IsIdle && HasConfirmed && holdsVoltage && Math.Abs(BusV - othersV ?? 0) > bus.DroopV;
        _onBusAt = isCutOff && Voltmeter.IsKnown ? _onBusAt : now;
        if (now - _onBusAt > VoltagePatience)
            _suspension.Begin(new Symptom(SymptomKind.CutOff, BusV, othersV!.Value), now);
    }

    /// <inheritdoc cref="Suspension.Forgive"/>
    public void Forgive()
    {
        _suspension.Forgive();
        _freeze.Forgive();
    }

    /// <summary>The duty's power, as far as the ramp allows in one period.</summary>
    public double RampedW(TimeSpan period)
    {
        var fromW = Commanded is { Mode: ConverterMode.Power } last ? last.PowerW : PowerW;

        // PV's setpoint is a ceiling: the ramp matters only from what it really makes.
        if (spec.Role == ConverterRole.Pv && Duty.PowerW < fromW)
            fromW = Math.Min(fromW, Math.Max(Duty.PowerW, PowerW));
        var stepW = spec.RampWPerS * period.TotalSeconds;
        return Math.Clamp(Duty.PowerW, fromW - stepW, fromW + stepW);
    }

    public void Record(in ConverterCommand? whole, TimeSpan now)
    {
        var command = whole?.Active;
        _lastCommand = whole;
        _hasBeenCommanded |= command is not null;
        _modeCommandedAt = command?.Mode == Commanded?.Mode ? _modeCommandedAt : now;
        (_dutyChangedAt, _lastDuty, Commanded) = (Duty.Kind == _lastDuty ? _dutyChangedAt : now, Duty.Kind, command);
        if (command?.Mode is ConverterMode.Power or ConverterMode.Voltage)
            Timer.Start(now);
        else if (command is not null)
            Timer.Stop(now);
    }

    private void CheckMode(bool mustObey, TimeSpan now)
    {
        if (!mustObey || Commanded is null || HasConfirmed)
            _lastInStepAt = now;
        else if (now - _lastInStepAt > _timeToObey)
            _suspension.Begin(default, now);
    }

    private void CheckPower(bool mustObey, PowerRange capacity, TimeSpan now)
    {
        var follows = mustObey && HasConfirmed && spec.Role != ConverterRole.Charger && tuning.Has(Guards.OrderChecks);
        if (!follows || _lastCommand is not { Active: { Mode: ConverterMode.Power } order } command)
        {
            IsSteeredByVoltage = false;
            _delivery.Forget();
            return;
        }

        IsSteeredByVoltage = IsAtVoltageLimit(command);
        _delivery.Update(order.PowerW, PowerW, capacity, IsSteeredByVoltage, now);
        if (_delivery.HasFailed)
            _suspension.Begin(new Symptom(SymptomKind.NotDelivering, PowerW, order.PowerW), now);
    }

    // On a held bus that is outside the band. With the battery on the bus, it is at one of the battery's two voltages.
    private bool IsAtVoltageLimit(in ConverterCommand command)
    {
        if (spec.Role == ConverterRole.Module)
            return false;

        var isOnBattery = spec.Role == ConverterRole.Grid && command.BatteryMaxV > 0;
        var marginV = isOnBattery ? NearVoltageLimitPart * bus.NominalV : 0;
        var isLow = _reportedV < (isOnBattery ? command.BatteryMinV : command.BandLowV) + marginV;
        var isHigh = _reportedV > (isOnBattery ? command.BatteryMaxV : command.BandHighV) - marginV;
        return (isLow && (!isOnBattery || command.Active.PowerW <= 0)) || (isHigh && (!isOnBattery || command.Active.PowerW >= 0));
    }

    private void CheckRestarts(bool wasTripped, TimeSpan now)
    {
        const int TripsToSuspend = 3;
        if (spec.Role == ConverterRole.Charger && TemperatureC is { } celsius)
            IsOverheated = celsius >= (IsOverheated ? ChargerCooledC : ChargerTooHotC);
        if (wasTripped == (State == ConverterState.Fault))
            return;

        if (!wasTripped)
        {
            _tripsInARow = now - _recoveredAt < RestartsAgainWithin ? _tripsInARow + 1 : 1;
            return;
        }

        _recoveredAt = now;
        if (_tripsInARow >= TripsToSuspend)
            _suspension.Begin(new Symptom(SymptomKind.Restarting), now);
    }

    // A device that shows no mode is taken to be in the one that it was given.
    private bool TryTake(in ConverterReadings readings)
    {
        if (
            readings is not { PowerW.Value: { } powerW, VoltageV.Value: { } voltageV }
            || readings is { State.IsGood: false } or { Mode.IsGood: false }
        )
        {
            return false;
        }

        PowerW = powerW;
        VoltageV = voltageV - Voltmeter.AppliedV;
        SampledAt = readings.PowerW.SampledAt;
        _refusesCommands = readings.RefusesCommands;
        ReportedMode = (ConverterMode?)readings.Mode?.Value ?? Commanded?.Mode ?? ConverterMode.Power;
        State = (ConverterState?)readings.State?.Value ?? (ReportedMode == ConverterMode.Off ? ConverterState.Off : ConverterState.Running);
        _modeSampledAt = readings.Mode?.SampledAt ?? SampledAt;
        (TemperatureC, HasLostTemperature, DcVoltageV) = (
            readings.TemperatureC?.Value,
            readings.TemperatureC is { IsGood: false },
            readings.DcVoltageV.Value
        );
        return true;
    }
}
