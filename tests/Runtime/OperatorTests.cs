using System.Text;
using CsCheck;
using EdgeController.Control.Dispatch;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.Operators;
using EdgeController.Runtime.Plans;
using EdgeController.Runtime.State;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.VirtualTime;
using EdgeController.Sites;
using EdgeController.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeController.Tests.Runtime;

/// <summary>Operators' commands against the whole stack, in virtual time.</summary>
public sealed class OperatorTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private VirtualBench _bench = null!;
    private StateKeeper? _state;
    private PlanKeeper _plans = null!;
    private Desk _desk = null!;

    public void Dispose()
    {
        _state?.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public void A_stop_keeps_the_loads_supplied_and_outlasts_a_restart()
    {
        Begin(House.Text(), loadW: 1200);
        Order(CommandKind.Stop);
        Assert.Equal(Verdict.Refused, Ask(CommandKind.Setpoint, """{"power_w": 1, "for_s": 9}""").Verdict);
        Restart();
        Assert.Equal((SiteState.Fallback, 0), (_bench.Status.State, _bench.BatteryW));

        Order(CommandKind.Start);
        _bench.Run(Seconds(60));
        Assert.Equal(1200, _bench.BatteryW, 5.0);
        _bench.AssertUnharmed();
    }

    [Fact]
    public void A_setpoint_passes_the_limit_stage_and_expires_by_the_cycle_alone()
    {
        Begin(House.Text(), loadW: 1200);
        _bench.Plant.Battery!.Bms.ChargeCapA = 20;
        Order(CommandKind.Setpoint, """{"power_w": -1e6, "for_s": 60}""");
        Assert.InRange(_bench.BatteryA, -20, -18);

        _bench.Run(Seconds(60));
        Assert.Equal(1200, _bench.BatteryW, 5.0);
        _bench.AssertUnharmed();
    }

    [Fact]
    public void A_module_that_is_locked_out_hands_over_before_it_stops_and_stays_out()
    {
        Begin(ReferenceSite.Rack.Text(Rack.EndlessBattery), loadW: 20_000);
        Order(CommandKind.Setpoint, """{"power_w": 5000, "for_s": 600}""");
        var (name, leastW, lastW, stepW) = (Assert.Single(_bench.Running), double.MaxValue, 5000.0, 0.0);

        Ask(CommandKind.LockOut, $$"""{"module": "{{name}}", "locked": true}""");
        _bench.Run(Seconds(20), () =>
            (leastW, stepW, lastW) = (
                Math.Min(leastW, _bench.GridW),
                Math.Max(stepW, lastW - _bench.Plant[name].PowerW),
                _bench.Plant[name].PowerW
            )
        );
        Assert.True(leastW > 4700 && stepW < 1000, $"{leastW} W, with a step of {stepW} W");

        _bench.Devices[name].IsPluggedIn = false;
        Restart();
        Order(CommandKind.Setpoint, """{"power_w": 50000, "for_s": 600}""");
        Assert.Equal((SiteState.Running, 3, ConverterState.Off), (_bench.Status.State, _bench.Running.Length, _bench.Plant[name].State));
    }

    [Fact]
    public void Orders_that_were_lost_count_as_a_stop()
    {
        Begin(House.Text(), loadW: 1200);
        File.WriteAllText(_scratch["state/house.orders.json"], "{");
        Restart();
        Restart();
        Assert.Equal((SiteState.Fallback, "{"), (_bench.Status.State, File.ReadAllText(_scratch["state/house.orders.json.damaged-1"])));
        Assert.True(_desk.HasLostOrders);
        Order(CommandKind.Start);
        Assert.False(_desk.HasLostOrders);
    }

    [Theory]
    [InlineData("Stop", "", "Dispatch is stopped")]
    [InlineData("LockOut", """{"module": "module-2", "locked": true}""", "locked module-2 out")]
    public async Task Commissioning_does_not_run_what_an_operator_keeps_off(string kind, string json, string words)
    {
        Begin(ReferenceSite.Rack.Text(), loadW: 0);
        Order(Enum.Parse<CommandKind>(kind), json);
        _state!.Dispose();

        var refused = await Cli.RunAsync("commission", _scratch["site.yaml"], "--state", _scratch["state"], "--yes");

        Assert.Equal(1, refused.Status);
        Assert.Contains(words, refused.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_reload_judges_the_files_timing_by_the_files_own_period()
    {
        Begin(House.Text(("period: 100ms", "period: 1s")), loadW: 30);
        _scratch.Write("site.yaml", House.Text(("period: 100ms", "device_timeout: 1s\n  period: 100ms")));
        Assert.EndsWith(
            "need a restart: control.device_timeout, control.period",
            Ask(CommandKind.Reload).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_reload_changes_the_law_without_a_gap_and_names_what_needs_a_restart()
    {
        Begin(House.Text(), loadW: 30);
        _scratch.Write("site.yaml", House.Text(House.DualObjective, ("fuse_a: 16", "fuse_a: 20"), ("period: 100ms", "period: 1s")));

        Assert.EndsWith("need a restart: grid.fuse_a, control.period", Ask(CommandKind.Reload).Message, StringComparison.Ordinal);
        _bench.Run(Seconds(5), () => Assert.Equal((SiteState.Running, "battery"), (_bench.Status.State, Assert.Single(_bench.Holders))));
        Assert.Equal(
            (DispatchRule.BatteryOnPartialLoad, 16, Ms(100)),
            (_bench.Status.Plan!.Value.Rule, _desk.Site.Spec.Grid.FuseA, _desk.Site.Spec.Settings.Period)
        );

        _scratch.Write("site.yaml", House.Text(("beta: 0.03", "beta: 7")));
        Assert.Contains("site.yaml:24: control.beta", Ask(CommandKind.Reload).Message, StringComparison.Ordinal);
        _bench.Run(Seconds(5));
        Assert.Equal(DispatchRule.BatteryOnPartialLoad, _bench.Status.Plan!.Value.Rule);
    }

    [Theory]
    [InlineData("house")]
    [InlineData("house-48v")]
    [InlineData("rack")]
    [InlineData("island")]
    [InlineData("ring")]
    public void A_file_that_has_not_changed_reloads_to_the_same_settings_twice(string name)
    {
        var site = new ReferenceSite(name).Site() with { File = SiteLibrary.Open(name) };
        var again = Reloaded.From(Reloaded.From(site).Site);
        Assert.Equal((site.Spec.Settings, site.Spec.Droop, 0), (again.Site.Spec.Settings, again.Site.Spec.Droop, again.NeedsRestart.Count));
    }

    [Fact]
    public void Prices_from_an_operator_are_planned_with()
    {
        Begin(House.Text(), loadW: 1200);
        Order(CommandKind.Strategy, """{"strategy": "planned"}""");
        Order(CommandKind.Prices, """{"start": "1970-01-01T00:00:00Z", "step_minutes": 15, "buy": [0.01, 5, 5, 5, 5]}""");
        var snapshots = new SnapshotExchange(_bench.Loop!);
        _bench.Run(Seconds(60), () =>
        {
            snapshots.Post(0, 0);
            var snapshot = snapshots.Collect()!;
            _plans.Keep(_desk.Site, snapshot, Flows.Of(snapshot), _bench.WallClock);
            _bench.Loop!.Guide(_plans.Guidance, _bench.Now);
        });
        Assert.InRange(_bench.BatteryW, -6000, -5000);
    }

    [Theory]
    [InlineData("house")]
    [InlineData("rack")]
    [InlineData("island")]
    public void No_run_of_commands_however_malformed_harms_the_plant(string name)
    {
        Begin(new ReferenceSite(name).Text(), loadW: 2000);
        string[] values =
        [
            "null",
            "true",
            "-1e7",
            "3000",
            "1e999",
            "60",
            "\"planned\"",
            "\"dual-objective\"",
            "\"module-1\"",
            "\"\\ud800\"",
            "[1,2]",
            "\"2026-01-01T00:00:00Z\"",
        ];
        string[][] keys =
        [
            [],
            ["strategy"],
            ["module", "locked"],
            ["power_w", "for_s"],
            ["start", "step_minutes", "buy"],
            ["start", "step_minutes", "pv_kw"],
        ];
        var verdicts = new HashSet<Verdict>();
        Property.Holds(
            Gen.Int,
            seed =>
            {
                var random = new Random(seed);
                var json =
                    $"{{{string.Join(',', random.GetItems(keys, 1)[0].Select(key => $"\"{key}\": {random.GetItems(values, 1)[0]}"))}}}";
                var result = Ask(
                    random.GetItems([.. Enum.GetValues<CommandKind>().Except([CommandKind.Reset])], 1)[0],
                    random.Next(20) == 0 ? json[1..] : json
                );
                verdicts.Add(result.Verdict);
                _bench.Run(result.Verdict == Verdict.Done ? Seconds(random.Next(1, 20)) : default);
            },
            count: 3000
        );
        Assert.Equal(3, verdicts.Count);

        // An operator may start converters as often as they like.
        Assert.DoesNotContain(_bench.Plant.Referee.Violations, violation => !violation.Detail.Contains("start", StringComparison.Ordinal));
    }

    private void Begin(string siteText, double loadW)
    {
        var site = SiteLibrary.Read(SiteLibrary.Open(_scratch.Write("site.yaml", siteText)), new Findings())!;
        _bench = new VirtualBench(site, DemandProfile.Constant(loadW, 0));
        Restart();
    }

    private void Restart()
    {
        _state?.Dispose();
        _state = new StateKeeper(_scratch["state"], _bench.Site, observeOnly: false, NullLogger.Instance);
        _bench.StartController();
        _desk = new Desk(_bench.Loop!, _state, _plans = new PlanKeeper(_state, work => Task.FromResult(work()), NullLogger.Instance));
        _bench.Run(Seconds(40));
    }

    private CommandResult Ask(CommandKind kind, string json = "") =>
        _desk.Serve(new(kind, "test", Encoding.UTF8.GetBytes(json)), _bench.Now);

    private void Order(CommandKind kind, string json = "")
    {
        Assert.Equal(Verdict.Done, Ask(kind, json).Verdict);
        _bench.Run(Seconds(15));
    }
}
