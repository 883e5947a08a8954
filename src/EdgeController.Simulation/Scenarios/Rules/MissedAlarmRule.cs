using EdgeController.Control.Signals;
using EdgeController.Devices;
using EdgeController.Devices.Profiles;
using EdgeController.Simulation.Emulators;
using EdgeController.Simulation.Faults;
using EdgeController.Simulation.Plant;
using EdgeController.Simulation.Plant.Dc;
using EdgeController.Text.Yaml;

namespace EdgeController.Simulation.Scenarios;

/// <summary>A fault that lasts, and that a controller could have noticed, raises an alarm.</summary>
internal sealed class MissedAlarmRule(SitePlant plant, EmulatedSite devices, FaultInjector injector, IGateway gateway) : Rule(plant)
{
    // A reading is shown to be frozen once what it measures has moved by this part of its rating.
    private const double NoticeablePart = 0.2;
    private const double PatienceS = 45;

    private readonly Dictionary<Fault, (SpellWatch Watch, double StartW)> _watched = [];

    public override void Inspect()
    {
        var isStalled = injector.Has(FaultKind.Stall);
        Tally(ViolationKind.MissedAlarm, injector.Active.Count > 1 && (gateway.State is null || isStalled));
        foreach (var ended in _watched.Keys)
        {
            if (!injector.Active.Contains(ended))
                _watched.Remove(ended);
        }

        for (var i = 0; i < injector.Active.Count; i++)
        {
            var fault = injector.Active[i];
            if (!_watched.TryGetValue(fault, out var watched))
                _watched[fault] = watched = (After(PatienceS), fault.Kind == FaultKind.Freeze ? FrozenAtW(fault.Target) : 0);

            var isMissed = !isStalled && gateway.Report is { } report && IsNoticeable(fault, watched.StartW) && !IsNamed(fault, report);
            if (watched.Watch.Begins(isMissed))
                Record(ViolationKind.MissedAlarm, $"no alarm tells of '{Field.Word(fault.Kind)}' {fault.Target}".TrimEnd());
        }
    }

    private static bool IsNamed(Fault fault, GatewayReport report) =>
        report.Alarms.Any(alarm => fault.Target == "" || alarm.Subject == fault.Target);

    private bool IsNoticeable(Fault fault, double startW) =>
        fault.Kind switch
        {
            FaultKind.GridLoss or FaultKind.EmergencyStop => true,
            FaultKind.Unplug or FaultKind.Disconnect or FaultKind.BusOff or FaultKind.Reboot => !IsLockedOut(fault.Target),
            FaultKind.Trip => devices[fault.Target].Spec.Profile.IndexOf(PointNames.State) >= 0 && !IsLockedOut(fault.Target),
            FaultKind.Freeze when Measured(fault.Target) is var (powerW, ratingW) =>
                ratingW > 0 && Math.Abs(powerW - startW) > NoticeablePart * ratingW && !IsLockedOut(fault.Target),
            FaultKind.UnderDeliver or FaultKind.IgnoreCommands => FallsShort(Plant[fault.Target]) && !IsLockedOut(fault.Target),
            _ => false,
        };

    // A BMS is always late, so it may have frozen at a power from before the last step.
    private double FrozenAtW(string name) =>
        devices[name] is { Spec.Role: DeviceRole.Bms } bms && BatteryOf(name) is var battery
            ? battery.Bms.Members * battery.VoltageV * bms.LastShownA - battery.StrayW
            : Measured(name).PowerW;

    private PlantBattery BatteryOf(string bms) => Plant.Batteries.First(battery => battery.Spec.Bms.Contains(bms));

    private bool IsLockedOut(string device) =>
        Array.FindIndex(Plant.Converters, c => c.Spec.Name == device) is >= 0 and var index
        && (Plant.Converters[index].Spec.IsLockedOut || Waivers.Orders.LocksOut(index));

    private static bool FallsShort(PlantConverter converter) =>
        converter is { Spec.IsPv: false, Received.Mode: ConverterMode.Power }
        && Math.Abs(converter.Received.PowerW - converter.PowerW) > NoticeablePart * converter.Spec.RatingW
        && converter is not ChargingConverter { IsAtVoltageLimit: true };

    /// <summary>The power of ours that a device should show. Nothing tells a charger's from a change of the load.</summary>
    private (double PowerW, double RatingW) Measured(string name) =>
        devices[name] switch
        {
            { Spec.Role: DeviceRole.Meter } => (Plant.Grid.ConvertersW, Plant.Spec.GridConverters.Sum(c => c.RatingW)),
            { Spec.Role: DeviceRole.Bms } when BatteryOf(name) is var battery => (
                battery.VoltageV * battery.CurrentA - battery.StrayW,
                battery.Spec.CurrentLimits.SourceW
            ),
            { Converter: { Spec.IsPv: false } converter } => (converter.PowerW, converter.Spec.RatingW),
            _ => default,
        };
}
