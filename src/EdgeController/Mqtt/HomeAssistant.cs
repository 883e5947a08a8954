using System.Text.Json;
using EdgeController.Hosting;
using EdgeController.Output;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.Operators;
using EdgeController.Sites;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Mqtt;

/// <summary>The discovery messages from which Home Assistant makes a device with its entities.</summary>
internal sealed class HomeAssistant(Site site, MqttSettings settings, Topics topics)
{
    private static readonly Dictionary<Counter, string> Energies = new()
    {
        [Counter.Import] = "Grid import",
        [Counter.Export] = "Grid export",
        [Counter.Pv] = "Solar production",
        [Counter.Load] = "Consumption",
        [Counter.Charge] = "Battery charge",
        [Counter.Discharge] = "Battery discharge",
    };

    /// <returns>An empty payload removes an entity that this site does not have, or no longer has.</returns>
    public IEnumerable<(string Topic, byte[] Payload)> Messages()
    {
        bool Has(Counter counter) => EnergyMeter.Counts(site.Spec, counter);
        return
        [
            Sensor("state", "State"),
            Sensor("reason", "Reason"),
            Sensor("alarm_count", "Alarms", stateClass: "measurement"),
            Sensor("load_w", Has(Counter.Load) ? "Load" : "Load less PV", "power", "W", "measurement"),
            Sensor("pv_w", "Solar power", "power", "W", "measurement", isThere: Has(Counter.Pv)),
            Sensor("grid_w", "Grid power", "power", "W", "measurement", isThere: Has(Counter.Import)),
            Sensor("battery_w", "Battery power", "power", "W", "measurement", isThere: Has(Counter.Charge)),
            Sensor("soc_percent", "Battery", "battery", "%", "measurement", isThere: Has(Counter.Charge)),
            Sensor("bus_v", "Bus voltage", "voltage", "V", "measurement"),
            .. Energies.Select(energy =>
                Sensor($"energy_kwh.{Field.Word(energy.Key)}", energy.Value, "energy", "kWh", "total_increasing", Has(energy.Key))
            ),
            .. site.Spec.Converters.Select(converter =>
                Sensor(
                    $"converters['{UserText.Slug(converter.Name)}'].temperature_c",
                    $"{converter.Name} temperature",
                    "temperature",
                    "\u00B0C",
                    "measurement",
                    id: $"{UserText.Slug(converter.Name)}_temperature"
                )
            ),
            .. new[] { CommandKind.Start, CommandKind.Stop, CommandKind.Reset }.Select(Button),
            Entity(
                "select",
                "strategy",
                "Strategy",
                settings.Commands.Contains(CommandKind.Strategy) && StandingOrders.StrategiesOf(site) is [_, ..],
                json =>
                {
                    json.WriteString("state_topic", topics.State);
                    json.WriteString("value_template", "{{ value_json.strategy }}");
                    json.WriteString("command_topic", topics.Command("strategy"));
                    json.WriteString("command_template", """{"strategy": "{{ value }}"}""");
                    json.WriteStrings("options", StandingOrders.StrategiesOf(site));
                }
            ),
        ];
    }

    private (string, byte[]) Button(CommandKind command) =>
        Entity("button", Field.Word(command), command.ToString(), settings.Commands.Contains(command), json =>
        {
            json.WriteString("command_topic", topics.Command(Field.Word(command)));
            json.WriteString("payload_press", "{}");
        });

    private (string, byte[]) Sensor(
        string path,
        string name,
        string? deviceClass = null,
        string? unit = null,
        string? stateClass = null,
        bool isThere = true,
        string? id = null
    ) => Entity("sensor", id ?? path.Replace('.', '_'), name, isThere, json =>
        {
            json.WriteString("state_topic", topics.State);
            json.WriteString("value_template", $"{{{{ value_json.{path} }}}}");
            json.WriteNumber("expire_after", (int)(3 * settings.Interval.TotalSeconds) + 10);
            foreach (
                var (key, value) in new[] { ("device_class", deviceClass), ("unit_of_measurement", unit), ("state_class", stateClass) }
            )
            {
                if (value is not null)
                    json.WriteString(key, value);
            }
        });

    private (string, byte[]) Entity(string component, string id, string name, bool isThere, Action<Utf8JsonWriter> writeOwn)
    {
        var node = $"edgectl_{settings.Id}";
        void Write(Utf8JsonWriter json)
        {
            json.WriteString("name", name);
            json.WriteString("unique_id", $"{node}_{id}");
            json.WriteString("availability_topic", topics.Availability);
            writeOwn(json);
            json.WriteObject("device", () =>
            {
                json.WriteStrings("identifiers", [node]);
                json.WriteString("name", settings.Id == UserText.Slug(site.Name) ? site.Name : settings.Id);
                json.WriteString("model", "EdgeController");
                json.WriteString("sw_version", ServiceLink.Version);
            });
            json.WriteObject("origin", () => json.WriteString("name", "EdgeController"));
        }

        return ($"{settings.DiscoveryPrefix}/{component}/{node}/{id}/config", isThere ? JsonWriting.Compact(Write) : []);
    }
}
