using System.Text.Json;
using EdgeController.Planning;
using EdgeController.Planning.Forecasts;
using EdgeController.Simulation.Demand;
using EdgeController.Studies;
using EdgeController.Studies.Bills;
using EdgeController.Studies.Energy;

namespace EdgeController.Tests.Studies;

public class BillStudyTests
{
    [Fact]
    public async Task On_the_solar_home_bench_self_consumption_is_the_published_one_and_planning_beats_it()
    {
        var bills = await BillsAsync(
            Path.Combine(Repository.Root, "hil/studies/solar-home.yaml"),
            "ausgrid_customer12.csv",
            "--load GC --pv GG --unit kW --from 2011-10-04 --days 86 --learn-days 56 --pv-kwh 1337.3231"
        );
        double ADay(string strategy) => bills[strategy].GetProperty("bill").GetDouble() / 30;

        Assert.Equal(0.563307, ADay("self-consumption"), 1e-6);
        Assert.Equal(0.35373, ADay("perfect-foresight"), 1e-3);

        // The figure in the manual, which misses the published MPC's 0.5086.
        Assert.Equal(0.5309, ADay("planned"), 1e-3);
        Assert.Equal(4.754, bills["planned"].GetProperty("end_kwh").GetDouble());
    }

    [Fact]
    public async Task A_measured_year_of_the_rack_is_cheaper_planned_than_by_any_simple_rule()
    {
        var bills = await BillsAsync("rack", "aew_2019_B.csv", "--load Overall_Consumption_Calc_kW --pv Generation_kW --pv-kwh 37914");
        double Cost(string strategy) => bills[strategy].GetProperty("bill").GetDouble() + bills[strategy].GetProperty("wear").GetDouble();
        Assert.All("no-battery self-consumption timetable peak-cutting best-peak-cutting".Split(' '), other =>
            Assert.True(Cost("planned") < 0.95 * Cost(other))
        );
        Assert.True(Cost("perfect-foresight") < Cost("planned"));
    }

    [Fact]
    public void What_comes_later_changes_no_decision()
    {
        var site = House.Site();
        var year = SyntheticYear.For(site, seed: 3);
        double[] Decisions(double laterFactor)
        {
            var load = year.Load with
            {
                Watts = year.Load.Watts[..500].ToArray().Select((watts, i) => i < 400 ? watts : laterFactor * watts).ToArray(),
            };
            var data = new StudyData(year with { Load = load });
            var pilot = new CausalPilot(SiteModel.Of(site.Spec), site.Planning!, new Feeds(), data);
            YearStudy.Run(site, data, pilot);
            return pilot.BatteryKw;
        }

        var (one, other) = (Decisions(1), Decisions(3));
        Assert.Equal(one[..400], other[..400]);
        Assert.NotEqual(one[400..], other[400..]);
    }

    [Fact]
    public async Task A_rack_is_sized_from_the_load_above_a_cut_and_from_levelling()
    {
        // 20 kW, and 44 kW from 10:00 to 12:00: the day's mean is 22 kW.
        using var scratch = new Scratch();
        var rows = Enumerable
            .Range(0, 7 * 96)
            .Select(i => $"{new DateTime(2021, 7, 5).AddMinutes(15 * i):s},{(i % 96 is >= 40 and < 48 ? 44 : 20)}\n");
        var data = scratch.Write("load.csv", "time,load_kw\n" + string.Concat(rows));

        var result = await Cli.RunAsync([
            "study",
            "size",
            "rack",
            "--data",
            data,
            .. "--load load_kw --cut-kw 34 --pcs-cost 1000 --battery-cost 2000 --json".Split(' '),
        ]);

        var sizes = result.Json.GetProperty("candidates").EnumerateArray().ToList();
        double Of(int size, string key) => sizes[size].GetProperty(key).GetDouble();
        Assert.Equal((10, 25, 60_000), (Of(0, "pcs_kw"), Of(0, "battery_kwh"), Of(0, "investment")));
        Assert.Equal((22, 22, 55), (Of(1, "cut_kw"), Of(1, "pcs_kw"), Of(1, "battery_kwh")));
        Assert.InRange(Of(0, "saving_per_year"), 12 * 9 * 8320, 4e6);
        Assert.Equal(7.7217 * Of(0, "saving_per_year") - 60_000, Of(0, "net_present_value"), 200.0);
    }

    [Theory]
    [InlineData(24, "0.3", "hide when load and sun meet")]
    [InlineData(1, "{file: short.csv, column: price}", "short.csv: There is no price")]
    [InlineData(1, "{file: long.csv, column: price}\nsell: {file: short.csv, column: price}", "short.csv: There is no price")]
    public async Task Sizing_a_rack_refuses_data_that_cannot_carry_it(int stepHours, string buy, string words)
    {
        using var scratch = new Scratch();
        string Write(string name, string column, int rows, int hours) =>
            scratch.Write(
                name,
                $"time,{column}\n"
                    + string.Concat(
                        Enumerable.Range(0, rows).Select(i => $"{new DateTime(2021, 7, 5).AddHours(hours * i):s}Z,{20 + i % 7}\n")
                    )
            );
        Write("short.csv", "price", 5, 1);
        Write("long.csv", "price", 100, 1);
        var (data, tariff) = (Write("load.csv", "load_kw", 48, stepHours), scratch.Write("tariff.yaml", $"version: 1\nbuy: {buy}\n"));

        var result = await Cli.RunAsync("study", "size", "rack", "--data", data, "--load", "load_kw", "--tariff", tariff);

        Assert.Equal(2, result.Status);
        Assert.Contains(words, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_rack_is_planned_within_its_sink_ratings()
    {
        using var scratch = new Scratch();
        var site = scratch.Write(
            "site.yaml",
            ReferenceSite.Rack.Text(("    rating_w: 12500", "    sink_rating_w: 500\n    rating_w: 12500"))
        );
        var plan = await Cli.RunAsync("plan", site, "--state", scratch["state"], "--soc-percent", "30", "--json");
        Assert.Equal(-2, plan.Json.GetProperty("battery_kw").EnumerateArray().Min(kw => kw.GetDouble()), 0.01);
    }

    private static async Task<Dictionary<string, JsonElement>> BillsAsync(string site, string file, string flags)
    {
        var result = await Cli.RunAsync([
            "study",
            "year",
            site,
            "--dispatch",
            "planned",
            "--json",
            "--data",
            Repository.Reference("data/" + file),
            .. flags.Split(' '),
        ]);
        return result.Json.GetProperty("bills").EnumerateArray().ToDictionary(bill => bill.GetProperty("strategy").GetString()!);
    }
}
