namespace EdgeController.Planning.Schedules;

/// <summary>The least cost of the remaining slots against the stored energy, at evenly spaced levels. Its slope is the value of a stored kWh.</summary>
/// <param name="Costs">A cost for each level; below <paramref name="FloorKwh"/> they only serve to interpolate.</param>
/// <param name="FloorKwh">With less, some later limit cannot be kept.</param>
internal readonly record struct CostToGo(double LowestKwh, double LevelKwh, double[] Costs, double FloorKwh)
{
    private const double Slack = 1e-7;

    public int Top => Costs.Length - 1;

    public double FloorLevel => (FloorKwh - LowestKwh) / LevelKwh;

    public int FirstLevel => Math.Min(Top, (int)Math.Ceiling(FloorLevel - Slack));

    public double KwhAt(int level) => LowestKwh + level * LevelKwh;

    public double At(double kwh)
    {
        var level = (kwh - LowestKwh) / LevelKwh;
        if (level < FloorLevel - Slack || level > Top + Slack)
            return double.PositiveInfinity;
        var below = Math.Clamp((int)level, Math.Max(0, FirstLevel - 1), Top - 1);
        return Costs[below] + (Costs[below + 1] - Costs[below]) * (level - below);
    }

    /// <summary>The best battery power for one slot that ends here.</summary>
    public (double BatteryKw, double Cost) BestMove(SlotCosts costs, int slot, double storedKwh)
    {
        var (problem, best) = (costs.Problem, (BatteryKw: 0.0, Cost: double.PositiveInfinity));
        var (loss, hours, lowKw, highKw) = (problem.Battery.Loss, problem.Hours, -problem.Battery.MaxChargeKw, costs.MostKw(slot));
        Span<double> corners = stackalloc double[SlotCosts.CornerCount];
        costs.Corners(slot, corners);
        foreach (var batteryKw in corners)
            Consider(batteryKw, CostAfter(costs, slot, storedKwh, batteryKw));
        var toFloorKw = Math.Clamp(loss.Before((storedKwh - FloorKwh) / hours), lowKw, highKw);
        Consider(toFloorKw, CostAfter(costs, slot, storedKwh, toFloorKw));

        var first = (int)Math.Max(FirstLevel, Math.Ceiling((storedKwh - loss.Behind(highKw) * hours - LowestKwh) / LevelKwh));
        for (var level = first; level <= Top; level++)
        {
            var batteryKw = loss.Before((storedKwh - KwhAt(level)) / hours);
            if (batteryKw < lowKw)
                break;
            if (batteryKw != 0 && batteryKw <= highKw)
                Consider(batteryKw, costs.Of(slot, batteryKw, out _) + Costs[level]);
        }

        return best;

        void Consider(double batteryKw, double cost) => best = cost + 1e-11 * Math.Abs(cost) < best.Cost ? (batteryKw, cost) : best;
    }

    /// <summary>Of a slot at this power, and of all that follows.</summary>
    public double CostAfter(SlotCosts costs, int slot, double storedKwh, double batteryKw) =>
        costs.Of(slot, batteryKw, out _) + At(storedKwh - costs.Problem.Battery.Loss.Behind(batteryKw) * costs.Problem.Hours);
}
