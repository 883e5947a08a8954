using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Control.Measure;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Dispatch;

/// <summary>Runs a dispatch law in real time: with a look-ahead, hysteresis and minimum times, and inside the grid's limits.</summary>
internal sealed class Dispatcher(SiteSpec site, Tuning tuning)
{
    private const double HighestFloor = 0.3;

    // PV is given up only as far as the grid can replace it, with this part of its room.
    private const double ReplacingPart = 0.9;

    // After a handover another converter measures the demand, and may find this much more.
    private const double WattmetersDifferPart = 0.03;
    private static readonly TimeSpan MinTimeOnGrid = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RestAfterFailedTakeover = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestNoise = TimeSpan.FromSeconds(2);

    private DispatchLaw _law;
    private DispatchPlan? _last;
    private TimeSpan _onGridUntil;
    private TimeSpan? _tookOverAt;
    private TimeSpan _nearPartialLoadAt;
    private double _floorSoc;

    /// <summary>False while the bus has been handed over too often. The battery then does not take the whole demand.</summary>
    public bool MayHandOver { get; set; } = true;

    /// <summary>The most surplus that battery and grid can take under the last plan.</summary>
    public double SinkableW { get; private set; }

    /// <summary>What the battery could carry within its window, at the last plan.</summary>
    public PowerRange BatteryRoom { get; private set; }

    /// <param name="pvIsHeldBack">Curtailed PV hides a surplus, which no reading shows until somebody offers to take it.</param>
    public DispatchPlan Decide(Assessment now, double demandW, PowerRange grid, bool pvIsHeldBack)
    {
        _law = tuning.Law;
        var curtail = now.HasGrid ? _law.Guidance?.Curtail ?? Curtailment.None : Curtailment.None;
        grid = curtail == Curtailment.None ? grid : grid with { MinW = 0 };
        var netDemandW = demandW - (pvIsHeldBack ? 2 * tuning.Control.HysteresisW : 0);
        var plan = now is { HasBattery: true, Battery: { } battery }
            ? DecideWithBattery(now, battery, netDemandW, grid)
            : DecideWithoutBattery(netDemandW, grid);
        if (!double.IsFinite(plan.BatteryW + plan.GridW))
            throw new ArithmeticException("The dispatch law gave a power that is not a number.");
        if (_last is { IsBatteryAlone: false } && plan.IsBatteryAlone)
            _tookOverAt = now.Now;
        if (_last is { IsBatteryAlone: true } && !plan.IsBatteryAlone)
            _onGridUntil = now.Now + (now.Now - _tookOverAt < MinTimeOnGrid ? RestAfterFailedTakeover : MinTimeOnGrid);
        _last = plan;

        if (curtail == Curtailment.AllPv)
            SinkableW = Math.Min(SinkableW, -plan.BatteryW - ReplacingPart * grid.MaxW);
        return plan;
    }

    private DispatchPlan DecideWithoutBattery(double netDemandW, PowerRange grid)
    {
        SinkableW = grid.SinkW;
        return DispatchPlan.GridFollows(grid.Clamp(netDemandW));
    }

    private DispatchPlan DecideWithBattery(Assessment now, BatteryCondition battery, double netDemandW, PowerRange grid)
    {
        var permitted = Headroom.Of(battery.Permitted.Within(now.BatteryConverter?.Capacity ?? battery.Permitted));
        if (!now.HasGrid)
        {
            SinkableW = permitted.SinkW;
            return DispatchPlan.BatteryFollows(DispatchRule.Islanded, permitted.Clamp(netDemandW));
        }

        // Some batteries ask for charge above the window's edge. Going back there would only make them ask again.
        _floorSoc = battery.WantsCharge ? Math.Min(battery.Soc, HighestFloor) : _floorSoc;
        var gentle = permitted.Within(battery.Gentle);
        var reach = new BatteryReach(Reach(battery, site.Battery!.Window, gentle), Reach(battery, SocWindow.Full, gentle));
        BatteryRoom = reach.Normal;
        var plan =
            battery.WantsCharge && permitted.SinkW > 0
                ? ForceCharge(netDemandW, permitted, grid, reach)
                : KeepDirection(Steady(Ask(netDemandW, reach), now, netDemandW, reach), netDemandW, reach);

        // Loads outrank the battery's window; a surplus does not.
        var spare = PowerRange.Of(battery.WantsCharge ? 0 : permitted.SourceW, battery.WantsCharge ? permitted.SinkW : reach.Normal.SinkW);
        SinkableW = grid.SinkW + Math.Max(spare.SinkW, -plan.BatteryW);
        return spare.SourceW > 0 && StaysAtGridLimit(plan, grid)
            ? DispatchPlan.BatteryFollows(DispatchRule.GridAtLimit, netDemandW, plan.GridW)
            : GridLimit.Apply(plan, grid, spare, batteryCanHold: reach.Normal.SourceW > 0);
    }

    // Noise around the fuse limit must not hand the bus to and fro.
    private bool StaysAtGridLimit(DispatchPlan plan, PowerRange grid) =>
        _last is { Rule: DispatchRule.GridAtLimit, BatteryBalances: true }
        && plan is { BatteryW: 0, GridW: > 0 }
        && grid.Contains(plan.GridW)
        && !grid.Contains(plan.GridW + tuning.Control.HysteresisW);

    // Noise around zero must not turn the grid's power at P_lim to and fro.
    private DispatchPlan KeepDirection(DispatchPlan plan, double netDemandW, BatteryReach reach) =>
        plan.Rule == DispatchRule.GridAtPartialLoadLimit
        && _last is { Rule: DispatchRule.GridAtPartialLoadLimit } last
        && last.GridW == -plan.GridW
        && Math.Abs(netDemandW) < 2 * tuning.Control.HysteresisW
        && reach.Full.Contains(netDemandW - last.GridW)
            ? DispatchPlan.BatteryFollows(last.Rule, netDemandW, last.GridW)
            : plan;

    // A plan's band may end just at the present demand. No grid converter should run for the noise around that edge.
    private DispatchPlan Ask(double netDemandW, BatteryReach reach)
    {
        var plan = _law.Decide(netDemandW, reach);
        var isTrifle = plan is { Rule: DispatchRule.Planned, BatteryW: not 0 } && Math.Abs(plan.GridW) < 2 * tuning.Control.HysteresisW;
        return isTrifle && reach.Normal.Contains(netDemandW) ? DispatchPlan.BatteryFollows(plan.Rule, netDemandW) : plan;
    }

    /// <summary>An edge of the window that the battery has stopped at lies a little further in until it moves that way again.</summary>
    private PowerRange Reach(BatteryCondition battery, SocWindow window, PowerRange permitted)
    {
        var margin = tuning.Control.SocHysteresis;
        window = new SocWindow(
            Math.Max(Math.Max(window.Min, tuning.ReserveSoc), _floorSoc) + (_last?.BatteryW <= 0 ? margin : 0),
            window.Max - (_last?.BatteryW >= 0 ? margin : 0)
        );
        return site.Battery!.Model.Sustainable(
            battery.Soc,
            window,
            _law.PartialLoadLimitW > 0 ? tuning.Control.LookAhead : site.Settings.Period,
            battery.WantsCharge ? permitted with { MaxW = 0 } : permitted
        );
    }

    private DispatchPlan ForceCharge(double netDemandW, PowerRange permitted, PowerRange grid, BatteryReach reach)
    {
        var batteryW = permitted.Clamp(Math.Min(Math.Max(-site.Battery!.ForceChargeW, netDemandW - grid.MaxW), Math.Min(0, netDemandW)));
        var plan =
            batteryW == netDemandW ? DispatchPlan.BatteryFollows(default, netDemandW) : DispatchPlan.GridFollows(netDemandW, batteryW);
        return DualObjective.LiftOutOfPartialLoad(plan, _law.PartialLoadLimitW, reach.Full) with { Rule = DispatchRule.ForcedCharge };
    }

    /// <summary>The battery gives up at once when it must, but takes over only with room to spare and when the minimum times allow.</summary>
    private DispatchPlan Steady(DispatchPlan wanted, Assessment now, double netDemandW, BatteryReach reach)
    {
        if (_last is not { IsBatteryAlone: false } last)
            return wanted;

        // Wider than this, the hysteresis would swallow the whole band in which P1 applies.
        var hysteresisW = Math.Min(tuning.Control.HysteresisW, _law.PartialLoadLimitW > 0 ? _law.PartialLoadLimitW / 4 : double.MaxValue);
        if (Math.Abs(netDemandW) < _law.PartialLoadLimitW + hysteresisW)
            _nearPartialLoadAt = now.Now;
        if (last.Rule == DispatchRule.GridAtPartialLoadLimit && wanted.Rule == DispatchRule.GridAlone)
        {
            // Noise around P_lim must not hand the bus to and fro. Beside a small P_lim, single readings exceed the hysteresis.
            var differenceW = netDemandW - last.GridW;
            var noiseW = now.Now - _nearPartialLoadAt < LongestNoise ? tuning.Control.HysteresisW : 0;
            if (Math.Abs(differenceW) < noiseW && reach.Full.Contains(differenceW))
                return DispatchPlan.BatteryFollows(last.Rule, netDemandW, last.GridW);
        }

        var marginW = Math.Max(hysteresisW, WattmetersDifferPart * Math.Abs(netDemandW));
        var mayRun = now.BatteryConverter?.Timer.MayStart(now.Now) ?? true;
        var goAhead = wanted.IsBatteryAlone
            ? mayRun
                && MayHandOver
                && now.Now >= _onGridUntil
                && Ask(Math.Min(netDemandW, now.Swings.RangeW.MinW) - marginW, reach).IsBatteryAlone
                && Ask(Math.Max(netDemandW, now.Swings.RangeW.MaxW) + marginW, reach).IsBatteryAlone
            : mayRun || wanted.BatteryBalances;
        if (goAhead)
            return wanted;

        // Meanwhile it does no more than before, and never works against the demand.
        var batteryW = last.BatteryBalances
            ? 0
            : reach.Normal.Clamp(Math.Clamp(last.BatteryW, Math.Min(0, netDemandW), Math.Max(0, netDemandW)));
        return DualObjective.LiftOutOfPartialLoad(DispatchPlan.GridFollows(netDemandW, batteryW), _law.PartialLoadLimitW, reach.Full);
    }
}
