namespace EdgeController.Planning.Schedules;

/// <summary>What each battery power costs in each slot, with the best curtailment for it.</summary>
internal sealed class SlotCosts
{
    public const int CornerCount = 10;

    private const double Slack = 1e-9;

    // Running at next to no power burns the idle loss, which makes room before prices turn negative.
    private const double IdleKw = 1e-5;

    private readonly double _hours;
    private readonly double _overPerKwh;
    private readonly (double LeastKw, double MostKw, double NoImportKw)[] _grid;

    /// <param name="importLimitKw">In place of the problem's own.</param>
    /// <param name="overPerKwh">The fine for import beyond that limit. By default there is no such import.</param>
    public SlotCosts(Problem problem, double importLimitKw, double overPerKwh = double.PositiveInfinity)
    {
        (Problem, _hours, _overPerKwh) = (problem, problem.Hours, overPerKwh);
        var (grid, line) = (problem.Grid, problem.Grid.Loss);

        // PV that we cannot curtail is no reason for the battery to charge, so the export limit only bars adding to it.
        _grid = Array.ConvertAll(problem.Demand, demand =>
            (
                Math.Min(Math.Min(0, demand.LoadKw), Math.Max(-grid.Rating.SinkKw, line.Before(-grid.MaxExportKw - demand.OtherKw))),
                Math.Min(grid.Rating.SourceKw, line.Before(importLimitKw - demand.OtherKw)),
                line.Before(-demand.OtherKw)
            )
        );
    }

    public Problem Problem { get; }

    public bool IsStrict => double.IsInfinity(_overPerKwh);

    /// <summary>Whether a slot may discharge above the continuous power. By default all may.</summary>
    public Predicate<int> MayBurst { get; init; } = _ => true;

    /// <summary>A further fine, for import beyond the problem's own limit.</summary>
    public double BreachPerKwh { get; init; }

    /// <summary>For the paper's levelling: the cost is then the square of the meter's distance from these.</summary>
    public double[]? LevelKw { get; init; }

    /// <summary>The battery power that the import limit leaves no way around; negative where there is room to charge.</summary>
    public double NeededKw(int slot) => Math.Max(-Problem.Battery.MaxChargeKw, Problem.Demand[slot].NetKw - _grid[slot].MostKw);

    /// <summary>The most that the battery can give, and that load and export can take.</summary>
    public double MostKw(int slot) =>
        Math.Min(
            Math.Min(Problem.Battery.MaxDischargeKw, MayBurst(slot) ? double.MaxValue : Problem.Battery.ContinuousKw),
            Problem.Demand[slot].LoadKw - _grid[slot].LeastKw
        );

    /// <summary>The least that the stored energy must fall in a slot.</summary>
    public double LeastDrainKwh(int slot) =>
        NeededKw(slot) is var neededKw && Problem.Battery.Loss.Behind(neededKw) * _hours is var kwh && neededKw > 0
            ? kwh
            : Math.Min(0, kwh);

    /// <summary>The powers at which the cost has a corner, beginning with those that ties should go to.</summary>
    public void Corners(int slot, Span<double> batteryKw)
    {
        var (demand, (leastKw, mostKw, noImportKw)) = (Problem.Demand[slot], _grid[slot]);
        ReadOnlySpan<double> corners =
        [
            demand.NetKw - noImportKw,
            0,
            demand.NetKw,
            demand.NetKw - mostKw,
            demand.NetKw - leastKw,
            demand.LoadKw - mostKw,
            demand.LoadKw - noImportKw,
            double.MinValue,
            double.MaxValue,
            -IdleKw,
        ];
        var (lowKw, highKw) = (-Problem.Battery.MaxChargeKw, MostKw(slot));
        for (var i = 0; i < CornerCount; i++)
            batteryKw[i] = Math.Clamp(corners[i], lowKw, highKw);
    }

    /// <returns>Infinite where it breaks the import limit. The power must be one that the battery and the export limit allow.</returns>
    public double Of(int slot, double batteryKw, out double curtailKw)
    {
        var (demand, (leastKw, mostKw, noImportKw)) = (Problem.Demand[slot], _grid[slot]);
        var gridKw = demand.NetKw - batteryKw;
        curtailKw = gridKw >= leastKw ? 0 : Math.Min(demand.PvKw, leastKw - gridKw);
        var cost = At(slot, gridKw + curtailKw, batteryKw);
        if (Problem.Rates[slot] is { Buy: >= 0, Sell: >= 0 } || Math.Min(demand.PvKw, mostKw - gridKw) is var allKw && allKw <= curtailKw)
            return cost;
        var forcedKw = curtailKw;
        foreach (var moreKw in (ReadOnlySpan<double>)[Math.Clamp(noImportKw - gridKw, forcedKw, allKw), allKw])
        {
            if (At(slot, gridKw + moreKw, batteryKw) is var other && other < cost)
                (cost, curtailKw) = (other, moreKw);
        }

        return cost;
    }

    private double At(int slot, double gridKw, double batteryKw)
    {
        var (meterKw, overKw) = (Problem.Demand[slot].OtherKw + Problem.Grid.Loss.Behind(gridKw), gridKw - _grid[slot].MostKw);
        var perHour = LevelKw is { } level
            ? (meterKw - level[slot]) * (meterKw - level[slot])
            : Problem.CostPerHour(slot, meterKw, batteryKw);
        return _hours
            * (overKw > Slack ? perHour + _overPerKwh * overKw + BreachPerKwh * Math.Max(0, meterKw - Problem.Grid.MaxImportKw) : perHour);
    }
}
