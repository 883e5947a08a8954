namespace EdgeController.Planning.Schedules;

/// <summary>The first slot, from 0, in which no schedule can keep a limit.</summary>
/// <param name="Limit">Its key in a problem file.</param>
internal sealed record Infeasibility(int Slot, string Limit, string Cause)
{
    public string Describe(Problem problem) =>
        $"No schedule keeps {Limit} in slot {Slot}, at {problem.Start + Slot * problem.Step}: {Cause}";
}

/// <summary>A limit can be kept if the battery that is kept as full as possible keeps it, so no search is needed to know.</summary>
internal static class Feasibility
{
    public static Infeasibility? Check(SlotCosts costs) =>
        Walk(costs) switch
        {
            var (slot, _) when slot < costs.Problem.Slots && costs.NeededKw(slot) > costs.MostKw(slot) => new(
                slot,
                "max_import_kw",
                $"the battery would have to give {costs.NeededKw(slot):0.###} kW, and can give {costs.MostKw(slot):0.###}"
            ),
            var (slot, kwh) when slot < costs.Problem.Slots => new(
                slot,
                "max_import_kw",
                $"the battery would be {costs.Problem.Battery.LowestKwh - kwh:0.###} kWh below its lowest charge, however early it charges"
            ),
            var (slot, kwh) when kwh < costs.Problem.SocEndMin * costs.Problem.Battery.CapacityKwh - 1e-12 => new(
                slot - 1,
                "soc_end_min",
                $"the battery can reach {kwh / costs.Problem.Battery.CapacityKwh:0.###} at most"
            ),
            _ => null,
        };

    /// <summary>The most that can be stored at the end, for a problem that keeps its import limit.</summary>
    public static double FullestEndSoc(SlotCosts costs) => Walk(costs).Kwh / costs.Problem.Battery.CapacityKwh;

    /// <summary>The lowest import limit that can be kept, from <paramref name="leastKw"/> up.</summary>
    public static double LowestLimitKw(Problem problem, Predicate<int> mayBurst, double leastKw, double mostKw)
    {
        bool CanKeep(double limitKw) =>
            Walk(new SlotCosts(problem, limitKw) { MayBurst = mayBurst }) is var (slot, kwh)
            && slot == problem.Slots
            && kwh >= problem.SocEndMin * problem.Battery.CapacityKwh - 1e-12;

        if (CanKeep(leastKw))
            return leastKw;
        while (mostKw - leastKw > 1e-5 * Math.Max(1, mostKw))
            (leastKw, mostKw) = (leastKw + mostKw) / 2 is var middleKw && CanKeep(middleKw) ? (leastKw, middleKw) : (middleKw, mostKw);
        return mostKw;
    }

    /// <returns>The first slot that fails, or their count; and the energy there.</returns>
    private static (int Slot, double Kwh) Walk(SlotCosts costs)
    {
        var battery = costs.Problem.Battery;
        var kwh = costs.Problem.SocStart * battery.CapacityKwh;
        for (var slot = 0; slot < costs.Problem.Slots; slot++)
        {
            kwh = Math.Min(battery.HighestKwh, kwh - costs.LeastDrainKwh(slot));
            if (costs.NeededKw(slot) > costs.MostKw(slot) || kwh < battery.LowestKwh - 1e-12)
                return (slot, kwh);
        }

        return (costs.Problem.Slots, kwh);
    }
}
