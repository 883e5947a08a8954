using EdgeController.Planning.Forecasts;
using EdgeController.Planning.Schedules;
using EdgeController.Planning.Tariffs;
using EdgeController.Simulation.Demand;
using EdgeController.Tests.Planning;
using NodaTime;

namespace EdgeController.Benchmarks;

/// <summary>A synthetic day of 96 slots for the house's battery, beside HiGHS on the same problem.</summary>
internal static class PlannerSpeed
{
    public static IEnumerable<Result> Measure()
    {
        var day = SyntheticYear.For(StudySpeed.Reference("house"), seed: 1);
        LossPoint[] loss = [new(0, 0.012), new(2, 0.093), new(6, 0.528)];
        var problem = new Problem(
            default,
            Duration.FromMinutes(15),
            [.. Enumerable.Range(0, 96).Select(slot => new Demand(day.Load.Watts.Span[slot] / 1000, day.Pv.Watts.Span[slot] / 1000))],
            [.. Enumerable.Range(0, 96).Select(slot => new Rates(0.25 + 0.15 * Math.Sin(slot / 8.0), 0.05))],
            new Storage(7.5, 0.15, 0.9, 6, 6, new LossLine(loss, loss)) { WearPerKwh = 0.02 },
            new Connection(11, 11)
        )
        {
            SocStart = 0.4,
            SocEndMin = 0.4,
        };

        // A low demand charge is the slow case: it leaves a wide range of peaks to search.
        return
        [
            .. Compare("A day", problem, 20),
            .. Compare("With a demand charge", problem with { Grid = new(11, 11, DemandChargePerKw: 0.1) }, 200),
        ];
    }

    private static IEnumerable<Result> Compare(string name, Problem problem, double mostMs)
    {
        var (cost, optimum, atRest) = (0.0, 0.0, Schedule.AtRest(problem).Cost);
        yield return new(
            $"{name}: the planner, ms",
            1000 * Result.MedianS(101, () => cost = new Planner().Solve(problem).Cost),
            Most: mostMs
        );
        yield return new($"{name}: HiGHS, ms", 1000 * Result.MedianS(1, () => optimum = MixedInteger.Optimum(problem)!.Value));
        yield return new($"{name}: of the possible saving, %", 100 * (atRest - cost) / (atRest - optimum), Least: 99);
    }
}
