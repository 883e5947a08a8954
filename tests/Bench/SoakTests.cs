using EdgeController.Control.Measure;
using EdgeController.Control.Signals;
using EdgeController.Runtime.Cycle;
using EdgeController.Simulation.Scenarios;
using EdgeController.Simulation.Soak;
using EdgeController.Simulation.VirtualTime;

namespace EdgeController.Tests.Bench;

public class SoakTests
{
    [Fact]
    public async Task A_quick_slice_over_all_five_sites_has_no_violation()
    {
        var run = await Cli.RunAsync("hil", "soak", "--seeds", "1..20", "--duration", "30m", "--jobs", "1", "--json");
        Assert.Equal(
            "20 10 0",
            string.Join(' ', "runs simulated_hours violations".Split(' ').Select(key => Math.Round(run.Json.GetProperty(key).GetDouble())))
        );
        Assert.True(run.Json.GetProperty("faults").GetInt32() > 200);
        Assert.InRange(run.Json.GetProperty("waived_percent").GetProperty("grid-limit").GetDouble(), 0.01, 3);
    }

    [Theory]
    [InlineData("house")]
    [InlineData("house-48v")]
    [InlineData("rack")]
    [InlineData("island")]
    [InlineData("ring")]
    public void A_seed_gives_the_same_trace_again_and_another_seed_does_not(string site)
    {
        ScenarioResult Run(int seed) => VirtualRun.Of(SoakRun.ScenarioOf(site, seed, Minutes(8)));
        var (first, again) = (Run(7), Run(7));
        Assert.Equal(first.Trace!.CsvLines, again.Trace!.CsvLines);
        Assert.Equal(first.Digest, again.Digest);
        Assert.NotEqual(first.Digest, Run(8).Digest);
    }

    [Fact]
    public async Task A_failure_prints_its_command_and_is_saved_as_a_scenario_that_fails_alike()
    {
        // Its cable is too thin for the load.
        using var scratch = new Scratch();
        var site = scratch.Write(
            "my site.yaml",
            House.Text(
                House.Device("battery", "cable_ohm: 10"),
                House.Device("grid-main", "cable_ohm: 10"),
                House.Device("grid-aux", "cable_ohm: 10")
            )
        );
        var soak = await Cli.RunAsync("hil", "soak", site, "--seeds", "3", "--out", scratch["out"], "--json");
        var failed = soak.Json.GetProperty("failed_seeds")[0];
        Assert.Equal((1, $"edgectl hil soak '{site}' --seeds 3 --duration 1h"), (soak.Status, failed.GetProperty("command").GetString()));
        var again = await Cli.RunAsync("hil", "run", scratch["out/soak-3.yaml"], "--out", scratch["again"], "--json");
        Assert.Equal(
            failed.GetProperty("failures").GetRawText(),
            again.Json.GetProperty("scenarios")[0].GetProperty("failures").GetRawText()
        );
    }

    [Theory]
    [InlineData("ignores-bms-limits", "house", "bms-limit")]
    [InlineData("ignores-bms-limits", "house-48v", "bms-limit")]
    [InlineData("ignores-bms-limits", "rack", "bms-limit")]
    [InlineData("ignores-bms-limits", "island", "bms-limit")]
    [InlineData("breaks-before-it-makes", "house", "bus-unheld")]
    [InlineData("fights-itself", "rack", "opposition")]
    [InlineData("chatters", "house", "chatter")]
    [InlineData("ignores-the-stop", "rack", "emergency-stop")]
    public void The_soak_catches_a_broken_controller(string flaw, string site, string violation) =>
        Assert.Contains(Enumerable.Range(1, 12), seed =>
            SoakRun.Of(site, seed, Minutes(60), new Broken(flaw)).Failures.Any(failure => failure.Expected == violation)
        );

    [Theory]
    [InlineData("MeasuredLimits", "rack", 4, 60, "battery-voltage")]
    [InlineData("OrderChecks", "rack", 69, 10, "missed-alarm")]
    [InlineData("VoltmeterOffsets", "house", 40, 10, "circulation")]
    [InlineData("UnknownPower", "house", 81, 10, "false-record")]
    public void A_seed_that_passes_fails_with_one_guard_switched_off(string guard, string site, int seed, int minutes, string violation)
    {
        var scenario = SoakRun.ScenarioOf(site, seed, Minutes(minutes));
        var unguarded = VirtualRun.Of(scenario, isTraced: false, tap: null, Guards.All & ~Enum.Parse<Guards>(guard));

        Assert.Contains(unguarded.Failures, failure => failure.Expected == violation);
        Assert.Empty(VirtualRun.Of(scenario, isTraced: false).Failures);
    }

    [Fact]
    public void A_failing_script_is_shrunk_to_the_rows_that_matter()
    {
        var script = new SoakScript("thin cable", "house", 1, Minutes(30), ["devices: {grid-main: {cable_ohm: 10}, grid-aux: null}"])
        {
            Timeline =
            [
                .. Enumerable.Range(0, 30).Select(row => new ScriptRow(40 * row, $"load_w: {200 + 10 * row}")),
                new(100, "fault: unplug, on: meter, for: 20s"),
                new(1230, "load_w: 2500"),
                new(1260, "fault: bms-alarm, on: bms, for: 60s"),
                new(1500, "load_w: 100"),
            ],
        };
        var failure = VirtualRun.Of(script.ToScenario("long.yaml"), isTraced: false).Failures[0];
        var shrunk = Shrinker.Shrink(script, failure, "short.yaml");

        Assert.True(failure.At > Minutes(20));
        Assert.InRange(shrunk.Duration, Seconds(20), Seconds(90));
        Assert.Equal(3, shrunk.Timeline.Count);
        Assert.Equal(failure.Expected, VirtualRun.Of(shrunk, isTraced: false).Failures[0].Expected);
    }

    [Fact]
    public void A_controller_that_trusts_stale_data_is_caught_by_the_plants_own_rule()
    {
        var result = VirtualRun.Of(ScenarioTests.FromLibrary("house/bms-silent-then-alarm.yaml"), tap: new Broken("trusts-stale-data"));
        Assert.Equal("bms-limit", Assert.Single(result.Failures).Expected);
    }

    [Fact]
    public void Energy_from_nowhere_is_a_violation()
    {
        var bench = House.Running(1000, 0);
        bench.Plant.Battery!.Carry(-1000, bench.Now, Minutes(6));
        bench.Run(Seconds(1));
        Assert.Equal(EdgeController.Simulation.Plant.ViolationKind.EnergyBalance, Assert.Single(bench.Plant.Referee.Violations).Kind);
    }

    /// <summary>The real controller, with one flaw added on its way in or out.</summary>
    private sealed class Broken(string flaw) : ICycleTap
    {
        private BmsReadings _lastHeard;
        private int[] _holders = [];

        public void Sensed(SiteImage image)
        {
            for (var i = 0; flaw == "ignores-bms-limits" && i < image.Bms.Length; i++)
            {
                image.Bms[i] = image.Bms[i] with
                {
                    ChargeLimitA = Reading.Of(1000, image.Now),
                    DischargeLimitA = Reading.Of(1000, image.Now),
                };
            }

            if (flaw == "trusts-stale-data")
                image.Bms[0] = _lastHeard = image.Bms[0].DischargeLimitA.IsGood ? image.Bms[0] : _lastHeard;
            if (flaw == "ignores-the-stop")
                image.EmergencyCircuit = Reading.Of(1, image.Now);
        }

        public void Decided(SiteImage image, SiteCommands commands)
        {
            void Force(int i, ConverterMode mode, double powerW) =>
                commands.Converters[i] = commands.Converters[i] is { } command
                    ? command with
                    {
                        Active = command.Active with { Mode = mode, PowerW = powerW },
                    }
                    : null;
            if (flaw == "breaks-before-it-makes")
            {
                // When a second converter is to hold, the first is released and the second waits a cycle.
                int[] holders =
                [
                    .. Enumerable
                        .Range(0, commands.Converters.Length)
                        .Where(i => commands.Converters[i]?.Active.Mode == ConverterMode.Voltage),
                ];
                Array.ForEach(holders.Length > _holders.Length && _holders.Length > 0 ? holders : [], i =>
                    Force(i, ConverterMode.Standby, 0)
                );
                _holders = holders;
            }

            if (flaw == "fights-itself")
                Array.ForEach([0, 1], i => Force(i, ConverterMode.Power, i == 0 ? 2000 : -2000));
            if (flaw == "chatters")
                Force(1, image.Now.Seconds % 10 < 5 ? ConverterMode.Power : ConverterMode.Standby, 0);
        }
    }
}
