using System.Text.Json;
using EdgeController.Control.Droop;
using EdgeController.Control.Equipment;
using EdgeController.Text;

namespace EdgeController.Tests.Studies;

/// <summary>The expected figures come from an independent calculation of Lee's (2020) equations.</summary>
public class DroopStudyTests
{
    private static readonly SiteSpec Island = ReferenceSite.Island.Site().Spec;

    [Theory]
    [InlineData(0, 0.19051, 0.08301, 0.04998, 0.912)]
    [InlineData(1, 0.20487, 0.10802, 0.05078, 1)]
    [InlineData(2, 0.13770, 0.06820, 0.04638, 0.855)]
    public void The_incremental_costs_and_turning_points_are_the_tables(
        int battery,
        double at10,
        double at50,
        double at75,
        double turningSoc
    )
    {
        var life = Island.Batteries[battery].Life!;
        Assert.Equal([at10, at50, at75], [life.IncrementalCost(0.1), life.IncrementalCost(0.5), life.IncrementalCost(0.75)], (a, b) =>
            Math.Abs(a - b) < 1e-5
        );
        Assert.Equal(turningSoc, life.TurningSoc, 0.001);
    }

    [Fact]
    public void A_fuller_battery_always_has_a_higher_setpoint_and_the_band_holds_them_all()
    {
        foreach (var (battery, converter) in Island.Batteries.Zip(Island.Converters))
        {
            var law = new DroopLaw(Island.Bus, Island.Droop, converter, battery.Life);
            var steep = new DroopLaw(Island.Bus, Island.Droop with { CostSlopeV = 5000 }, converter, battery.Life);
            for (var step = 0; step < 1000; step++)
            {
                Assert.InRange(law.LineAt((step + 1) / 1000.0, false).VoltageV - law.LineAt(step / 1000.0, false).VoltageV, 1e-9, 0.1);
                Assert.InRange(steep.LineAt(step / 1000.0, false).VoltageV, 715, 765);
            }
        }
    }

    [Theory]
    [InlineData("soc", new[] { 2.0502, 0.7172, 0.7863, 0.5468, 0.662, 0.662, 0.662 })]
    [InlineData("ic", new[] { 1.9667, 0.6969, 0.5305, 0.7393, 0.675, 0.719, 0.597 })]
    public async Task The_study_reproduces_wear_and_final_charge(string law, double[] expected)
    {
        var json = (
            await Cli.RunAsync(
                "study",
                "droop",
                "island",
                "--law",
                law,
                "--steps",
                "30m:0,60m:6,30m:0,45m:6,30m:0,60m:-6,30m:0,45m:-6,30m:0",
                "--json"
            )
        ).Json;
        Assert.Equal(expected, [json.GetProperty("wear_cost").GetDouble(), .. Each(json, "wear_cost"), .. Each(json, "soc")], (a, b) =>
            Math.Abs(a / b - 1) < 0.01
        );
    }

    [Fact]
    public async Task Plain_droop_shares_power_and_adaptive_droop_draws_the_charges_together()
    {
        async Task<double[]> SocsAsync(string law) =>
            Each((await Cli.RunAsync("study", "droop", "island", "--law", law, "--steps", "1h:6", "--json")).Json, "soc");
        var (plain, adaptive) = (await SocsAsync("pv"), await SocsAsync("adaptive-p-v"));
        Assert.Equal([0.65 - 2 / 10.0, 0.75 - 2 / 8.0, 0.6 - 2 / 9.0], plain, (a, b) => Math.Abs(a - b) < 0.001);
        Assert.True(adaptive.Max() - adaptive.Min() < 0.7 * (plain.Max() - plain.Min()));
    }

    [Theory]
    [InlineData("5h:6", "unserved_kwh", 30 - (17.9 - 0.05 * 27), 0.05)]
    [InlineData("5h:-6", "curtailed_kwh", 30 - (0.97 * 27 - 17.9), 0.97)]
    public async Task What_the_batteries_cannot_carry_is_reported_and_the_window_holds(string steps, string key, double kwh, double soc)
    {
        var json = (await Cli.RunAsync("study", "droop", "island", "--steps", steps, "--json")).Json;
        Assert.Equal(kwh, json.GetProperty(key).GetDouble(), 0.05);
        Assert.All(Each(json, "soc"), final => Assert.Equal(soc, final, 0.001));
    }

    [Fact]
    public async Task The_balancing_modes_at_rest_are_the_expected_ones()
    {
        var json = (await Cli.RunAsync("study", "stability", "island", "--json")).Json;
        var modes = json.GetProperty("eigenvalues").EnumerateArray().Select(mode => mode.GetProperty("real").GetDouble()).Take(2);
        Assert.Equal([0.05777, -7.62e-4, -1.55e-3], modes.Prepend(json.GetProperty("incremental_cost").GetDouble()), (a, b) =>
            Math.Abs(a / b - 1) < 0.01
        );
        var verdicts = json.GetProperty("over_slope").EnumerateArray().Select(point => point.GetProperty("stable").GetBoolean()).ToList();
        Assert.Equal((true, false), (verdicts[0], verdicts[^1]));
    }

    [Theory]
    [InlineData(50_000, "100ms", 0.3, false)]
    [InlineData(10_000, "100ms", 0.3, true)]
    [InlineData(10_000, "5s", 0.3, false)]
    [InlineData(10_000, "100ms", 0.03, false)]
    public void Check_refuses_a_slope_that_is_unstable_at_the_period_and_cables(
        double slope,
        string period,
        double cableOhm,
        bool isAccepted
    )
    {
        var error = Record.Exception(() =>
            ReferenceSite.Island.Site(
                ("ic_slope_v: 100", $"ic_slope_v: {slope}"),
                ("\ndroop:", $"\ncontrol: {{period: {period}}}\ndroop:"),
                ("cable_ohm: 0.3", $"cable_ohm: {cableOhm}")
            )
        );
        Assert.Equal(isAccepted, error is null);
        Assert.All((error as InputException)?.Errors ?? [], problem =>
            Assert.Contains("oscillate", problem.Message, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("{20: 30300, 50: 9940, 80: 4410}", 0, 0.01)]
    [InlineData("{20: 30300, 35: 19000, 50: 9940, 80: 4410}", 3, 15)]
    [InlineData("{50: 6000, 80: 4000, 100: 3000}", 1, 5)]
    public async Task A_datasheet_is_fitted_and_check_shows_the_error(string points, double leastPercent, double mostPercent)
    {
        using var scratch = new Scratch();
        var site = scratch.Write(
            "site.yaml",
            ReferenceSite.Island.Text(
                ("law: ic-v", "law: soc-v"),
                ("cycle_life: {b0: 2732, b1: 0.68, b2: 1.64}", $"cycle_life: {{cycles_at_depth: {points}}}")
            )
        );
        var fit = (await Cli.RunAsync("check", site, "--json")).Json.GetProperty("fits")[0];
        Assert.InRange(fit.GetProperty("worst_error_percent").GetDouble(), leastPercent, mostPercent);
        if (leastPercent == 0)
        {
            Assert.Equal([2732, 0.68, 1.64], "b0 b1 b2".Split(' ').Select(key => fit.GetProperty(key).GetDouble()), (a, b) =>
                Math.Abs(a / b - 1) < 0.01
            );
        }
    }

    [Theory]
    [InlineData("island", "nominal_ic: 0.1", "nominal_ic: 1", "held at the edge of the band")]
    [InlineData("ring", "min_v: 22", "min_v: 31", "does not hold the nominal")]
    [InlineData("ring", "max_v: 30", "max_v: 28", "does not fit the bus")]
    [InlineData("ring", "\nsources:", "\nsources: {}\nspare:", "has no source")]
    public async Task Check_names_settings_that_cannot_work(string name, string old, string replacement, string words)
    {
        using var scratch = new Scratch();
        var run = await Cli.RunAsync("check", scratch.Write("site.yaml", new ReferenceSite(name).Text((old, replacement))));
        Assert.Contains(words, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("study droop house", "'droop' section")]
    [InlineData("study droop island --steps 1h", "--steps takes")]
    [InlineData("study droop island --steps 32d:1", "at most 31 days")]
    [InlineData("study droop island --steps 1h:NaN", "--steps takes")]
    [InlineData("study droop island --law x", "--law takes")]
    [InlineData("study droop island --report x.txt", ".html")]
    [InlineData("study stability island --law pv", "--law ic")]
    [InlineData("study stability island --stored-kwh 99", "27 kWh")]
    [InlineData("study flow ring --source-v 2000", "below 48 V")]
    [InlineData("study flow island", "'network' section")]
    [InlineData("study flow ring --load-w 1,2", "Give one, or 3")]
    [InlineData("study flow ring --without sorce-1", "source-1")]
    public async Task Bad_input_names_its_remedy(string command, string words)
    {
        var run = await Cli.RunAsync(command.Split(' '));
        Assert.Equal(2, run.Status);
        Assert.Contains(words, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("droop", "island", "battery-1")]
    [InlineData("stability", "island", "name: island")]
    [InlineData("flow", "ring", "name: ring")]
    public async Task A_report_has_charts_and_keeps_names_as_text(string study, string name, string renamed)
    {
        using var scratch = new Scratch();
        var site = scratch.Write("site.yaml", new ReferenceSite(name).Text((renamed, renamed + "<b>")));
        Assert.Equal(0, (await Cli.RunAsync("study", study, site, "--report", scratch["study.html"])).Status);
        var page = File.ReadAllText(scratch["study.html"]);
        Assert.Contains("<polyline", page, StringComparison.Ordinal);
        Assert.Contains("&lt;b&gt;", page, StringComparison.Ordinal);
        Assert.DoesNotMatch("<b>|NaN", page);
    }

    private static double[] Each(JsonElement json, string key) =>
        [.. json.GetProperty("batteries").EnumerateArray().Select(battery => battery.GetProperty(key).GetDouble())];
}
