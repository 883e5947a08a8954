using EdgeController.Control.Limits;

namespace EdgeController.Planning.Schedules;

/// <summary>Chooses the slots that may discharge above the continuous power, by a coarse recursion with the used budget as a second state.</summary>
internal static class BurstSlots
{
    // The budget is counted in what one slot of rest gives back.
    private const int UnitsPerSlot = BurstBudget.RestPerBurst;
    private const int MostUnits = 128;

    /// <param name="peakKw">Import above this pays the demand charge.</param>
    public static bool[] Choose(Problem problem, double peakKw, int levels)
    {
        var (battery, unit) = (problem.Battery, problem.Step.ToTimeSpan() / UnitsPerSlot);
        var budget = (int)Math.Min(MostUnits, battery.BurstTime / unit);

        // Fines stand in for the limits. The schedule itself is then found within the strict ones.
        var fine =
            30 * (problem.Rates.Max(rates => Math.Abs(rates.Buy) + Math.Abs(rates.Sell)) + problem.Grid.DemandChargePerKw / problem.Hours)
            + 1e-6;
        var (limitKw, overPerKwh) =
            problem.Grid.DemandChargePerKw > 0 && peakKw < problem.Grid.MaxImportKw - 1e-6
                ? (peakKw, problem.Grid.DemandChargePerKw / problem.Hours)
                : (problem.Grid.MaxImportKw, fine);
        SlotCosts steady = new(problem, limitKw, overPerKwh) { MayBurst = _ => false, BreachPerKwh = fine },
            bursting = new(problem, limitKw, overPerKwh) { BreachPerKwh = fine };

        var (end, stages) = (Recursion.End(problem with { SocEndMin = 0 }, levels), new CostToGo[problem.Slots + 1][]);
        for (var level = 0; level <= levels; level++)
            end.Costs[level] += fine * Math.Max(0, problem.SocEndMin * battery.CapacityKwh - end.KwhAt(level));
        stages[^1] = [.. Enumerable.Repeat(end, budget + 1)];
        var moves = Recursion.Moves(problem, end);
        for (var slot = problem.Slots - 1; slot >= 0; slot--)
        {
            stages[slot] = new CostToGo[budget + 1];
            for (var used = 0; used <= budget; used++)
            {
                var costs = (stages[slot][used] = Recursion.StepBack(steady, slot, stages[slot + 1][Math.Max(0, used - 1)], moves)).Costs;
                var others =
                    used + UnitsPerSlot > budget
                        ? []
                        : Recursion.StepBack(bursting, slot, stages[slot + 1][used + UnitsPerSlot], moves).Costs;
                for (var level = 0; level < others.Length; level++)
                    costs[level] = Math.Min(costs[level], others[level]);
            }
        }

        var (granted, storedKwh, spent) = (
            new bool[problem.Slots],
            problem.SocStart * battery.CapacityKwh,
            (int)Math.Ceiling(problem.BurstUsed / unit)
        );
        for (var slot = 0; slot < problem.Slots; slot++)
        {
            var move = stages[slot + 1][Math.Clamp(spent - 1, 0, budget)].BestMove(steady, slot, storedKwh);
            if (
                spent + UnitsPerSlot <= budget
                && stages[slot + 1][spent + UnitsPerSlot].BestMove(bursting, slot, storedKwh) is var burst
                && burst.Cost < move.Cost
            )
            {
                (move, granted[slot]) = (burst, true);
            }

            storedKwh -= battery.Loss.Behind(move.BatteryKw) * problem.Hours;
            spent = granted[slot] ? spent + UnitsPerSlot : Math.Max(0, spent - 1);
        }

        return granted;
    }
}
