using EdgeController.Control.Components;

namespace EdgeController.Control.Dispatch;

/// <summary>Self-consumption that also keeps the grid converter out of partial load (Ollas 2024, section 2.4.1).</summary>
internal static class DualObjective
{
    public static DispatchPlan Decide(double netDemandW, double partialLoadLimitW, BatteryReach battery)
    {
        var gridAlone = DispatchPlan.GridFollows(netDemandW);
        if (Math.Abs(netDemandW) >= partialLoadLimitW)
            return battery.Normal.Contains(netDemandW) ? DispatchPlan.BatteryFollows(DispatchRule.BatteryAlone, netDemandW) : gridAlone;
        return battery.Full.Contains(netDemandW)
            ? DispatchPlan.BatteryFollows(DispatchRule.BatteryOnPartialLoad, netDemandW)
            : LiftOutOfPartialLoad(gridAlone, partialLoadLimitW, battery.Full);
    }

    /// <summary>P2, for any plan that leaves the grid below P_lim. Ours: against the demand if need be, and not at all if the BMS forbids both.</summary>
    public static DispatchPlan LiftOutOfPartialLoad(DispatchPlan plan, double partialLoadLimitW, PowerRange battery)
    {
        if (plan.BatteryBalances || Math.Abs(plan.GridW) >= partialLoadLimitW)
            return plan;
        var netDemandW = plan.BatteryW + plan.GridW;
        var alongW = plan.GridW < 0 ? -partialLoadLimitW : partialLoadLimitW;
        foreach (var gridW in (ReadOnlySpan<double>)[alongW, -alongW])
        {
            if (battery.Contains(netDemandW - gridW))
                return DispatchPlan.BatteryFollows(DispatchRule.GridAtPartialLoadLimit, netDemandW, gridW);
        }

        return plan;
    }
}
