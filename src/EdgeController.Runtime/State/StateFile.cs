using System.Text.Json;
using EdgeController.Control;
using EdgeController.Control.Supervision;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Runtime.State;

/// <summary>The JSON form of what outlives the process.</summary>
internal static class StateFile
{
    private const int FormatVersion = 1;

    private static readonly Faults[] Latchable =
    [
        Faults.EmergencyStop,
        Faults.ContactorWelded,
        Faults.ContactorOpen,
        Faults.PrechargeFailed,
        Faults.Runaway,
    ];

    public static byte[] Format(ControlMemory memory)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = true }))
        {
            json.WriteStartObject();
            json.WriteNumber("version", FormatVersion);
            json.WriteStartArray("latched");
            foreach (var fault in Latchable.Where(fault => memory.Latched.HasFlag(fault)))
                json.WriteStringValue(Field.Word(fault));
            json.WriteEndArray();
            json.WriteNumber("burst_used_s", Math.Ceiling(memory.BurstUsed.TotalSeconds));
            json.WriteStartObject("converters");
            foreach (var (name, record) in memory.Converters)
            {
                json.WriteStartObject(name);
                json.WriteNumber("operating_s", Math.Round(record.OperatingTime.TotalSeconds, 1));
                json.WriteNumber("starts", record.Starts);
                json.WriteEndObject();
            }

            json.WriteEndObject();
            json.WriteStartObject("voltage_offset_v");
            foreach (var (name, offsetV) in memory.VoltageOffsetsV)
                json.WriteNumber(name, offsetV);
            json.WriteEndObject();
            json.WriteStartObject("wear_cost");
            foreach (var (name, cost) in memory.WearCosts)
                json.WriteNumber(name, cost);
            json.WriteEndObject();
            json.WriteEndObject();
        }

        return buffer.ToArray();
    }

    /// <returns>Null when it is damaged.</returns>
    /// <exception cref="InputException">A newer program wrote it.</exception>
    public static ControlMemory? Parse(TextFile file) => VersionedJson.Parse(file, FormatVersion, Read);

    /// <inheritdoc cref="Parse"/>
    public static ControlMemory? Read(string path) => VersionedJson.Read(path, FormatVersion, mostMegabytes: 1, ControlMemory.Blank, Read);

    private static ControlMemory Read(JsonElement root) =>
        new(
            root.GetProperty("latched")
                .EnumerateArray()
                .Aggregate(Faults.None, (all, word) => all | Latchable.First(fault => Field.Word(fault) == word.GetString())),
            Seconds(root, "burst_used_s"),
            root.GetProperty("converters")
                .EnumerateObject()
                .ToDictionary(
                    c => c.Name,
                    c => new ServiceRecord(Seconds(c.Value, "operating_s"), checked((int)c.Value.GetProperty("starts").GetUInt32()))
                )
        )
        {
            WearCosts = NumbersByName(root, "wear_cost"),
            VoltageOffsetsV = NumbersByName(root, "voltage_offset_v"),
        };

    private static Dictionary<string, double> NumbersByName(JsonElement root, string key) =>
        root.TryGetProperty(key, out var numbers)
            ? numbers.EnumerateObject().ToDictionary(entry => entry.Name, entry => entry.Value.GetDouble())
            : [];

    private static TimeSpan Seconds(JsonElement parent, string name) =>
        parent.GetProperty(name).GetDouble() is >= 0 and < 1e10 and var seconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new FormatException();
}
