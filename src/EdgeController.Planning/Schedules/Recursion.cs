using System.Numerics;

namespace EdgeController.Planning.Schedules;

/// <summary>
/// Bellman's recursion over the stored energy, from the last slot back. A battery power moves every level by the same distance, so each is
/// tried on all levels at once. The least energy that keeps the limits is tracked exactly, not rounded to a level.
/// </summary>
internal static class Recursion
{
    private const double Slack = 1e-7;

    /// <param name="amend">May add to the costs of being at each level, at the start of a slot.</param>
    /// <returns>One for the start of each slot, and one for the end.</returns>
    public static CostToGo[] Run(SlotCosts costs, int levels, Action<int, CostToGo>? amend = null)
    {
        var stages = new CostToGo[costs.Problem.Slots + 1];
        var moves = Moves(costs.Problem, stages[^1] = End(costs.Problem, levels));
        for (var slot = costs.Problem.Slots - 1; slot >= 0; slot--)
        {
            amend?.Invoke(slot + 1, stages[slot + 1]);
            stages[slot] = StepBack(costs, slot, stages[slot + 1], moves);
        }

        return stages;
    }

    public static CostToGo End(Problem problem, int levels)
    {
        var battery = problem.Battery;
        var levelKwh = Math.Max(battery.HighestKwh - battery.LowestKwh, 1e-9) / levels;
        var end = new CostToGo(
            battery.LowestKwh,
            levelKwh,
            new double[levels + 1],
            Math.Max(battery.SocMin, problem.SocEndMin) * battery.CapacityKwh
        );
        for (var level = 0; level <= levels; level++)
            end.Costs[level] = -problem.EndValuePerKwh * end.KwhAt(level);
        return end;
    }

    /// <summary>The battery powers that lead from one level exactly to another.</summary>
    public static (int Fall, double BatteryKw)[] Moves(Problem problem, CostToGo stage) =>
        [
            .. Enumerable
                .Range(-stage.Top, 2 * stage.Top + 1)
                .Select(fall => (Fall: fall, BatteryKw: problem.Battery.Loss.Before(fall * stage.LevelKwh / problem.Hours)))
                .Where(move =>
                    move.BatteryKw != 0
                    && move.BatteryKw >= -problem.Battery.MaxChargeKw
                    && move.BatteryKw <= problem.Battery.MaxDischargeKw
                ),
        ];

    public static CostToGo StepBack(SlotCosts costs, int slot, CostToGo next, (int Fall, double BatteryKw)[] moves)
    {
        var floorKwh = costs.IsStrict ? Math.Max(next.LowestKwh, next.FloorKwh + costs.LeastDrainKwh(slot)) : next.LowestKwh;
        var stage = next with { Costs = GC.AllocateUninitializedArray<double>(next.Costs.Length), FloorKwh = floorKwh };
        Array.Fill(stage.Costs, double.PositiveInfinity);
        var (leastKw, mostKw, firstLevel) = (costs.IsStrict ? costs.NeededKw(slot) : double.MinValue, costs.MostKw(slot), next.FirstLevel);
        foreach (var (fall, batteryKw) in moves)
        {
            if (batteryKw >= leastKw && batteryKw <= mostKw)
                Improve(stage.Costs, next.Costs, firstLevel + fall, fall, 0, costs.Of(slot, batteryKw, out _));
        }

        Span<double> corners = stackalloc double[SlotCosts.CornerCount];
        costs.Corners(slot, corners);
        for (var i = 0; i < corners.Length; i++)
        {
            var fall = costs.Problem.Battery.Loss.Behind(corners[i]) * costs.Problem.Hours / next.LevelKwh;
            if (Math.Abs(fall) > next.Top + Slack || corners[..i].Contains(corners[i]))
                continue;
            var whole = (int)Math.Floor(fall + Slack);
            var (from, part) = ((int)Math.Ceiling(next.FloorLevel + fall - Slack), fall - whole < Slack ? 0 : fall - whole);
            Improve(stage.Costs, next.Costs, from, whole, part, costs.Of(slot, corners[i], out _));
        }

        ExtendBelowFloor(stage, next, costs, slot);
        return stage;
    }

    /// <summary>Lowers each level's cost to that of falling by <c>whole + part</c> levels.</summary>
    private static void Improve(double[] best, double[] next, int from, int whole, double part, double cost)
    {
        var (level, last) = (Math.Max(Math.Max(0, from), whole + (part > 0 ? 1 : 0)), Math.Min(best.Length - 1, best.Length - 1 + whole));
        for (; level + Vector<double>.Count - 1 <= last; level += Vector<double>.Count)
        {
            var after = new Vector<double>(next, level - whole);
            after = part > 0 ? after + (new Vector<double>(next, level - whole - 1) - after) * part : after;
            Vector.MinNative(new Vector<double>(best, level), after + new Vector<double>(cost)).CopyTo(best, level);
        }

        for (; level <= last; level++)
        {
            var after =
                cost + (part > 0 ? next[level - whole] + (next[level - whole - 1] - next[level - whole]) * part : next[level - whole]);
            best[level] = after < best[level] ? after : best[level];
        }
    }

    // The level below the floor gets the cost that makes interpolation exact at the floor itself.
    private static void ExtendBelowFloor(CostToGo stage, CostToGo next, SlotCosts costs, int slot)
    {
        var first = stage.FirstLevel;
        if (double.IsInfinity(stage.Costs[first]))
            stage.Costs[first] = next.BestMove(costs, slot, Math.Max(stage.FloorKwh, stage.KwhAt(first))).Cost;
        if (first == 0)
            return;
        var gap = first - stage.FloorLevel;
        stage.Costs[first - 1] =
            stage.Costs[first] + (gap < 1e-6 ? 0 : (next.BestMove(costs, slot, stage.FloorKwh).Cost - stage.Costs[first]) / gap);
    }
}
