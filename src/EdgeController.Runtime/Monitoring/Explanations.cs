using EdgeController.Control;
using EdgeController.Control.Dispatch;
using EdgeController.Control.Supervision;

namespace EdgeController.Runtime.Monitoring;

/// <summary>The controller's reasons, in plain words.</summary>
public static class Explanations
{
    public static string Of(ControlStatus status) => status switch
    {
        { State: SiteState.Starting } => "listening for the devices",
        { State: SiteState.Stopped } => "the converters are left to their fallback",
        _ when status.Faults.HasFlag(Faults.StrategyFailed) => "the strategy failed, so the converters are in their fallback",
        _ when status.Faults.HasFlag(Faults.NoBusHolder) => "no converter that could hold the bus can be commanded",
        { Plan: { } plan } => Of(plan.Rule) + (status.PvIsHeldBack ? "; PV is curtailed" : ""),
        _ => "handing the bus to the fallback",
    };

    /// <returns>Null for a healthy device.</returns>
    public static string? Of(DeviceSnapshot device) => device switch
    {
        { IsHeard: false } => device.Problem ?? "its readings are missing, stale or implausible",
        { Converter.Health: ConverterHealth.Tripped } => "it reports a fault",
        { Converter.Health: ConverterHealth.Disobeys } => device.Problem ?? "it does not follow its commands",
        _ => null,
    };

    private static string Of(DispatchRule rule) => rule switch
    {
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
