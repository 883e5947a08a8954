using EdgeController.Control.Dispatch;
using EdgeController.Control.Supervision;
using EdgeController.Planning;
using EdgeController.Runtime.Plans;
using EdgeController.Runtime.State;
using EdgeController.Series;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.VirtualTime;
using EdgeController.Sites;
using NodaTime;

namespace EdgeController.Tests.Planning;

/// <summary>The planner with the whole stack, in virtual time. The scenario library has more.</summary>
public sealed class PlannedServiceTests : IDisposable
{
    private static readonly (string, string) Planned = ("dispatch: self-consumption", "dispatch: planned");
    private static readonly Instant Start = Instant.FromUtc(2026, 7, 1, 0, 0);

    private readonly Scratch _scratch = new();
    private VirtualBench _bench = null!;
    private VirtualGateway _gateway = null!;

    public void Dispose()
    {
        _gateway.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public void New_prices_are_planned_with_at_once_and_none_means_self_consumption()
    {
        string Prices(int hour, params double[] prices) =>
            _scratch.Write(
                "prices.csv",
                "time,price\n" + string.Concat(prices.Select((price, i) => $"{Start + Duration.FromHours(hour + i)},{price}\n"))
            );
        Begin(House.Site(Planned, ("tariff: day-night", $"tariff: {{buy: {{file: '{Prices(1, 0.9, 0.9)}', column: price}}}}")), _ => 1500);
        Run(Seconds(60));
        Assert.Equal((SiteState.Degraded, Faults.NoPlan), (_bench.Status.State, _bench.Status.Faults));
        Assert.Equal(1500, _bench.BatteryW, 10.0);
        Assert.Contains(_gateway.Log, entry => entry.Line.Contains("no price is known", StringComparison.Ordinal));

        Prices(-1, 0.1, 0.1);
        Run(Seconds(30));
        Assert.Equal((SiteState.Running, DispatchRule.Planned), (_bench.Status.State, _bench.Status.Plan!.Value.Rule));
        Assert.InRange(_bench.BatteryW, -6000, 1);

        _gateway.Stop();
        Run(Seconds(20));
        _gateway.Start();
        _bench.ClockError = Duration.FromHours(1);
        Run(Seconds(60));
        Assert.Equal((SiteState.Running, 1500), (_bench.Status.State, Math.Round(_bench.BatteryW / 20) * 20));
        _bench.AssertUnharmed();
    }

    [Fact]
    public void A_load_beyond_every_limit_gives_a_warning_and_a_plan_all_the_same()
    {
        Begin(Rack(("fuse_a: 200", "fuse_a: 50")), _ => 45_000);
        Run(Seconds(60));
        Assert.Contains(_gateway.Log, entry => entry.Line.Contains("exceeds the import limit", StringComparison.Ordinal));
        Assert.False(_bench.Status.Faults.HasFlag(Faults.NoPlan));
    }

    [Fact]
    public void The_months_peak_survives_a_kill_and_is_then_defended()
    {
        Begin(Rack(("start_soc_percent: 60", "start_soc_percent: 10"), ("period: 100ms", "period: 500ms")), quarter => quarter == 0 ? 40_000
            : quarter == 5 ? 48_000
            : 20_000);
        Run(Minutes(17));
        _gateway.Kill();
        var peakKw = RecordFile.Peek(new StateStore(_gateway.StateFolder, "rack")).Record.ImportKw[Quarter.Of(Start)]!.Value;
        Assert.InRange(peakKw, 39, 48);

        _gateway.Start();
        Run(Minutes(58));
        var (sumW, steps) = (0.0, 0);
        Run(Minutes(15), () => (sumW, steps) = (sumW + _bench.Plant.Grid.PowerW, steps + 1));
        Assert.InRange(sumW / steps / 1000, 0, 47);
        Assert.Empty(_bench.Plant.Referee.Violations);
    }

    [Theory]
    [InlineData("house", "self-consumption")]
    [InlineData("house-48v", "dual-objective")]
    [InlineData("rack", "peak-cutting")]
    public void A_restless_day_breaks_no_rule_of_the_plant(string name, string usual)
    {
        var site = new ReferenceSite(name).Site(($"dispatch: {usual}", "dispatch: planned"), ("period: 100ms", "period: 500ms"));
        _bench = new VirtualBench(site, SyntheticDay.For(site, seed: 4), longestPlantStep: Ms(500));
        _gateway = new VirtualGateway(_bench, tap: null);
        _gateway.Start();
        Run(Hours(23.5));
        Assert.Empty(_bench.Plant.Referee.Violations);
        Assert.DoesNotContain(_gateway.Log, entry => entry.Line.Contains("no plan", StringComparison.Ordinal));
    }

    [Fact]
    public void A_damaged_record_is_set_aside()
    {
        Begin(House.Site(Planned), _ => 500);
        _gateway.Kill();
        var path = new StateStore(_gateway.StateFolder, "house").RecordPath;
        File.WriteAllText(path, "{\"version\": 1, \"soc\": nu");
        _gateway.Start();
        Run(Seconds(30));
        Assert.Equal((SiteState.Running, true), (_bench.Status.State, File.Exists(path + ".damaged-1")));
    }

    private static Site Rack(params (string, string)[] edits) =>
        ReferenceSite.Rack.Site([("dispatch: peak-cutting", "dispatch: planned"), .. edits]);

    private void Begin(Site site, Func<int, double> loadWInQuarter)
    {
        var load = new PowerSeries(Start, Quarter.Length, Enumerable.Range(0, Quarter.PerDay).Select(loadWInQuarter).ToArray());
        _bench = new VirtualBench(site, new DemandProfile(load, load.Times(0), "test", IsSynthetic: true));
        _gateway = new VirtualGateway(_bench, tap: null);
        _gateway.Start();
    }

    private void Run(TimeSpan duration, Action? watch = null) => _bench.Run(duration, _gateway.Monitor + watch);
}
