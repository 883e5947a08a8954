using System.Text.Json;
using EdgeController.Planning.Schedules;
using EdgeController.Reports;
using NodaTime;

namespace EdgeController.Output;

/// <param name="Source">Of load and PV.</param>
internal sealed record PlanOrigin(string Name, string Source, bool IsSynthetic, DateTimeZone Zone);

internal sealed class PlanSummary(Schedule schedule, PlanOrigin origin, TimeSpan solveTime)
{
    private const int MostRows = 200;

    private readonly Problem _problem = schedule.Problem;

    public Report Report =>
        new(
            $"The schedule of {origin.Name}",
            [
                $"Load and PV come from {origin.Source}.{(origin.IsSynthetic ? " They are invented: give --data, or let the service keep a record." : "")}",
                $"It costs {schedule.Cost:0.#####} with wear, against {Schedule.AtRest(_problem).Cost:0.#####} with the battery at rest. The import peaks at {schedule.PeakKw:0.##} kW, and the battery goes from {_problem.SocStart:0 %} to {schedule.Soc[^1]:0 %}.",
                .. _problem.Slots > MostRows
                    ? [$"The table has the first {MostRows} of {_problem.Slots} slots; --json has all."]
                    : Array.Empty<string>(),
            ],
            [
                new(
                    "Slots; a discharging battery and an importing grid are positive",
                    [$"From ({origin.Zone.Id})", "Buy", "Sell", "Load, kW", "PV", "Curtailed", "Battery", "Grid", "SoC, %"],
                    [.. Enumerable.Range(0, Math.Min(MostRows, _problem.Slots)).Select(Row)]
                ),
            ],
            [
                Over("Prices", "a kWh", ("buy", slot => _problem.Rates[slot].Buy), ("sell", slot => _problem.Rates[slot].Sell)),
                Over(
                    "Power",
                    "kW",
                    ("battery", slot => schedule.BatteryKw[slot]),
                    ("grid", slot => schedule.GridKw[slot]),
                    ("load less PV", slot => _problem.Demand[slot].NetKw)
                ),
                Over("State of charge at the end of each slot", "%", ("battery", slot => 100 * schedule.Soc[slot])),
            ]
        );

    /// <summary>The members that <c>plan</c> and the API share.</summary>
    public static void Write(Utf8JsonWriter json, Schedule schedule)
    {
        var problem = schedule.Problem;
        json.WriteNumber("cost", schedule.Cost);
        json.WriteNumber("cost_at_rest", Schedule.AtRest(problem).Cost);
        json.WriteString("start", problem.Start.ToString());
        json.WriteNumber("step_minutes", problem.Step.TotalMinutes);
        json.WriteRounded("peak_kw", schedule.PeakKw, 4);
        json.WriteNumbers("battery_kw", schedule.BatteryKw);
        json.WriteNumbers("curtail_kw", schedule.CurtailKw);
        json.WriteNumbers("grid_kw", schedule.GridKw, digits: 4);
        json.WriteNumbers("soc", schedule.Soc, digits: 5);
        json.WriteNumbers("load_kw", problem.Demand.Select(demand => demand.LoadKw), digits: 4);
        json.WriteNumbers("pv_kw", problem.Demand.Select(demand => demand.PvKw), digits: 4);
        json.WriteNumbers("buy_price", problem.Rates.Select(rates => rates.Buy), digits: 6);
        json.WriteNumbers("sell_price", problem.Rates.Select(rates => rates.Sell), digits: 6);
        json.WriteOptional("infeasible", schedule.Broken, broken =>
        {
            json.WriteNumber("slot", broken.Slot);
            json.WriteString("limit", broken.Limit);
        });
    }

    public void Write(Utf8JsonWriter json)
    {
        Write(json, schedule);
        json.WriteRounded("solve_ms", solveTime.TotalMilliseconds, 2);
        json.WriteString("data", origin.Source);
        json.WriteBoolean("synthetic", origin.IsSynthetic);
    }

    private string[] Row(int slot) =>
        [
            $"{(_problem.Start + slot * _problem.Step).InZone(origin.Zone):MM-dd HH:mm}",
            $"{_problem.Rates[slot].Buy:0.####}",
            $"{_problem.Rates[slot].Sell:0.####}",
            .. new[]
            {
                _problem.Demand[slot].LoadKw,
                _problem.Demand[slot].PvKw,
                schedule.CurtailKw[slot],
                schedule.BatteryKw[slot],
                schedule.GridKw[slot],
            }.Select(kw => $"{Math.Round(kw, 2) + 0.0:0.00}"),
            $"{Math.Abs(100 * schedule.Soc[slot]):0}",
        ];

    private Chart Over(string title, string unit, params (string Name, Func<int, double> At)[] curves) =>
        new(
            title,
            "hours from the start",
            unit,
            [
                .. curves.Select(curve => new Curve(
                    curve.Name,
                    [.. Enumerable.Range(0, _problem.Slots).Select(slot => (slot * _problem.Hours, curve.At(slot)))]
                )),
            ]
        );
}
