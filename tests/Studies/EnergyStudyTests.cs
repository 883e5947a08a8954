using System.Text.Json;
using EdgeController.Simulation.Demand;
using EdgeController.Studies;
using EdgeController.Studies.Energy;

namespace EdgeController.Tests.Studies;

/// <summary>The expected figures come from an independent implementation of the same methods.</summary>
public class EnergyStudyTests
{
    private static string[] MeasuredYear =>
        [
            "--data",
            Repository.Reference("data/opsd_residential3_15min.csv"),
            .. "--load load --pv pv --unit kWh --days 365 --load-kwh 6354 --pv-kwh 3113 --json".Split(' '),
        ];

    [Theory]
    [InlineData("--chi 0", 508.1, 315.5, 80.9, 18.2, 93.4, 4123.7, 377.2)]
    [InlineData("--chi 0 --fuse 10", 427.2, 234.6, 80.9, 18.2, 93.4, 4047.9, 382.4)]
    [InlineData("--chi 0 --fuse 20", 563.2, 370.7, 80.9, 18.2, 93.4, 4175.3, 373.7)]
    [InlineData("--chi 0.15", 347.7, 155.1, 80.9, 18.2, 93.4, 3971.9, 385.9)]
    [InlineData("--chi 0.5", 401.3, 208.8, 80.9, 18.2, 93.4, 4023.7, 384.0)]
    [InlineData("--chi 0 --dispatch dual-objective --beta 0.05", 481.5, 243.2, 125.9, 19.0, 93.4, 4016.1, 296.2)]
    [InlineData("--chi 0 --beta 0.2", 544.6, 165.9, 231.7, 53.6, 93.4, 4062.8, 280.5)]
    [InlineData("--chi 0.2 --beta 0.03", 349.0, 156.1, 81.6, 17.9, 93.4, 3979.3, 392.0)]
    public async Task The_measured_house_gives_the_reference_year(string flags, params double[] expectedKwh)
    {
        var json = (await Cli.RunAsync(["study", "year", "house", .. MeasuredYear, .. flags.Split(' ')])).Json;
        double[] actualKwh =
        [
            .. json.GetProperty("loss_kwh").EnumerateObject().Select(part => part.Value.GetDouble()),
            Number(json, "import_kwh"),
            Number(json, "export_kwh"),
        ];
        Assert.Equal(expectedKwh, actualKwh, (a, b) =>
            Math.Abs(b / a - 1) < (flags.Contains("beta", StringComparison.Ordinal) ? 0.03 : 0.02)
        );
    }

    [Theory]
    [InlineData("house", "phases: 3", "phases: 3\n  export_limit_w: 200")]
    [InlineData("house", "rating_w: 9422", "rating_w: 1400\n    standby_w: 3")]
    [InlineData("house", "self-consumption    #", "dual-objective #")]
    [InlineData("house", "master-slave         #", "optimal #")]
    [InlineData("house-48v", "master-slave", "equal")]
    [InlineData("rack", "peak_w: 50000", "peak_w: 40000")]
    [InlineData("rack", "dispatch: peak-cutting", "dispatch: timetable")]
    public void The_account_closes_and_the_battery_stays_whole(string name, string old, string replacement)
    {
        var site = new ReferenceSite(name).Site((old, replacement));
        var study = new YearStudy(site, new StudyData(SyntheticYear.For(site, seed: 3)), 12);
        Assert.All(new[] { study.Account, study.Plain, study.Ac }.OfType<EnergyAccount>(), account =>
        {
            Assert.Equal(0, account.ImbalanceKwh, 0.001);
            Assert.InRange(
                site.Simulation.StartSocs["storage"] + 1000 * account.StoredKwh / site.Spec.Battery!.Model.CapacityWh,
                -1e-6,
                1 + 1e-6
            );
            Assert.True(account.FullCycles > 10);
        });
    }

    [Fact]
    public void A_steady_load_gives_the_hand_calculation_for_dc_and_for_ac()
    {
        var site = House.Site(House.Soc(15));
        var day = DemandProfile.Constant(200, 0);
        var study = new YearStudy(site, new StudyData(day), 12);
        Assert.Equal(
            [10.1, 42.8, 200 / 0.97 - 200],
            new[] { study.Account, study.Plain!, study.Ac! }.Select(account => account.LossKwh.Total * 1000 / 24),
            (a, b) => Math.Abs(a - b) < 0.06
        );
        Assert.Equal(new ConverterUse("grid-aux", 24, 24, 1), study.Account.Converters[1]);
    }

    [Fact]
    public async Task A_racks_modules_get_equal_hours()
    {
        double[] hours =
        [
            .. (await Cli.RunAsync("study", "year", "rack", "--json"))
                .Json.GetProperty("module_hours")
                .EnumerateArray()
                .Select(entry => entry.GetDouble()),
        ];
        Assert.Equal(4, hours.Length);
        Assert.InRange(hours.Max() / hours.Min(), 1, 1.01);
    }

    [Fact]
    public void Fade_and_present_value_are_the_papers()
    {
        Assert.Equal([1.158, 4.129], [YearStudy.FadePercentAfter(100), YearStudy.FadePercentAfter(1000)], (a, b) =>
            Math.Abs(a - b) < 0.001
        );
        Assert.Equal(7.7217, new Economy().PresentValueFactor, 0.0001);
        Assert.Equal(753, new Economy().PresentValueFactor * new Economy().DegradationCost(5, 7.5), 0.5);
    }

    [Fact]
    public async Task A_bill_is_bought_less_sold_and_break_even_is_the_lead_over_ac()
    {
        var json = (await Cli.RunAsync(["study", "cost", "house", .. MeasuredYear, "--buy", "0.3", "--sell", "0.1"])).Json;
        Assert.Equal(0.3 * 3971.9 - 0.1 * 385.9, Number(json, "bill"), 3.0);
        Assert.Equal(
            7.7217 * (Number(json, "bill") + Number(json, "capacity_fade_percent") / 100 * 7.5 * 260),
            Number(json, "lifetime_cost"),
            0.2
        );
        Assert.Equal(Number(json.GetProperty("ac"), "lifetime_cost") - Number(json, "lifetime_cost"), Number(json, "break_even"), 0.02);
        Assert.Contains(json.GetProperty("break_evens").EnumerateArray(), cell =>
            (Number(cell, "buy"), Number(cell, "discount"), Number(cell, "break_even")) == (0.3, 0.05, Number(json, "break_even"))
        );
    }

    [Fact]
    public async Task Load_that_is_not_served_and_data_without_hours_are_named()
    {
        Assert.Contains(
            "could not be served",
            (await Cli.RunAsync("study", "cost", "house", "--fuse", "1")).Output,
            StringComparison.Ordinal
        );
        using var scratch = new Scratch();
        string[] daily = ["--data", scratch.Write("daily.csv", "day,load_kwh\n2020-01-01,9\n2020-01-02,7\n"), "--load", "load_kwh"];
        Assert.Contains("hourly or finer", (await Cli.RunAsync(["study", "year", "house", .. daily])).Error, StringComparison.Ordinal);
        Assert.Equal(8, Number((await Cli.RunAsync(["study", "size", "--sun-hours", "4", "--json", .. daily])).Json, "daily_kwh"));
    }

    [Fact]
    public async Task The_sweeps_best_is_what_its_site_file_lines_give()
    {
        var sweep = (await Cli.RunAsync(["study", "sweep", "house", .. MeasuredYear])).Json;
        var (best, lines) = (
            sweep.GetProperty("best"),
            sweep.GetProperty("site_file_lines").EnumerateArray().Select(line => line.GetString())
        );
        Assert.Equal(980, sweep.GetProperty("cases").EnumerateArray().Count(entry => Number(entry, "beta") > 0));
        Assert.InRange(Number(best, "chi"), 0.1, 0.2);

        var edit = new EdgeController.Text.Yaml.YamlEdit(House.Site().File);
        var findings = new EdgeController.Text.Findings();
        EdgeController.Text.Yaml.YamlDocument.Read<object>(
            new("lines", "version: 1\nlines:\n  " + string.Join("\n  ", lines)),
            1,
            findings,
            root =>
            {
                edit.Merge(root["lines"]);
                return null;
            }
        );
        using var scratch = new Scratch();
        var year = (await Cli.RunAsync(["study", "year", scratch.Write("site.yaml", edit.ToFile().Content), .. MeasuredYear])).Json;
        Assert.Equal(Number(best, "loss_kwh"), Number(year.GetProperty("loss_kwh"), "total"), 0.1);

        var savings = sweep
            .GetProperty("by_standby_w")
            .EnumerateArray()
            .Select(point => Number(point, "plain_loss_kwh") - Number(point.GetProperty("loss_kwh"), "total"))
            .ToList();
        Assert.Equal(savings.OrderDescending(), savings);
    }

    [Theory]
    [InlineData("year house")]
    [InlineData("year rack")]
    [InlineData("cost house-48v")]
    [InlineData("cost rack")]
    [InlineData("voltage")]
    [InlineData("size --sun-hours 3")]
    public async Task Without_data_each_study_says_so_and_writes_its_charts(string command)
    {
        using var scratch = new Scratch();
        var run = await Cli.RunAsync(["study", .. command.Split(' '), "--report", scratch["study.html"]]);
        Assert.Contains("It is invented", run.Output, StringComparison.Ordinal);
        Assert.Matches("(?s)It is invented.*<svg", File.ReadAllText(scratch["study.html"]));
        Assert.DoesNotMatch("NaN|Infinity", File.ReadAllText(scratch["study.html"]));
    }

    private static double Number(JsonElement json, string key) => json.GetProperty(key).GetDouble();
}
