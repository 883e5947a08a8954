using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Sharing;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Supervision;

/// <summary>One converter as the stages of a cycle see it: what it reports, what it was told, and what it is to do next.</summary>
internal sealed class TrackedConverter(ConverterSpec spec, ControlSettings settings)
{
    private static readonly TimeSpan Benched = TimeSpan.FromMinutes(1);

    private readonly TimeSpan _timeToObey = spec.StartDelay + settings.DeviceTimeout;
    private TimeSpan _reportedAt;
    private TimeSpan _modeCommandedAt;
    private TimeSpan _lastInStepAt;
    private TimeSpan _benchedUntil = TimeSpan.MinValue;

    public ConverterSpec Spec => spec;

    public RunTimer Timer { get; } = new(settings);

    public ConverterHealth Health { get; private set; }

    public ConverterState State { get; private set; }

    public ConverterMode ReportedMode { get; private set; }

    /// <summary>Meaningless while the converter is silent, as are the other reports.</summary>
    public double PowerW { get; private set; }

    public double VoltageV { get; private set; }

    /// <summary>Rating, narrowed by what the device says it can do now. Empty unless it is usable.</summary>
    public PowerRange Capacity { get; private set; }

    /// <summary>The last cycle's command; null for silence.</summary>
    public Setpoints? Commanded { get; private set; }

    /// <summary>This cycle's wish, from dispatch and sharing.</summary>
    public Duty Duty { get; set; }

    /// <summary>This cycle's mode on the way to that duty, from the handover.</summary>
    public ConverterMode NextMode { get; set; }

    public bool IsUsable => Health == ConverterHealth.Healthy;

    public bool IsHeard => Health != ConverterHealth.Silent;

    public bool IsAwake => IsUsable && State is ConverterState.Standby or ConverterState.Running;

    /// <summary>Shows the commanded mode, in a reading that was taken after the command.</summary>
    public bool HasConfirmed => IsHeard && Commanded?.Mode == ReportedMode && _reportedAt > _modeCommandedAt
        && (ReportedMode is ConverterMode.Off or ConverterMode.Standby || State == ConverterState.Running);

    /// <summary>Holds the bus, or may by the time our next command arrives.</summary>
    public bool MayBeHolding => IsHeard && State != ConverterState.Fault
        && (ReportedMode == ConverterMode.Voltage || Commanded?.Mode == ConverterMode.Voltage);

    public void Observe(in ConverterReadings readings, TimeSpan now, bool expectObedience)
    {
        var wasHeard = IsHeard;
        if (readings is not { State.Value: { } state, Mode.Value: { } mode, PowerW.Value: { } powerW, VoltageV.Value: { } voltageV })
        {
            (Health, Capacity, _lastInStepAt) = (ConverterHealth.Silent, default, now);
            return;
        }

        (State, ReportedMode, PowerW, VoltageV) = ((ConverterState)state, (ConverterMode)mode, powerW, voltageV);
        _reportedAt = readings.Mode.SampledAt;
        if (!wasHeard || !expectObedience || Commanded is null || State == ConverterState.Fault || HasConfirmed)
            _lastInStepAt = now;
        else if (now - _lastInStepAt > _timeToObey)
            _benchedUntil = now + Benched;

        Health = State == ConverterState.Fault ? ConverterHealth.Tripped : now < _benchedUntil ? ConverterHealth.Disobeys : ConverterHealth.Healthy;
        Capacity = IsUsable ? spec.Rated.Within(PowerRange.Of(Told(readings.SourceCapacityW), Told(readings.SinkCapacityW))) : default;

        if (State == ConverterState.Running && !wasHeard)
            Timer.FoundRunning();
        else if (State == ConverterState.Running && ReportedMode == ConverterMode.Standby && HasConfirmed)
            Timer.Start(now); // It stepped in by itself, and that is a start like any other.
    }

    public void Record(Setpoints? command, TimeSpan now)
    {
        if (command?.Mode != Commanded?.Mode)
            _modeCommandedAt = now;
        Commanded = command;
        if (command?.Mode is ConverterMode.Power or ConverterMode.Voltage)
            Timer.Start(now);
        else if (command is not null)
            Timer.Stop(now);
    }

    private double Told(Reading? capacityW) => capacityW is { } reading ? reading.Value ?? 0 : spec.RatingW;
}
