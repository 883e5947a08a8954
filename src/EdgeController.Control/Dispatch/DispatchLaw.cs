using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Dispatch;

/// <summary>The bus-side power that the battery can keep up for the coming step or look-ahead.</summary>
/// <param name="Normal">Within its normal window.</param>
/// <param name="Full">Within 0 to 100 %.</param>
internal readonly record struct BatteryReach(PowerRange Normal, PowerRange Full);

/// <summary>Divides net demand between battery and grid. A law is pure: it has no memory and no clock.</summary>
/// <param name="PartialLoadLimitW">Zero unless it is dual-objective.</param>
/// <param name="Guidance">From the plan or an operator. Planned dispatch without any is self-consumption.</param>
internal readonly record struct DispatchLaw(double PartialLoadLimitW, Guidance? Guidance = null, DispatchRule Guided = DispatchRule.Planned)
{
    public static DispatchLaw Of(SiteSpec site) => new(site.PartialLoadLimitW);

    public DispatchPlan Decide(double netDemandW, BatteryReach battery) =>
        Guidance is { } guidance ? Follow(battery.Normal.Clamp(guidance.BatteryWAt(netDemandW)), netDemandW) with { Rule = Guided }
        : PartialLoadLimitW > 0 ? DualObjective.Decide(netDemandW, PartialLoadLimitW, battery)
        : SelfConsumption.Decide(netDemandW, battery);

    private static DispatchPlan Follow(double batteryW, double netDemandW) =>
        batteryW == netDemandW && batteryW != 0
            ? DispatchPlan.BatteryFollows(default, netDemandW)
            : DispatchPlan.GridFollows(netDemandW, batteryW);
}
