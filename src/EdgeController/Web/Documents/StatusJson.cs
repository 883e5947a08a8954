using System.Text.Json;
using EdgeController.Control;
using EdgeController.Control.Equipment;
using EdgeController.Hosting;
using EdgeController.Output;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.Operators;
using EdgeController.Text.Yaml;
using NodaTime;

namespace EdgeController.Web.Documents;

/// <summary><c>/api/v1/status</c>. What is stale or unknown is null, never its last value.</summary>
internal static class StatusJson
{
    public static string Time(Instant time) => Instant.FromUnixTimeSeconds(time.ToUnixTimeSeconds()).ToString();

    public static void Write(Utf8JsonWriter json, SiteView view, ServiceLink service)
    {
        var (site, status) = (view.Site.Spec, view.Snapshot.Control);
        json.WriteString("site", view.Site.Name);
        json.WriteString("version", ServiceLink.Version);
        json.WriteString("zone", view.Site.Zone.Id);
        json.WriteString("simulation", service.Simulation);
        json.WriteBoolean("observing", service.IsObserving);
        json.WriteBoolean("healthy", service.IsHealthy);
        WriteSummary(json, view);
        json.WriteStrings("strategies", StandingOrders.StrategiesOf(view.Site));
        json.WriteRounded("setpoint_left_s", view.SetpointLeft?.TotalSeconds, 0);
        json.WriteString("topology", Field.Word(site.Topology));
        json.WriteObjects("branches", Branch.Of(view), branch => branch.Write(json));
        json.WriteObjects("converters", site.Converters.Zip(view.Snapshot.Converters).Index(), entry =>
            WriteConverter(json, entry.Item.First, entry.Item.Second, status.Orders.LocksOut(entry.Index))
        );
        json.WriteObjects("batteries", site.Batteries.Zip(view.Snapshot.Batteries), battery =>
            WriteBattery(json, battery.First, battery.Second, view)
        );
        json.WriteObjects("alarms", view.Alarms, alarm => Write(json, alarm));
        json.WriteObjects("buses", view.Cycle.Transactions, bus =>
        {
            json.WriteString("endpoint", bus.Endpoint.ToString());
            json.WriteNumber("transactions", bus.Count);
            json.WriteObjects("devices", view.Snapshot.Devices.Where(device => device.Spec.Endpoint == bus.Endpoint), device =>
            {
                json.WriteString("name", device.Spec.Name);
                json.WriteBoolean("heard", device.IsHeard);
            });
        });
        json.WriteObject("cycle", () => WriteCycle(json, view, service));
    }

    /// <summary>The part that MQTT sends too.</summary>
    public static void WriteSummary(Utf8JsonWriter json, SiteView view)
    {
        var status = view.Snapshot.Control;
        json.WriteString("time", Time(view.Time));
        json.WriteString("state", Field.Word(status.State));
        json.WriteString("reason", Explanations.Of(status));
        json.WriteString("strategy", StandingOrders.StrategyOf(view.Site.Spec, status.Orders));
        json.WriteBoolean("stopped", status.Orders.IsHalted);
        json.WriteRounded("setpoint_w", status.Orders.SetpointW, 0);
        json.WriteRounded("load_w", view.Flows.LoadW, 0);
        json.WriteRounded("pv_w", view.Flows.PvW, 0);
        json.WriteRounded("grid_w", view.Flows.GridW, 0);
        json.WriteRounded("battery_w", view.Flows.BatteryW, 0);
        json.WriteRounded("bus_v", status.BusV, 1);
        json.WriteRounded("soc_percent", 100 * status.Soc, 1);
        json.WriteNumber("alarm_count", view.Alarms.Count);
        json.WriteObject("energy_kwh", () =>
            Array.ForEach(Enum.GetValues<Counter>(), counter => json.WriteRounded(Field.Word(counter), view.Energy(counter), 3))
        );
    }

    public static void Write(Utf8JsonWriter json, Alarm alarm)
    {
        json.WriteString("code", alarm.Code);
        json.WriteString("subject", alarm.Subject);
        json.WriteString("severity", Field.Word(alarm.Severity));
        json.WriteString("cause", alarm.Cause);
        json.WriteString("remedy", alarm.Remedy);
        json.WriteString("since", Time(alarm.Since));
    }

    private static void WriteConverter(Utf8JsonWriter json, ConverterSpec spec, ConverterStatus status, bool isLockedOut)
    {
        json.WriteString("name", spec.Name);
        json.WriteString("role", Field.Word(spec.Role));
        json.WriteString("duty", Field.Word(status.Duty));
        json.WriteString("state", status.State is { } state ? Field.Word(state) : null);
        json.WriteString("mode", status.Mode is { } mode ? Field.Word(mode) : null);
        json.WriteString("health", Field.Word(status.Health));
        json.WriteBoolean("locked_out", isLockedOut || spec.IsLockedOut);
        json.WriteRounded("power_w", status.PowerW, 0);
        json.WriteNumber("rating_w", spec.RatingW);
        json.WriteRounded("temperature_c", status.TemperatureC, 1);
        json.WriteRounded("operating_hours", status.Service.OperatingTime.TotalHours, 2);
        json.WriteNumber("starts", status.Service.Starts);
    }

    private static void WriteBattery(Utf8JsonWriter json, BatterySpec spec, BatteryStatus status, SiteView view)
    {
        json.WriteString("name", spec.Name);
        json.WriteNumber("capacity_kwh", spec.Model.CapacityWh / 1000);
        json.WriteRounded("soc_percent", 100 * status.Soc, 1);
        json.WriteRounded("min_soc_percent", 100 * spec.Window.Min, 1);
        json.WriteRounded("max_soc_percent", 100 * spec.Window.Max, 1);
        json.WriteRounded("voltage_v", status.VoltageV, 1);
        json.WriteRounded("current_a", status.CurrentA, 1);
        json.WriteRounded("charge_limit_a", status.ChargeLimitA, 1);
        json.WriteRounded("discharge_limit_a", status.DischargeLimitA, 1);
        json.WriteRounded("burst_left_s", (spec.Burst?.Time - view.Snapshot.Control.BurstUsed)?.TotalSeconds, 0);
        json.WriteRounded("wear_cost", spec.Life is null ? null : status.WearCost, 4);
        json.WriteRounded(
            "full_cycles",
            view.Site.Spec.Batteries.Count == 1 ? 1000 * view.Energy(Counter.Discharge) / spec.Model.CapacityWh : null,
            2
        );
    }

    private static void WriteCycle(Utf8JsonWriter json, SiteView view, ServiceLink service)
    {
        json.WriteNumber("period_ms", view.Site.Spec.Settings.Period.TotalMilliseconds);
        json.WriteNumber("cycles", view.Snapshot.Cycles);
        json.WriteNumber("overruns", view.Snapshot.Overruns);
        json.WriteRounded("age_ms", service.CycleAge.TotalMilliseconds, 0);
        json.WriteBoolean("real_time_priority", view.Cycle.HasRealTimePriority);
        RunSummary.Write(json, view.Cycle.Lateness);
    }
}
