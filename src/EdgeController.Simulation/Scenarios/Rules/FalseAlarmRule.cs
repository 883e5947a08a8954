using EdgeController.Runtime.Monitoring;
using EdgeController.Simulation.Faults;
using EdgeController.Simulation.Plant;
using EdgeController.Simulation.Plant.Imperfect;

namespace EdgeController.Simulation.Scenarios;

/// <summary>No alarm is raised without a cause, and no device is blamed for the fault of another.</summary>
internal sealed class FalseAlarmRule(SitePlant plant, FaultWaivers waivers, IGateway gateway) : Rule(plant)
{
    private const double SoundDelivery = 0.95;

    /// <summary>These tell of the state of the site or of its plan, and need no fault.</summary>
    private static readonly string[] Notices = ["load-shed", "plan", "circulating-current"];

    /// <summary>These say that one device misleads us.</summary>
    private static readonly string[] Accusations = ["frozen", "reversed", "late", "not-delivering"];

    private static readonly TimeSpan Aftermath = TimeSpan.FromMinutes(1);

    private IReadOnlyList<Alarm> _seen = [];
    private TimeSpan? _troubleAt;

    public override void Inspect()
    {
        if (IsPlantInTrouble() || waivers.Orders.LockedOut != 0)
            _troubleAt = Plant.Now;
        if (gateway.Report?.Alarms is not { } alarms || ReferenceEquals(alarms, _seen))
            return;

        for (var i = 0; i < alarms.Count; i++)
        {
            var alarm = alarms[i];
            if (!_seen.Any(old => (old.Code, old.Subject) == (alarm.Code, alarm.Subject)) && !HasCause(alarm))
                Record(ViolationKind.FalseAlarm, $"{alarm.Code} {alarm.Subject}: {alarm.Cause}");
        }

        _seen = alarms;
    }

    private bool HasCause(Alarm alarm)
    {
        if (Accusations.Contains(alarm.Code))
            return IsRecent(waivers.Impairments.StruckAt(alarm.Subject)) || IsBadlyMade(Plant.Instruments[alarm.Subject].Errors);
        return Notices.Contains(alarm.Code) || IsRecent(waivers.Impairments.AnyActiveAt) || IsRecent(_troubleAt);
    }

    private bool IsBadlyMade(DeviceErrors errors) => errors.DeliveredPart < SoundDelivery || errors.Lag > Plant.Spec.Grid.MeterLag;

    private bool IsRecent(TimeSpan? at) => Plant.Now - at < Aftermath;

    // A plant can get into trouble by itself, as when its battery runs empty.
    private bool IsPlantInTrouble() =>
        Array.Exists(Plant.Converters, static converter => converter.Faults != ConverterFaults.None)
        || Array.Exists(Plant.Batteries, static battery => !battery.IsPresent || battery.IsBeyondLimits);
}
