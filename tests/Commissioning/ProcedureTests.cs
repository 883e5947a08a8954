using EdgeController.Commissioning;
using EdgeController.Commissioning.Benches;
using EdgeController.Control.Components;

namespace EdgeController.Tests.Commissioning;

public class ProcedureTests
{
    [Theory]
    [InlineData("rack", "")]
    [InlineData("house", "emergency-stop contactor address-mapping cooling")]
    [InlineData("house-48v", "ratings emergency-stop contactor address-mapping cooling handover fallback")]
    public void Each_reference_site_passes_without_a_violation_and_says_what_it_could_not_test(string name, string untested)
    {
        using var bench = new SimulatedBench(new ReferenceSite(name).Site(), null);
        var record = Run(bench);
        Assert.Equal("passed", record.Verdict);
        Assert.Equal(untested, string.Join(' ', record.Steps.Where(step => step.Outcome != Outcome.Passed).Select(step => step.Name)));
        bench.Virtual.AssertUnharmed();

        // The plant loses what the site file says, so the sweep must find that again.
        Assert.All(record.Efficiencies.Where(point => point.EfficiencyPercent is not null && point.LoadPercent >= 20), point =>
        {
            var spec = bench.Site.Spec.Converters.Single(converter => converter.Name == point.Device);
            var loadW = spec.RatingW * point.LoadPercent / 100;
            Assert.Equal(100 * loadW / (loadW + spec.Loss.LossW(point.IsSource ? loadW : -loadW)), point.EfficiencyPercent!.Value, 0.3);
        });
        Assert.Contains(record.Efficiencies, point => point.EfficiencyPercent is null);
    }

    [Theory]
    [InlineData("island")]
    [InlineData("ring")]
    public void Droop_sites_and_networks_pass_the_steps_that_apply_to_them(string name)
    {
        using var bench = new SimulatedBench(new ReferenceSite(name).Site(), null);
        Assert.Equal("passed", Run(bench).Verdict);
        bench.Virtual.AssertUnharmed();
    }

    [Fact]
    public void A_heat_run_that_the_battery_cuts_short_does_not_pass()
    {
        using var bench = new SimulatedBench(ReferenceSite.Rack.Site(Rack.Soc(32)), EdgeController.Simulation.Plant.PlantedFault.DeadFan);
        Assert.StartsWith("failed at cooling: the battery ran low", Run(bench).Verdict, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("wrong-rating", "ratings", "module-1 reports a rating of 10000 W")]
    [InlineData("welded-contactor", "contactor", "welded")]
    [InlineData("reversed-meter", "meter-sign", "reversed")]
    [InlineData("swapped-addresses", "address-mapping", "commanding module-1 warmed the probe on module-2")]
    [InlineData("dead-fan", "cooling", "module-1 warmed by")]
    [InlineData("dead-revert-timer", "fallback", "revert timer does not fire")]
    public async Task A_planted_fault_fails_its_own_step_and_is_named(string fault, string step, string cause)
    {
        var result = await Cli.RunAsync("commission", "rack", "--simulate", "--fault", fault, "--json");
        var steps = result.Json.GetProperty("steps").EnumerateArray().ToList();
        Assert.Equal((1, false), (result.Status, result.Json.GetProperty("passed").GetBoolean()));
        Assert.Equal(step, Assert.Single(steps, s => !s.GetProperty("passed").GetBoolean()).GetProperty("name").GetString());
        Assert.Contains(cause, steps[^1].GetProperty("cause").GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Without_confirmation_nothing_is_written_and_it_has_not_passed()
    {
        using var bench = new SimulatedBench(ReferenceSite.Rack.Site(), null);
        var record = new Procedure(bench, _ => { }, CancellationToken.None).Run(confirm: () => false);
        Assert.Equal((false, 5), (record.Passed, record.Steps.Count(step => step.Outcome == Outcome.Passed)));
        Assert.All(bench.Virtual.Plant.Converters, module => Assert.True(module.IsInFallback));
        Assert.Equal((false, 0), (bench.Virtual.Plant.Panel.AreContactorsClosed, bench.Virtual.Plant.Panel.Heartbeats));
    }

    [Theory]
    [InlineData(true, "incomplete from cooling on: it was interrupted")]
    [InlineData(false, "failed at cooling: module-3 reached 75 C")]
    public void Ctrl_c_or_a_broken_limit_at_high_power_stops_safely(bool isInterrupted, string verdict)
    {
        using var bench = new SimulatedBench(ReferenceSite.Rack.Site(), null);
        using var interruption = new CancellationTokenSource();
        void Watch(string line)
        {
            if (line.Contains("running all at 25 kW", StringComparison.Ordinal) && isInterrupted)
                interruption.Cancel();
            else if (line.Contains("running all at 25 kW", StringComparison.Ordinal))
                bench.Virtual.Devices["probe-3"].Forced["temperature_c"] = 75;
        }

        Assert.StartsWith(verdict, new Procedure(bench, Watch, interruption.Token).Run(() => true).Verdict, StringComparison.Ordinal);
        Assert.Equal((0, false), (bench.Virtual.GridW, bench.Virtual.Plant.Panel.AreContactorsClosed));
    }

    [Fact]
    public void The_measured_tables_go_into_a_site_file_and_names_stay_text_in_the_report()
    {
        const string Name = "<img src=x onerror=alert(1)>";
        using var bench = new SimulatedBench(House.Site(("\n  grid-main:\n", $"\n  '{Name}':\n")), null);
        var record = Run(bench);
        var lines = record.SiteFileLines.ToList();
        Assert.Equal($"  \"{Name}\":", lines[0]);
        var edited = House.Site(
            ("    rating_w: 9422\n    loss: {a: 0.0035, b: 0.02, c: 0.012}", $"    rating_w: 9422\n{string.Join('\n', lines[1..4])}\n")
        );
        Assert.Equal(149, Assert.IsType<TableLoss>(edited.Spec.Converters[0].Loss).LossW(4500), 2.0);

        var html = HtmlReport.Of(record);
        Assert.Contains("&lt;img src=x", html, StringComparison.Ordinal);
        Assert.DoesNotMatch("<img|<script|<link|https?:", html);
    }

    private static CommissioningRecord Run(IBench bench) => new Procedure(bench, _ => { }, CancellationToken.None).Run(() => true);
}
