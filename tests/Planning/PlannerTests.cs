using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;
using EdgeController.Planning.Forecasts;
using EdgeController.Planning.Schedules;
using EdgeController.Planning.Tariffs;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Tests.Planning;

public sealed class PlannerTests : IDisposable
{
    private const string Small = """
        {
          "step_minutes": 60,
          "load_kw": [1, 1, 5, 1],
          "buy_price": [1, 1, 3, 1],
          "battery": {"capacity_kwh": 4, "soc_start": 0, "max_charge_kw": 2, "max_discharge_kw": 3},
          "grid": {"max_import_kw": 10}
        }
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("solar-home", 48.742, 10.61178)]
    [InlineData("rack-summer", 68_371.92, 22_461.79)]
    [InlineData("house-spike", 28.57112, 17.47517)]
    [InlineData("house-negative", -0.01225, -0.076797)]
    [InlineData("house-feed-in", -1.58385, -1.792915)]
    public async Task Each_published_problem_keeps_its_limits_and_scores_99_percent(string name, double atRest, double optimum)
    {
        var path = Repository.Reference($"plans/{name}.json");
        var (joint, staged) = (
            await Cli.RunAsync("plan", path, "--json"),
            await Cli.RunAsync("plan", path, "--json", "--method", "two-stage")
        );
        var problem = JsonElement.Parse(File.ReadAllText(path));

        Assert.Equal((0, 0), (joint.Status, staged.Status));
        Assert.Equal(atRest, joint.Json.GetProperty("cost_at_rest").GetDouble(), 2e-4 * Math.Abs(atRest));
        Assert.InRange((atRest - Audit(problem, joint.Json)) / (atRest - optimum), 0.99, 1.0001);

        // Levelling first pays only where the peak is billed.
        Assert.InRange((atRest - Audit(problem, staged.Json)) / (atRest - optimum), name == "rack-summer" ? 0.99 : -1, 1.0001);
    }

    [Fact]
    public void The_mixed_integer_model_finds_a_published_optimum() =>
        Assert.Equal(
            17.47517,
            MixedInteger.Optimum(ProblemReader.Read(TextFile.Read(Repository.Reference("plans/house-spike.json"), 1)))!.Value,
            1e-3
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void On_random_problems_it_agrees_with_the_mixed_integer_model(bool hasBurstRule)
    {
        var (feasible, infeasible) = (0, 0);
        Property.Holds(
            Gen.Int,
            seed =>
            {
                var problem = RandomProblem(new Random(seed), hasBurstRule);
                var (schedule, optimum) = (new Planner().Solve(problem), MixedInteger.Optimum(problem));
                Assert.Null(schedule.Flaw());
                Assert.Equal(optimum is null, schedule.Broken is not null);
                (feasible, infeasible) = optimum is null ? (feasible, infeasible + 1) : (feasible + 1, infeasible);
                if (optimum is { } least)
                    Assert.InRange(schedule.Cost, least - 1e-4, least + 0.01 * Math.Abs(Schedule.AtRest(problem).Cost - least) + 1e-3);
            },
            count: 60
        );
        Assert.True(feasible > 30 && infeasible > 2, $"{feasible} and {infeasible}");
    }

    [Fact]
    public void Whatever_the_problem_the_schedule_is_fit_for_use() =>
        Property.Holds(
            Gen.Int,
            seed =>
            {
                var random = new Random(seed);
                var problem = RandomProblem(random, hasBurstRule: seed % 2 == 0);
                problem = problem with
                {
                    Demand = Array.ConvertAll(problem.Demand, demand =>
                        demand with
                        {
                            OtherKw = seed % 3 == 0 ? 4 * random.NextDouble() - 1 : 0,
                        }
                    ),
                    Grid = problem.Grid with { Loss = seed % 3 == 0 ? problem.Battery.Loss : LossLine.None },
                    SocStart = random.GetItems([problem.Battery.SocMin, problem.Battery.SocMax, problem.SocStart], 1)[0],
                };
                Assert.Null(new Planner(random.Next(2, 60)).Solve(problem).Flaw());
                Assert.Null(new Planner(random.Next(2, 60)).SolveInTwoStages(problem).Flaw());
            },
            count: 1500
        );

    [Theory]
    [InlineData("\"max_import_kw\": 10", "\"max_import_kw\": 1.5", 2, "max_import_kw", "would have to give 3.5 kW")]
    [InlineData("\"max_import_kw\": 10", "\"max_import_kw\": 2.2", 2, "max_import_kw", "0.4 kWh below")]
    [InlineData("\"max_charge_kw\": 2", "\"max_charge_kw\": 0.5, \"soc_end_min\": 1", 3, "soc_end_min", "0.5 at most")]
    public async Task An_infeasible_problem_names_its_slot_and_limit(string old, string changed, int slot, string limit, string words)
    {
        var result = await Cli.RunAsync("plan", _scratch.Write("p.json", Small.Replace(old, changed, StringComparison.Ordinal)), "--json");
        var broken = result.Json.GetProperty("infeasible");
        Assert.Equal((1, slot, limit), (result.Status, broken.GetProperty("slot").GetInt32(), broken.GetProperty("limit").GetString()));
        Assert.Contains(words, result.Error, StringComparison.Ordinal);
        Assert.Equal(limit == "soc_end_min" ? 5.5 : 7.0 / 3, result.Json.GetProperty("peak_kw").GetDouble(), 1e-3);
    }

    [Theory]
    [InlineData("[1, 1, 3, 1]", "[1, 1, 3]", ":4: buy_price has 3 values")]
    [InlineData("[1, 1, 3, 1]", "[1, null, 3, 1]", ":4: buy_price has an empty value")]
    [InlineData("\"soc_start\": 0", "\"soc_start\": 50", ":5: battery.soc_start: '50' is out of range")]
    [InlineData("\"soc_start\": 0", "\"soc_start\": 0, \"charge_loss_kw\": [[1, 0], [2, 0]]", "does not run from 0 to 2 kW")]
    [InlineData("max_import_kw", "max_import_w", "Did you mean 'max_import_kw'")]
    public async Task A_bad_problem_names_line_and_remedy(string old, string changed, string words)
    {
        var result = await Cli.RunAsync("plan", _scratch.Write("p.json", Small.Replace(old, changed, StringComparison.Ordinal)));
        Assert.Equal(2, result.Status);
        Assert.Contains(words, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_problem_may_be_on_one_line_or_indented_with_tabs()
    {
        foreach (var text in new[] { JsonNode.Parse(Small)!.ToJsonString(), Small.Replace("  ", "\t", StringComparison.Ordinal) })
        {
            Assert.Equal(
                12,
                (await Cli.RunAsync("plan", _scratch.Write("p.json", text), "--json")).Json.GetProperty("cost").GetDouble(),
                1e-3
            );
        }
    }

    /// <summary>Reckons a printed plan by the definition of the problem, with none of the planner's code.</summary>
    private static double Audit(JsonElement problem, JsonElement plan)
    {
        static double[] List(JsonElement parent, string key) =>
            [.. parent.GetProperty(key).EnumerateArray().Select(item => item.GetDouble())];
        double Battery(string key) => problem.GetProperty("battery").GetProperty(key).GetDouble();
        double Grid(string key) => problem.GetProperty("grid").GetProperty(key).GetDouble();
        double Loss(double kw)
        {
            var curve = problem.GetProperty("battery").GetProperty(kw > 0 ? "discharge_loss_kw" : "charge_loss_kw").EnumerateArray();
            var points = curve.Select(point => (Kw: point[0].GetDouble(), Loss: point[1].GetDouble())).ToList();
            var (low, high) = points.Zip(points.Skip(1)).First(piece => Math.Abs(kw) <= piece.Second.Kw + 1e-9);
            return kw == 0 ? 0 : low.Loss + (high.Loss - low.Loss) * (Math.Abs(kw) - low.Kw) / (high.Kw - low.Kw);
        }

        var (load, pv, buy, sell) = (
            List(problem, "load_kw"),
            List(problem, "pv_kw"),
            List(problem, "buy_price"),
            List(problem, "sell_price")
        );
        var (battery, curtail, hours) = (
            List(plan, "battery_kw"),
            List(plan, "curtail_kw"),
            problem.GetProperty("step_minutes").GetDouble() / 60
        );
        var (soc, cost, peak) = (Battery("soc_start"), 0.0, 0.0);
        for (var i = 0; i < load.Length; i++)
        {
            var grid = load[i] - pv[i] + curtail[i] - battery[i];
            soc -= (battery[i] + Loss(battery[i])) * hours / Battery("capacity_kwh");
            Assert.InRange(battery[i], -Battery("max_charge_kw"), Battery("max_discharge_kw"));
            Assert.InRange(curtail[i], 0, pv[i]);
            Assert.InRange(grid, -Grid("max_export_kw") - 1e-8, Grid("max_import_kw") + 1e-8);
            Assert.InRange(soc, Battery("soc_min") - 1e-8, Battery("soc_max") + 1e-8);
            (cost, peak) = (
                cost + hours * (grid * (grid > 0 ? buy[i] : sell[i]) + Battery("wear_per_kwh") * Math.Max(0, battery[i])),
                Math.Max(peak, grid)
            );
        }

        Assert.True(soc >= Battery("soc_end_min") - 1e-8);
        cost += Grid("demand_charge_per_kw") * Math.Max(0, peak - Grid("peak_so_far_kw"));
        Assert.Equal(cost, plan.GetProperty("cost").GetDouble(), 1e-6);
        return cost;
    }

    private static Problem RandomProblem(Random random, bool hasBurstRule)
    {
        double Any(double least, double most) => double.Lerp(least, most, random.NextDouble());
        double Sometimes(double value) => random.Next(2) * value;
        LossPoint[] Curve(double mostKw) => [new(0, Any(0, 0.05)), new(mostKw / 3, Any(0.05, 0.2)), new(mostKw, Any(0.2, 0.4))];
        var (chargeKw, dischargeKw, slots, lowestPrice) = (Any(2, 6), Any(2, 6), random.Next(4, 17), Sometimes(-0.1));
        var battery = new Storage(
            Any(2, 10),
            Any(0, 0.2),
            Any(0.8, 1),
            chargeKw,
            dischargeKw,
            new LossLine(Curve(dischargeKw), Curve(chargeKw))
        )
        {
            WearPerKwh = Sometimes(0.03),
            ContinuousKw = hasBurstRule ? dischargeKw / 3 : double.MaxValue,
            BurstTime = Minutes(25),
        };
        return new Problem(
            default,
            Duration.FromMinutes(hasBurstRule ? 15 : 15 * random.Next(1, 5)),
            [.. Enumerable.Range(0, slots).Select(_ => new Demand(Any(0, 5), Sometimes(Any(0, 6))))],
            [.. Enumerable.Range(0, slots).Select(_ => new Rates(Any(lowestPrice, 0.5), Any(lowestPrice, 0.15)))],
            battery,
            new Connection(Any(1.5, 8), Sometimes(Any(0, 6)), Sometimes(Any(0, 1)), Any(0, 3))
        )
        {
            SocStart = Any(0.2, 0.8),
            SocEndMin = Sometimes(Any(0.2, 0.8)),
        };
    }
}
