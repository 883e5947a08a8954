namespace EdgeController.Control.Dispatch;

/// <summary>The battery covers net demand as far as its window and power allow (Ollas 2024, reference operation).</summary>
internal static class SelfConsumption
{
    public static DispatchPlan Decide(double netDemandW, BatteryReach battery) =>
        battery.Normal.Contains(netDemandW)
            ? DispatchPlan.BatteryFollows(DispatchRule.BatteryAlone, netDemandW)
            : DispatchPlan.GridFollows(netDemandW, battery.Normal.Clamp(netDemandW));
}
