using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Sharing;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Supervision;

/// <summary>One converter as the stages of a cycle see it: what it reports, what it was told, and what it is to do next.</summary>
internal sealed class TrackedConverter(ConverterSpec spec, Tuning tuning, ServiceRecord before, BatteryBank? bank)
{
    private static readonly TimeSpan Benched = TimeSpan.FromMinutes(1);

    // A device that is polled a register at a time shows its new mode before it has all its new settings.
    private static readonly TimeSpan SettlingTime = TimeSpan.FromSeconds(2);

    private readonly TimeSpan _timeToObey = spec.StartDelay + tuning.Control.DeviceTimeout;
    private TimeSpan _modeSampledAt;
    private TimeSpan _modeCommandedAt;
    private TimeSpan _dutyChangedAt;
    private DutyKind _lastDuty;
    private TimeSpan _lastInStepAt;
    private TimeSpan _observedAt;
    private TimeSpan _benchedUntil = TimeSpan.MinValue;
    private TimeSpan _operatingTime = before.OperatingTime;
    private bool _refusesCommands;
    private bool _hasBeenCommanded;

    public ConverterSpec Spec => spec;

    /// <summary>The battery behind a battery converter.</summary>
    public BatteryBank? Bank => bank;

    public RunTimer Timer { get; } = new(tuning);

    public ServiceRecord Service => new(_operatingTime, before.Starts + Timer.Starts);

    public ConverterHealth Health { get; private set; }

    public ConverterState State { get; private set; }

    public ConverterMode ReportedMode { get; private set; }

    /// <summary>Meaningless while the converter is silent, as are the other reports.</summary>
    public double PowerW { get; private set; }

    public TimeSpan SampledAt { get; private set; }

    public double VoltageV { get; private set; }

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

    public bool IsAwake => IsUsable && State is ConverterState.Standby or ConverterState.Running;

    public bool IsIdle => Math.Abs(PowerW) < 0.02 * spec.RatingW;

    /// <summary>Shows the commanded mode, in a reading that was taken after the command.</summary>
    public bool HasConfirmed =>
        IsHeard
        && !_refusesCommands
        && Commanded?.Mode == ReportedMode
        && _modeSampledAt > _modeCommandedAt
        && (ReportedMode is ConverterMode.Off or ConverterMode.Standby || State == ConverterState.Running);

    public bool HasSettled => HasConfirmed && _observedAt - _dutyChangedAt >= SettlingTime;

    /// <summary>Holds the bus, or may by the time our next command arrives.</summary>
    public bool MayBeHolding => IsHeard && (ReportedMode == ConverterMode.Voltage || Commanded?.Mode == ConverterMode.Voltage);

    public void Observe(in ConverterReadings readings, TimeSpan now, bool expectObedience)
    {
        var (wasHeard, step) = (IsHeard, now - _observedAt);
        _observedAt = now;
        if (!TryTake(readings))
        {
            (Health, Capacity, _lastInStepAt) = (ConverterHealth.Silent, default, now);
            return;
        }

        // After a gap in our own cycles it has rightly gone to its fallback.
        if (
            !wasHeard
            || !expectObedience
            || step > tuning.Control.DeviceTimeout / 2
            || Commanded is null
            || State == ConverterState.Fault
            || HasConfirmed
        )
        {
            _lastInStepAt = now;
        }
        else if (now - _lastInStepAt > _timeToObey)
        {
            _benchedUntil = now + Benched;
        }

        Health =
            State == ConverterState.Fault ? ConverterHealth.Tripped
            : IsOverheated ? ConverterHealth.Overheated
            : now < _benchedUntil ? ConverterHealth.Disobeys
            : ConverterHealth.Healthy;
        Capacity = IsUsable
            ? spec.Rated.Within(PowerRange.Of(readings.SourceCapacityW.Value ?? spec.RatingW, readings.SinkCapacityW.Value ?? spec.RatingW))
            : default;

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

    public void Record(Setpoints? command, TimeSpan now)
    {
        _hasBeenCommanded |= command is not null;
        _modeCommandedAt = command?.Mode == Commanded?.Mode ? _modeCommandedAt : now;
        (_dutyChangedAt, _lastDuty, Commanded) = (Duty.Kind == _lastDuty ? _dutyChangedAt : now, Duty.Kind, command);
        if (command?.Mode is ConverterMode.Power or ConverterMode.Voltage)
            Timer.Start(now);
        else if (command is not null)
            Timer.Stop(now);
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

        (PowerW, VoltageV, SampledAt, _refusesCommands) = (powerW, voltageV, readings.PowerW.SampledAt, readings.RefusesCommands);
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
