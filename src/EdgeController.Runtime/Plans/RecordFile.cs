using System.Text.Json;
using EdgeController.Planning;
using EdgeController.Planning.Forecasts;
using EdgeController.Runtime.State;
using EdgeController.Text;
using NodaTime.Text;

namespace EdgeController.Runtime.Plans;

/// <summary>What the planner has learned and been told, as JSON: each series is a list of unbroken runs of quarter hours.</summary>
internal sealed class RecordFile
{
    private const int FormatVersion = 1;
    private const int MostMegabytes = 4;

    public SiteRecord Record { get; } = new();

    public Feeds Feeds { get; } = new();

    public double? Soc { get; set; }

    private (string Key, Quarters Values)[] Series =>
        [
            ("load_kw", Record.LoadKw),
            ("pv_kw", Record.PvKw),
            ("other_kw", Record.OtherKw),
            ("import_kw", Record.ImportKw),
            ("buy_price", Feeds.Buy),
            ("sell_price", Feeds.Sell),
            ("forecast_load_kw", Feeds.LoadKw),
            ("forecast_pv_kw", Feeds.PvKw),
        ];

    /// <returns>An empty one where there is no file.</returns>
    /// <exception cref="InputException">It is damaged, or a newer release wrote it.</exception>
    public static RecordFile Peek(StateStore store) =>
        Read(store) ?? throw new InputException(store.RecordPath, 0, "The record is damaged", "Start the service, which sets it aside");

    /// <returns>Null when it is damaged.</returns>
    /// <exception cref="InputException">A newer release wrote it.</exception>
    public static RecordFile? Read(StateStore store) =>
        VersionedJson.Read(store.RecordPath, FormatVersion, MostMegabytes, absent: new RecordFile(), root =>
        {
            var file = new RecordFile
            {
                Soc = root.GetProperty("soc") is { ValueKind: JsonValueKind.Number } soc ? Math.Clamp(soc.GetDouble(), 0, 1) : null,
            };
            root.GetProperty("origins").EnumerateArray().Select(origin => origin.GetString() ?? "").ToArray().CopyTo(file.Feeds.Origins, 0);
            file.Record.Open = root.GetProperty("open").EnumerateArray().Select(number => number.GetDouble()).ToList()
                is [var open, >= 0 and < 1 and var hours, var load, var pv, var other, var import]
                ? new((int)open, hours, load, pv, other, import)
                : throw new FormatException();
            foreach (var (key, values) in file.Series)
            {
                values.Pinned.UnionWith(root.GetProperty($"{key}_pinned").EnumerateArray().Select(quarter => quarter.GetInt32()));
                foreach (var run in root.GetProperty(key).EnumerateArray())
                {
                    var quarter = Quarter.Of(InstantPattern.General.Parse(run.GetProperty("start").GetString() ?? "").Value);
                    foreach (var value in run.GetProperty("values").EnumerateArray())
                        values.Set(quarter++, value.GetDouble() is > -1e9 and < 1e9 and var number ? number : throw new FormatException());
                }
            }

            return file;
        });

    public void Write(Stream stream)
    {
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteNumber("version", FormatVersion);
        if (Soc is { } soc)
            json.WriteNumber("soc", Math.Round(soc, 4));
        else
            json.WriteNull("soc");
        json.WriteStartArray("origins");
        Array.ForEach(Feeds.Origins, json.WriteStringValue);
        json.WriteEndArray();
        json.WriteStartArray("open");
        var open = Record.Open;
        Array.ForEach([open.Quarter, open.Hours, open.LoadKwh, open.PvKwh, open.OtherKwh, open.ImportKwh], json.WriteNumberValue);
        json.WriteEndArray();
        foreach (var (key, values) in Series)
        {
            json.WriteStartArray(key);
            foreach (var quarter in values.Known)
            {
                if (values[quarter - 1] is null)
                    WriteRun(json, values, quarter, digits: key.EndsWith("_kw", StringComparison.Ordinal) ? 3 : 7);
            }

            json.WriteEndArray();
            json.WriteStartArray($"{key}_pinned");
            values.Pinned.Order().ToList().ForEach(json.WriteNumberValue);
            json.WriteEndArray();
            json.Flush();
        }

        json.WriteEndObject();
    }

    private static void WriteRun(Utf8JsonWriter json, Quarters values, int first, int digits)
    {
        json.WriteStartObject();
        json.WriteString("start", Quarter.Start(first).ToString());
        json.WriteStartArray("values");
        for (var quarter = first; values[quarter] is { } value; quarter++)
            json.WriteNumberValue(Math.Round(value, digits));
        json.WriteEndArray();
        json.WriteEndObject();
    }
}
