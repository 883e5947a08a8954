using EdgeController.Planning.Schedules;
using Google.OrTools.LinearSolver;

namespace EdgeController.Tests.Planning;

/// <summary>
/// The rack paper's mixed-integer model (equations 2 to 6) for HiGHS: a binary for each direction, here for each piece of its loss curve,
/// and equation 5 with its efficiencies the right way up. It shares no code with the planner.
/// </summary>
internal static class MixedInteger
{
    /// <returns>The least cost; null if the problem is infeasible.</returns>
    public static double? Optimum(Problem problem)
    {
        using var solver = Solver.CreateSolver("HIGHS");
        solver.SetSolverSpecificParametersAsString("output_flag=false\nmip_rel_gap=1e-6\nthreads=1");
        var (battery, grid, hours) = (problem.Battery, problem.Grid, problem.Hours);
        var rise = solver.MakeNumVar(0, double.PositiveInfinity, "");
        var (cost, stored) = (grid.DemandChargePerKw * rise, new LinearExpr() + problem.SocStart * battery.CapacityKwh);
        var burstMinutes = new LinearExpr();
        foreach (var (slot, demand) in problem.Demand.Index())
        {
            var (discharge, dischargeLoss, isDischarging) = Direction(solver, battery.Loss.Source, battery.MaxDischargeKw);
            var (charge, chargeLoss, isCharging) = Direction(solver, battery.Loss.Sink, battery.MaxChargeKw);
            solver.Add(isDischarging + isCharging <= 1);

            var least = slot == problem.Slots - 1 ? Math.Max(battery.SocMin, problem.SocEndMin) : battery.SocMin;
            var next = solver.MakeNumVar(least * battery.CapacityKwh, battery.SocMax * battery.CapacityKwh, "");
            solver.Add(next + hours * (discharge + dischargeLoss - charge + chargeLoss) - stored == 0);
            stored = next + 0;

            var (bought, sold) = (solver.MakeNumVar(0, grid.MaxImportKw, ""), solver.MakeNumVar(0, grid.MaxExportKw, ""));
            solver.Add(bought - sold + discharge - charge - solver.MakeNumVar(0, demand.PvKw, "") == demand.LoadKw - demand.PvKw);
            solver.Add(bought - rise <= grid.PeakSoFarKw);
            if (problem.Rates[slot].Sell > problem.Rates[slot].Buy)
            {
                var buys = solver.MakeBoolVar("");
                solver.Add(bought <= grid.MaxImportKw * buys);
                solver.Add(sold + grid.MaxExportKw * buys <= grid.MaxExportKw);
            }

            if (battery.ContinuousKw < battery.MaxDischargeKw)
            {
                var (bursts, used) = (solver.MakeBoolVar(""), solver.MakeNumVar(0, battery.BurstTime.TotalMinutes, ""));
                solver.Add(discharge - battery.MaxDischargeKw * bursts <= battery.ContinuousKw);
                solver.Add(used - burstMinutes - 75 * hours * bursts >= -15 * hours);
                burstMinutes = used + 0;
            }

            cost += hours * (problem.Rates[slot].Buy * bought - problem.Rates[slot].Sell * sold + battery.WearPerKwh * discharge);
        }

        solver.Minimize(cost);
        return solver.Solve() switch
        {
            Solver.ResultStatus.OPTIMAL => solver.Objective().Value(),
            Solver.ResultStatus.INFEASIBLE => null,
            var other => throw new InvalidOperationException($"HiGHS ended with {other}."),
        };
    }

    private static (LinearExpr Kw, LinearExpr LossKw, LinearExpr IsOn) Direction(
        Solver solver,
        IReadOnlyList<LossPoint> curve,
        double mostKw
    )
    {
        var (kw, lossKw, isOn) = (new LinearExpr(), new LinearExpr(), new LinearExpr());
        foreach (var (low, high) in curve.Zip(curve.Skip(1)))
        {
            var (isChosen, beyondKw) = (solver.MakeBoolVar(""), solver.MakeNumVar(0, double.PositiveInfinity, ""));
            var widthKw = high == curve[^1] ? Math.Max(0, mostKw - low.PowerKw) : high.PowerKw - low.PowerKw;
            solver.Add(beyondKw <= widthKw * isChosen);
            kw += low.PowerKw * isChosen + beyondKw;
            lossKw += low.LossKw * isChosen + (high.LossKw - low.LossKw) / (high.PowerKw - low.PowerKw) * beyondKw;
            isOn += isChosen;
        }

        solver.Add(kw <= mostKw);
        return (kw, lossKw, isOn);
    }
}
