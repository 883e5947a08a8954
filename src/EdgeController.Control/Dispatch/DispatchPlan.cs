namespace EdgeController.Control.Dispatch;

/// <summary>Why power goes where it goes.</summary>
public enum DispatchRule
{
    /// <summary>The battery alone: self-consumption, and P3 of dual-objective operation.</summary>
    BatteryAlone,

    /// <summary>P1: the battery alone on a small demand, over its whole depth.</summary>
    BatteryOnPartialLoad,

    /// <summary>P2: the grid at exactly P_lim; the battery takes the difference.</summary>
    GridAtPartialLoadLimit,

    /// <summary>The battery gives or takes what it can; the grid has the rest.</summary>
    BatteryAtLimit,
    GridAlone,

    /// <summary>The fuse or the export limit holds the grid; the battery takes the difference.</summary>
    GridAtLimit,
    ForcedCharge,
    Islanded,
    Setpoint,
    Timetable,
    PeakCutting,

    /// <summary>The rack gives less than its strategy asks for.</summary>
    RackAtLimit,
    Droop,
    Network,
    Trial,
    Planned,

    /// <summary>An operator's setpoint.</summary>
    Override,
}

/// <summary>Bus-side power, positive into the bus. Where the two fall short of a surplus, PV is curtailed.</summary>
/// <param name="BatteryBalances">The battery, not the grid, follows the demand between cycles, and so holds the bus.</param>
public readonly record struct DispatchPlan(DispatchRule Rule, double BatteryW, double GridW, bool BatteryBalances)
{
    internal bool IsBatteryAlone => BatteryBalances && GridW == 0;

    internal static DispatchPlan BatteryFollows(DispatchRule rule, double netDemandW, double gridW = 0) =>
        new(rule, netDemandW - gridW, gridW, true);

    internal static DispatchPlan GridFollows(double netDemandW, double batteryW = 0) =>
        new(batteryW == 0 ? DispatchRule.GridAlone : DispatchRule.BatteryAtLimit, batteryW, netDemandW - batteryW, false);
}
