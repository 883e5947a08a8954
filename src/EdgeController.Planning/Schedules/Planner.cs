namespace EdgeController.Planning.Schedules;

/// <summary>Schedules a battery by dynamic programming, in a time that the slots and the levels bound.</summary>
/// <param name="levels">Of stored energy.</param>
internal sealed class Planner(int levels = Planner.UsualLevels)
{
    public const int UsualLevels = 400;

    private const int MostPeakTrials = 14;
    private static readonly double Golden = (Math.Sqrt(5) - 1) / 2;

    /// <summary>The least cost, with the peak and the energy chosen together. An infeasible problem gets the least-violating schedule.</summary>
    public Schedule Solve(Problem problem) => WithinBurstBudget(problem, mayBurst => Solve(problem, mayBurst, peakKw: null));

    /// <summary>Kim 2021, section 2.2: level each day's load without losses (equation 7), then minimise the cost below that peak (equation 2).</summary>
    public Schedule SolveInTwoStages(Problem problem)
    {
        var lossless = problem with
        {
            Battery = problem.Battery with { Loss = LossLine.None },
            Grid = problem.Grid with { Rating = (double.MaxValue, double.MaxValue) },
            SocEndMin = problem.SocStart,
            EndValuePerKwh = 0,
        };
        var days = Schedule.AtRest(problem).GridKw.Chunk((int)Math.Max(1, Math.Round(24 / problem.Hours)));
        double[] levelKw = [.. days.SelectMany(day => Enumerable.Repeat(day.Average(), day.Length))];
        var levelled = Follow(new SlotCosts(lossless, double.MaxValue) { LevelKw = levelKw });
        return WithinBurstBudget(problem, mayBurst => Solve(problem, mayBurst, levelled.PeakKw));
    }

    // Most optima keep the budget by themselves.
    private Schedule WithinBurstBudget(Problem problem, Func<Predicate<int>, Schedule> solve)
    {
        var free = solve(_ => problem.Step.ToTimeSpan() <= problem.Battery.BurstTime);
        if (Schedule.KeepsBurstBudget(problem, slot => free.BatteryKw[slot] > problem.Battery.ContinuousKw))
            return free;
        Schedule Near(Schedule guess)
        {
            var granted = BurstSlots.Choose(problem, Math.Max(guess.PeakKw, problem.Grid.PeakSoFarKw), Math.Clamp(levels, 60, 200));
            return solve(slot => granted[slot]);
        }

        // The best slots depend on the peak, and the peak on them.
        var first = Near(free);
        return
            problem.Grid.DemandChargePerKw > 0
            && first.PeakKw > free.PeakKw + 1e-6
            && Near(first) is { Broken: null } second
            && second.Objective < first.Objective
            ? second
            : first;
    }

    /// <summary>The import limit rises as little as it must, and then the charge at the end falls as little as it must.</summary>
    private static Problem Nearest(Problem problem, Predicate<int> mayBurst)
    {
        var grid = problem.Grid with { Rating = (double.MaxValue, problem.Grid.Rating.SinkKw) };
        var open = problem with { SocEndMin = 0, Grid = grid };
        var limitKw = Feasibility.LowestLimitKw(
            open,
            mayBurst,
            grid.MaxImportKw,
            Math.Max(grid.MaxImportKw, Schedule.AtRest(open).PeakKw + 1e-6)
        );
        return open with
        {
            Grid = grid with { MaxImportKw = limitKw },
            SocEndMin = Math.Min(problem.SocEndMin, Feasibility.FullestEndSoc(new SlotCosts(open, limitKw) { MayBurst = mayBurst })),
        };
    }

    private Schedule Solve(Problem problem, Predicate<int> mayBurst, double? peakKw)
    {
        var broken = Feasibility.Check(new SlotCosts(problem, problem.Grid.MaxImportKw) { MayBurst = mayBurst });
        problem = broken is null ? problem : Nearest(problem, mayBurst);
        var grid = problem.Grid;
        Schedule Below(double limitKw) => Follow(new SlotCosts(problem, limitKw) { MayBurst = mayBurst });
        double LowestKw(double fromKw) =>
            Feasibility.LowestLimitKw(problem, mayBurst, Math.Min(fromKw, grid.MaxImportKw), grid.MaxImportKw);

        var schedule =
            peakKw is { } levelledKw ? Below(LowestKw(Math.Max(levelledKw, grid.PeakSoFarKw)))
            : grid.DemandChargePerKw > 0 ? BestPeak(Below, LowestKw(grid.PeakSoFarKw), grid)
            : Below(grid.MaxImportKw);
        schedule.Broken = broken;
        return schedule;
    }

    /// <summary>A golden-section search, over the peaks whose charge the energy could still pay for.</summary>
    private static Schedule BestPeak(Func<double, Schedule> below, double lowKw, Connection grid)
    {
        var (tight, free) = (below(lowKw), below(grid.MaxImportKw));
        var (best, gain) = (
            tight.Objective <= free.Objective ? tight : free,
            tight.Objective - tight.DemandCharge - (free.Objective - free.DemandCharge)
        );
        var highKw = Math.Min(free.PeakKw, lowKw + gain / grid.DemandChargePerKw);
        var negligible = 2e-4 * Math.Abs(Schedule.AtRest(best.Problem).Cost - best.Cost);
        (double Kw, double Cost) Try(double limitKw)
        {
            var schedule = below(limitKw);
            best = schedule.Objective < best.Objective ? schedule : best;
            return (limitKw, schedule.Objective - schedule.DemandCharge + grid.DemandChargePerKw * limitKw);
        }

        (double Kw, double Cost)? left = null,
            right = null;
        for (var trial = 0; trial < MostPeakTrials && (highKw - lowKw) * grid.DemandChargePerKw > negligible; trial++)
        {
            (left, right) = (left ?? Try(double.Lerp(highKw, lowKw, Golden)), right ?? Try(double.Lerp(lowKw, highKw, Golden)));
            if (left.Value.Cost <= right.Value.Cost)
                (highKw, right, left) = (right.Value.Kw, left, null);
            else
                (lowKw, left, right) = (left.Value.Kw, right, null);
        }

        return best;
    }

    private Schedule Follow(SlotCosts costs)
    {
        var (problem, stages) = (costs.Problem, Recursion.Run(costs, levels));
        var (batteryKw, curtailKw, storedKwh) = (
            new double[problem.Slots],
            new double[problem.Slots],
            problem.SocStart * problem.Battery.CapacityKwh
        );
        for (var slot = 0; slot < problem.Slots; slot++)
        {
            batteryKw[slot] = stages[slot + 1].BestMove(costs, slot, storedKwh).BatteryKw;
            costs.Of(slot, batteryKw[slot], out curtailKw[slot]);
            storedKwh -= problem.Battery.Loss.Behind(batteryKw[slot]) * problem.Hours;
        }

        return new Schedule(problem, batteryKw, curtailKw);
    }
}
