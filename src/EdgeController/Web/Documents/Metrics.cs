using System.Globalization;
using System.Text;
using EdgeController.Control.Supervision;
using EdgeController.Hosting;
using EdgeController.Runtime.Monitoring;
using EdgeController.Text.Yaml;

namespace EdgeController.Web.Documents;

/// <summary>Prometheus's text format, in base units. What is not measured is left out, so that it goes stale there too.</summary>
internal sealed class Metrics
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    private const double JoulesPerKwh = 3.6e6;

    private readonly StringBuilder _text = new();

    public static string Of(SiteView view, ServiceLink service)
    {
        var metrics = new Metrics();
        metrics.Add("info", "The site and the release.", [($"{Label("site", view.Site.Name)},{Label("version", ServiceLink.Version)}", 1)]);
        metrics.AddCycle(view, service);
        metrics.Add(
            "alarms",
            "Alarms that stand.",
            Enum.GetValues<Severity>().Select(s => (Label("severity", Field.Word(s)), (double?)view.Alarms.Count(a => a.Severity == s)))
        );
        if (service.IsHealthy)
            metrics.AddSite(view);
        return metrics._text.ToString();
    }

    private static string Label(string name, string value) =>
        $"{name}=\"{value.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal).Replace("\n", @"\n", StringComparison.Ordinal)}\"";

    private void AddCycle(SiteView view, ServiceLink service)
    {
        var lateness = view.Cycle.Lateness;
        Add("healthy", "1 while the cycle advances.", service.IsHealthy ? 1 : 0);
        Add("cycles_total", "Cycles since the start.", view.Snapshot.Cycles);
        Add("cycle_overruns_total", "Deadlines that were missed and skipped.", view.Snapshot.Overruns);
        Add(
            "cycle_lateness_seconds",
            "From deadline to waking, since the start.",
            [
                (Label("rank", "p50"), lateness.P50Us / 1e6),
                (Label("rank", "p99"), lateness.P99Us / 1e6),
                (Label("rank", "max"), lateness.MaxUs / 1e6),
            ]
        );
        Add(
            "bus_transactions_total",
            "Answered requests, or CAN frames.",
            view.Cycle.Transactions.Select(bus => (Label("endpoint", bus.Endpoint.ToString()), (double?)bus.Count))
        );
        Add("gc_collections_total", "Garbage collections.", GC.CollectionCount(0));
        Add("gc_pause_seconds_total", "Time for which they stopped every thread.", GC.GetTotalPauseDuration().TotalSeconds);
        Add("gc_longest_pause_seconds", "The longest of those that were seen.", service.LongestPause.TotalSeconds);
        Add("resident_memory_bytes", "Of the process.", Environment.WorkingSet);
    }

    private void AddSite(SiteView view)
    {
        var (site, status, flows) = (view.Site.Spec, view.Snapshot.Control, view.Flows);
        var converters = site.Converters.Select(spec => Label("converter", spec.Name)).Zip(view.Snapshot.Converters).ToList();
        var batteries = site.Batteries.Select(spec => Label("battery", spec.Name)).Zip(view.Snapshot.Batteries).ToList();
        Add(
            "state",
            "1 for the present state.",
            Enum.GetValues<SiteState>().Select(state => (Label("state", Field.Word(state)), (double?)(state == status.State ? 1 : 0)))
        );
        Add(
            "power_watts",
            "Sources are positive when they feed, and the load when it takes.",
            [
                (Label("flow", "load"), flows.LoadW),
                (Label("flow", "pv"), flows.PvW),
                (Label("flow", "grid"), flows.GridW),
                (Label("flow", "battery"), flows.BatteryW),
            ]
        );
        Add(
            "energy_joules_total",
            "Since the history began.",
            Enum.GetValues<Counter>()
                .Where(c => c != Counter.Saved)
                .Select(c => (Label("flow", Field.Word(c)), JoulesPerKwh * view.Energy(c)))
        );
        Add("saved_joules", "Against the plain strategy, by the loss models.", JoulesPerKwh * view.Energy(Counter.Saved));
        Add("bus_volts", "Of the DC bus or link.", status.BusV);
        Add(
            "device_up",
            "1 while it is heard.",
            view.Snapshot.Devices.Select(device => (Label("device", device.Spec.Name), (double?)(device.IsHeard ? 1 : 0)))
        );
        Add("converter_power_watts", "Positive into the bus.", converters.Select(c => (c.First, c.Second.PowerW)));
        Add("converter_temperature_celsius", "Its hottest thermometer.", converters.Select(c => (c.First, c.Second.TemperatureC)));
        Add(
            "converter_operating_seconds_total",
            "Time spent running.",
            converters.Select(c => (c.First, (double?)c.Second.Service.OperatingTime.TotalSeconds))
        );
        Add("converter_starts_total", "Starts.", converters.Select(c => (c.First, (double?)c.Second.Service.Starts)));
        Add("battery_charge_ratio", "State of charge.", batteries.Select(b => (b.First, b.Second.Soc)));
        Add("battery_current_amperes", "Positive when discharging.", batteries.Select(b => (b.First, b.Second.CurrentA)));
        Add("battery_charge_limit_amperes", "What it may take.", batteries.Select(b => (b.First, b.Second.ChargeLimitA)));
        Add("battery_discharge_limit_amperes", "What it may give.", batteries.Select(b => (b.First, b.Second.DischargeLimitA)));
    }

    private void Add(string name, string help, double? value) => Add(name, help, [("", value)]);

    private void Add(string name, string help, IEnumerable<(string Labels, double? Value)> samples)
    {
        var type = name.EndsWith("_total", StringComparison.Ordinal) ? "counter" : "gauge";
        _text.Append(CultureInfo.InvariantCulture, $"# HELP edgectl_{name} {help}\n# TYPE edgectl_{name} {type}\n");
        foreach (var (labels, value) in samples.Where(sample => sample.Value is not null))
            _text.Append(CultureInfo.InvariantCulture, $"edgectl_{name}{(labels == "" ? "" : $"{{{labels}}}")} {value}\n");
    }
}
