using EdgeController.Control.Limits;

namespace EdgeController.Planning.Schedules;

/// <summary>A battery power and a curtailment for each slot. All else follows from them, whoever chose them.</summary>
internal sealed class Schedule
{
    private const double Slack = 1e-6;

    public Schedule(Problem problem, double[] batteryKw, double[] curtailKw)
    {
        (Problem, BatteryKw, CurtailKw, GridKw, Soc) = (
            problem,
            batteryKw,
            curtailKw,
            new double[problem.Slots],
            new double[problem.Slots]
        );
        var (soc, perHour) = (problem.SocStart, 0.0);
        for (var slot = 0; slot < problem.Slots; slot++)
        {
            var (demand, powerKw) = (problem.Demand[slot], batteryKw[slot]);
            var meterKw = GridKw[slot] = demand.OtherKw + problem.Grid.Loss.Behind(demand.NetKw - powerKw + curtailKw[slot]);
            Soc[slot] = soc -= problem.Battery.Loss.Behind(powerKw) * problem.Hours / problem.Battery.CapacityKwh;
            perHour += problem.CostPerHour(slot, meterKw, powerKw);
        }

        PeakKw = Math.Max(0, GridKw.Max());
        DemandCharge = problem.Grid.DemandChargePerKw * Math.Max(0, PeakKw - problem.Grid.PeakSoFarKw);
        Cost = perHour * problem.Hours + DemandCharge;
    }

    public Problem Problem { get; }

    public double[] BatteryKw { get; }

    public double[] CurtailKw { get; }

    /// <summary>At the meter.</summary>
    public double[] GridKw { get; }

    /// <summary>At the end of each slot.</summary>
    public double[] Soc { get; }

    public double PeakKw { get; }

    public double DemandCharge { get; }

    public double Cost { get; }

    /// <summary>Set where the problem that was asked has no solution. <see cref="Problem"/> is then the nearest that has.</summary>
    public Infeasibility? Broken { get; set; }

    /// <summary>What the planner minimises.</summary>
    public double Objective => Cost - Problem.EndValuePerKwh * Soc[^1] * Problem.Battery.CapacityKwh;

    /// <summary>The battery does nothing, whatever the import limit; PV is curtailed where that pays or must be.</summary>
    public static Schedule AtRest(Problem problem)
    {
        var (costs, curtailKw) = (new SlotCosts(problem, problem.Grid.MaxImportKw, overPerKwh: 0), new double[problem.Slots]);
        for (var slot = 0; slot < problem.Slots; slot++)
            costs.Of(slot, 0, out curtailKw[slot]);
        return new(problem, new double[problem.Slots], curtailKw);
    }

    /// <returns>Whether a battery that bursts in these slots stays within its budget.</returns>
    public static bool KeepsBurstBudget(Problem problem, Predicate<int> bursts)
    {
        var (used, step) = (problem.BurstUsed, problem.Step.ToTimeSpan());
        for (var slot = 0; slot < problem.Slots; slot++)
        {
            used = BurstBudget.After(used, step, bursts(slot));
            if (used > problem.Battery.BurstTime && bursts(slot))
                return false;
        }

        return true;
    }

    /// <returns>The first limit that it breaks; null if it is fit for use.</returns>
    public string? Flaw()
    {
        var (battery, grid) = (Problem.Battery, Problem.Grid);
        for (var slot = 0; slot < Problem.Slots; slot++)
        {
            var demand = Problem.Demand[slot];
            var limit =
                !Within(BatteryKw[slot], -battery.MaxChargeKw, battery.MaxDischargeKw) ? "the battery's power"
                : !Within(Soc[slot], battery.SocMin, battery.SocMax) ? "the battery's window"
                : !Within(CurtailKw[slot], 0, demand.PvKw) ? "the curtailment"
                : !Within(GridKw[slot], Math.Min(-grid.MaxExportKw, demand.OtherKw + Math.Min(0, demand.LoadKw)), grid.MaxImportKw)
                    ? "the grid's limits"
                : null;
            if (limit is not null)
                return $"{limit} in slot {slot}";
        }

        return Soc[^1] < Problem.SocEndMin - Slack ? "the charge at the end"
            : !KeepsBurstBudget(Problem, slot => BatteryKw[slot] > battery.ContinuousKw) ? "the burst budget"
            : !double.IsFinite(Cost) ? "a finite cost"
            : null;
    }

    private static bool Within(double value, double least, double most) => value >= least - Slack && value <= most + Slack;
}
