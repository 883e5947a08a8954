using EdgeController.Reports;
using EdgeController.Simulation.Faults;
using EdgeController.Simulation.Plant;
using EdgeController.Text;

namespace EdgeController.Simulation.Scenarios;

/// <summary>Every signal over the last minutes of a run, and the controller's log.</summary>
public sealed class Trace
{
    private const int MostRows = 3000;
    private const int LogLines = 40;

    private readonly Signal[] _signals;
    private readonly IGateway _gateway;
    private readonly Queue<(TimeSpan At, double[] Values)> _rows = [];

    internal Trace(Signal[] signals, IGateway gateway) => (_signals, _gateway) = (signals, gateway);

    public IEnumerable<string> CsvLines =>
        _rows
            .Select(row =>
                $"{row.At.TotalSeconds:0.000},{string.Join(',', _signals.Zip(row.Values, (signal, value) => signal.Show(value)))}"
            )
            .Prepend($"time_s,{string.Join(',', _signals.Select(signal => UserText.CsvCell(signal.Name)))}");

    public Report ReportOf(ScenarioResult result) =>
        new(
            result.Scenario.Name,
            [
                .. result.Failures.Select(failure => $"Failed {failure}."),
                $"The plant of {result.Scenario.Site.Name} is simulated, so every figure is synthetic.",
            ],
            [
                new(
                    "The controller's log",
                    ["s", "Line"],
                    [
                        .. _gateway
                            .Log.TakeLast(LogLines)
                            .Select(entry => new[] { $"{entry.At.TotalSeconds:0.0}", UserText.Printable(entry.Line) }),
                    ],
                    TextColumns: 2
                ),
            ],
            [
                ChartOf("Bus voltage", "V", name => name == "bus_v"),
                ChartOf("The site", "W", name => name is "load_w" or "pv_w" or "grid_w" or "battery_w"),
                ChartOf("Converters", "W", name => name.EndsWith(".power_w", StringComparison.Ordinal)),
                ChartOf("Batteries, positive when discharging", "A", name => name.EndsWith(".current_a", StringComparison.Ordinal)),
            ]
        );

    internal void Sample(SitePlant plant)
    {
        _rows.Enqueue((plant.Now, Array.ConvertAll(_signals, signal => signal.Read(plant, _gateway))));
        if (_rows.Count > MostRows)
            _rows.Dequeue();
    }

    private Chart ChartOf(string title, string unit, Func<string, bool> shows) =>
        new(
            title,
            "s",
            unit,
            [
                .. _signals
                    .Index()
                    .Where(signal => shows(signal.Item.Name))
                    .Select(signal => new Curve(
                        signal.Item.Name,
                        [.. _rows.Select(row => (row.At.TotalSeconds, row.Values[signal.Index]))]
                    )),
            ]
        );
}
