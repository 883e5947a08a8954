using EdgeController.Control.Components;

namespace EdgeController.Control.Dispatch;

/// <summary>Moves what the fuse or the export limit will not pass to the battery. What that cannot take either is left over.</summary>
internal static class GridLimit
{
    public static DispatchPlan Apply(DispatchPlan plan, PowerRange grid, PowerRange battery, bool batteryCanHold)
    {
        if (grid.Contains(plan.GridW))
            return plan;
        var gridW = grid.Clamp(plan.GridW);
        var restW = plan.BatteryW + plan.GridW - gridW;

        // Handing the bus over interrupts a charge from the grid. Such a charge can give way to a load without that.
        var worksAgainstGrid = !plan.BatteryBalances && restW * gridW < 0;

        // A grid converter that may carry nothing need not run just to hold the bus.
        var balances = (battery.Contains(restW) && !worksAgainstGrid) || (gridW == 0 && batteryCanHold);
        return new DispatchPlan(DispatchRule.GridAtLimit, battery.Clamp(restW), gridW, balances);
    }
}
