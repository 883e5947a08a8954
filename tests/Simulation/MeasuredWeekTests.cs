using EdgeController.Control.Supervision;
using EdgeController.Runtime.Cycle;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.Plans;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Plant.Imperfect;
using EdgeController.Simulation.VirtualTime;
using NodaTime;

namespace EdgeController.Tests.Simulation;

public class MeasuredWeekTests(ITestOutputHelper output)
{
    // An alarm that leaves the state as it is lasts at least this long.
    private const int StepsBetweenLooksAtAlarms = 50;

    [Fact]
    public void Dual_objective_keeps_the_grid_out_of_partial_load_for_a_summer_week_at_100_ms() => RunWeek(6, "100ms", House.DualObjective);

    [Fact]
    public void Dual_objective_keeps_the_grid_out_of_partial_load_for_a_winter_week() =>
        RunWeek(12, "500ms", House.DualObjective, ("beta: 0.03", "beta: 0.2"), House.Sharing("optimal"));

    [Fact]
    public void Self_consumption_keeps_an_export_limit_for_a_week() => RunWeek(6, "500ms", House.ExportLimit(1000));

    private void RunWeek(int month, string period, params (string, string)[] edits)
    {
        var site = House.Site([("period: 100ms", $"period: {period}"), .. edits]);
        var (from, until) = (Instant.FromUtc(2016, month, 1, 0, 0), Instant.FromUtc(2016, month, 8, 0, 0));
        var demand = new DemandProfile(
            Repository.MeasuredHouse("load").Between(from, until),
            Repository.MeasuredHouse("pv").Between(from, until),
            "measured",
            false
        );
        var errors = TypicalErrors.For(site, seed: month);
        var bench = new VirtualBench(site, demand, imperfections: errors);
        var allocation = new AllocationWatch();
        var main = bench.Plant["grid-main"];
        var aux = bench.Plant["grid-aux"];
        var mainLimitW = DeliveredW(site.Spec.PartialLoadLimitW, errors.OfDevice("grid-main"));
        var auxLimitW = DeliveredW(site.Spec.PartialLoadLimitW, errors.OfDevice("grid-aux"));
        var (partialSteps, spell, longestSpell, degradedSteps, steps) = (0, 0, 0, 0, 0);

        bench.AddController(new ControlLoop(bench.Site, observeOnly: false) { Tap = allocation });
        var snapshots = new SnapshotExchange(bench.Loop!);
        bench.Run(Seconds(10));
        allocation.Bytes = 0;
        bench.Run(Hours(7 * 24) - Seconds(10), () =>
        {
            spell = IsPartial(main.PowerW, mainLimitW) || IsPartial(aux.PowerW, auxLimitW) ? spell + 1 : 0;
            (partialSteps, longestSpell) = (partialSteps + Math.Sign(spell), Math.Max(longestSpell, spell));
            degradedSteps += bench.Status.State == SiteState.Running ? 0 : 1;
            if (++steps % StepsBetweenLooksAtAlarms == 0)
            {
                snapshots.Post(0, 0);
                Assert.Empty(Alarms.In(snapshots.Collect()!, PlanStatus.None));
            }
        });

        var mostStarts = bench.Plant.Converters.Max(c =>
            c.StartTimes.Select(at => c.StartTimes.Count(other => other >= at && other <= at + Hours(1))).DefaultIfEmpty().Max()
        );
        output.WriteLine(
            $"Partial load: {partialSteps / 10.0} s in all, {longestSpell / 10.0} s at a time. At most {mostStarts} starts in an hour."
        );
        bench.AssertUnharmed();
        Assert.Equal(0, degradedSteps);
        Assert.Equal(0, allocation.Bytes);
        Assert.InRange(mostStarts, 1, 6);
        Assert.True(bench.Plant.Grid.ImportWh > 1000, "The week must exercise the grid.");

        // A ramp takes up to 2 s, and a handover five cycles.
        Assert.InRange(longestSpell * Ms(100), TimeSpan.Zero, Seconds(2) + 5 * bench.Period);
    }

    // A converter that is told P_lim gives what its own errors make of that.
    private static double DeliveredW(double orderedW, DeviceErrors errors) => orderedW * errors.DeliveredPart / (1 + errors.Current.Gain);

    // Setpoints travel in whole watts.
    private static bool IsPartial(double powerW, double limitW) => powerW != 0 && Math.Abs(powerW) < limitW - 0.5;
}
