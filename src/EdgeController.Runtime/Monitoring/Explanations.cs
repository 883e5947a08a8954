using EdgeController.Control;
using EdgeController.Control.Dispatch;
using EdgeController.Control.Supervision;
using EdgeController.Devices.Profiles;

namespace EdgeController.Runtime.Monitoring;

/// <summary>The controller's reasons, in plain words.</summary>
public static class Explanations
{
    public static string Of(ControlStatus status) =>
        status switch
        {
            { HasEnded: true } => "the converters are left to their fallback",
            { State: SiteState.Stopped, Latched: Faults.None } => "the emergency-stop input cannot be read, so everything is off",
            { State: SiteState.Stopped } => "emergency stop; release it, then press reset or run 'edgectl reset'",
            { Latched: not Faults.None } => $"{Of(status.Latched)}; mend it, then run 'edgectl reset'",
            { State: SiteState.Starting } => (status.Faults & ~Faults.CannotOperate) == 0
                ? "connecting the battery"
                : "listening for the devices",
            { Orders.IsHalted: true } => "an operator has stopped dispatch, so the converters are in their fallback",
            _ when status.Faults.HasFlag(Faults.StrategyFailed) => "the strategy failed, so the converters are in their fallback",
            _ when status.Faults.HasFlag(Faults.CannotOperate) => "too little answers to control the site, so it is in its fallback",
            _ when status.Faults.HasFlag(Faults.NoClock) => "the clock is not set, so the timetable rests",
            { Plan: { } plan } => (status.Faults.HasFlag(Faults.NoPlan) ? "there is no plan, so self-consumption stands in: " : "")
                + Of(plan)
                + (status.PvIsHeldBack ? "; PV is curtailed" : ""),
            _ => "going to the fallback",
        };

    /// <summary>Shed loads, and what is wrong with a network; empty when there is nothing to tell.</summary>
    public static string Notices(SiteSnapshot site)
    {
        var (status, network) = (site.Control, site.Spec.Network);
        var shed = string.Join(", ", site.Spec.Loads.Where((_, i) => (status.ShedLoads & (1UL << i)) != 0).Select(load => load.Name));
        string?[] notices =
        [
            shed == "" ? null : $"shed: {shed}",
            status.Network.OpenSegment is { } segment ? $"the segment from {network!.NameOf(segment)} is open" : null,
            status.Network.LostSource is { } node ? $"{network!.Nodes[node].Name} is lost" : null,
            status.Faults.HasFlag(Faults.CirculatingCurrent)
                ? $"more than {network!.CirculatingLimitA} A circulates between the sources"
                : null,
        ];
        return string.Join("; ", notices.OfType<string>());
    }

    public static string Of(Faults latched) =>
        string.Join(
            " and ",
            new (Faults Fault, string Words)[]
            {
                (Faults.EmergencyStop, "the emergency stop is open"),
                (Faults.ContactorWelded, "a contactor is welded shut"),
                (Faults.ContactorOpen, "a contactor does not close, or has dropped out"),
                (Faults.PrechargeFailed, "the DC link does not precharge"),
                (Faults.Runaway, "the battery carried a current that no command stopped, so it was disconnected"),
            }
                .Where(entry => latched.HasFlag(entry.Fault))
                .Select(entry => entry.Words)
        );

    /// <returns>Null for a healthy device.</returns>
    public static string? Of(DeviceSnapshot device) =>
        device switch
        {
            _ when AlarmOfSymptom(device) is { } alarm => $"{alarm.Cause}; {alarm.Remedy}",
            { IsHeard: false } => device.Problem ?? "its readings are missing, stale or implausible",
            { Converter.Health: ConverterHealth.Tripped } => device.Problem ?? "it reports a fault",
            { Converter.Health: ConverterHealth.Overheated } => "it is too hot, and rests until it has cooled",
            { Converter.Health: ConverterHealth.Disobeys } => device.Problem ?? "it does not follow its commands",
            _ => device.Problem,
        };

    /// <summary>Such of its volts, amps and degrees as it has.</summary>
    public static string Readings(DeviceSnapshot device) =>
        string.Join(
            ", ",
            new[] { (PointNames.VoltageV, "V"), (PointNames.CurrentA, "A"), (PointNames.TemperatureC, "C") }
                .Where(point => device[point.Item1] is not null)
                .Select(point => $"{device[point.Item1] + 0.0:0.0} {point.Item2}")
        );

    /// <summary>A fault of the link, or one that the device reports itself, says more than anything that we infer.</summary>
    internal static Alarm? AlarmOfSymptom(DeviceSnapshot device) =>
        device.Problem is null && (device.IsHeard || device.Symptom.IsMisleading) && device.Converter?.Health != ConverterHealth.Tripped
            ? SymptomAlarms.Of(device)
            : null;

    private static string Of(DispatchPlan plan) =>
        plan.Rule switch
        {
            DispatchRule.Setpoint => "following the fixed setpoint",
            DispatchRule.Timetable => plan.BatteryW == 0 ? "resting, as the timetable says" : "following the timetable",
            DispatchRule.PeakCutting => plan.BatteryW switch
            {
                > 0 => "cutting the peak",
                < 0 => "charging below the peak",
                _ => "resting below the peak",
            },
            DispatchRule.Planned => (plan.BatteryW, plan.GridW) switch
            {
                (0, > 0) => "the battery keeps its energy for a time when it is worth more",
                (0, _) => "the battery rests, since storing more would not pay",
                ( < 0, > 100) => "charging from the grid, since energy will be worth more later",
                ( < 0, _) => "storing the surplus, which will be worth more than selling it now",
                (_, < -100) => "selling stored energy, which fetches more now than it would save later",
                _ => "discharging, since stored energy is worth less than buying now",
            },
            DispatchRule.Override => "following an operator's setpoint, as far as the limits allow",
            DispatchRule.RackAtLimit => "held back by the battery, the modules or the grid connection",
            DispatchRule.Droop => "the batteries share by droop",
            DispatchRule.Network => "the sources feed the network",
            DispatchRule.Trial => "under a commissioning test",
            DispatchRule.BatteryAlone => "the battery balances the house",
            DispatchRule.BatteryOnPartialLoad => "the battery takes a demand too small for the grid converter",
            DispatchRule.GridAtPartialLoadLimit => "the grid runs at its partial-load limit and the battery takes the difference",
            DispatchRule.BatteryAtLimit => "the battery is at its limit and the grid has the rest",
            DispatchRule.GridAlone => "the battery rests and the grid balances the house",
            DispatchRule.GridAtLimit => "the grid is held at the fuse or the export limit",
            DispatchRule.ForcedCharge => "the BMS has asked for a charge",
            _ => "there is no grid, so the battery holds the bus",
        };
}
