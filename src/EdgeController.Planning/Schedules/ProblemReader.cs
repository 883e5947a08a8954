using System.Globalization;
using EdgeController.Planning.Forecasts;
using EdgeController.Planning.Tariffs;
using EdgeController.Text;
using EdgeController.Text.Yaml;
using NodaTime;

namespace EdgeController.Planning.Schedules;

/// <summary>Reads a problem's JSON as the YAML that it also is, which gives every error its line.</summary>
internal static class ProblemReader
{
    public const int MostSlots = 10_000;

    private const int FormatVersion = 1;
    private const int MostLossPoints = 100;
    private const double Huge = 1e9;

    private static readonly string[] StartForms = ["yyyy-MM-ddTHH:mm:ss.FFFFFFFK", "yyyy-MM-ddTHH:mmK"];

    /// <exception cref="InputException">It has errors.</exception>
    public static Problem Read(TextFile file)
    {
        var findings = new Findings();

        // JSON may be indented with tabs, and YAML may not.
        var problem = YamlDocument.Read(
            file with
            {
                Content = file.Content.Replace('\t', ' '),
            },
            FormatVersion,
            findings,
            Read,
            unstatedVersion: 1
        );
        findings.ThrowOnError();
        return problem!;
    }

    private static Problem Read(Section root)
    {
        var slots = root.Required("load_kw", "[0.5, 0.4]").List().Count;
        if (root["load_kw"].IsPresent && slots is 0 or > MostSlots)
            root["load_kw"].Error($"There are {slots} slots", $"Give 1 to {MostSlots}");
        double[] Values(Field field, double least) => ReadValues(field, Math.Min(slots, MostSlots), least);

        var (loadKw, pvKw) = (Values(root["load_kw"], 0), Values(root["pv_kw"], 0));
        var (buy, sell) = (Values(root.Required("buy_price", "[0.25, 0.25]"), -Huge), Values(root["sell_price"], -Huge));
        var (battery, grid) = (root.Required("battery", "{capacity_kwh: 7.5, ...}").Section(), root["grid"].Section());
        var storage = ReadStorage(battery);
        return new Problem(
            ReadStart(root["start"]),
            Duration.FromMinutes(root.Required("step_minutes", "15").Number(1, 1440) ?? 15),
            [.. loadKw.Zip(pvKw, (load, pv) => new Demand(load, pv))],
            [.. buy.Zip(sell, (bought, sold) => new Rates(bought, sold))],
            storage,
            new Connection(
                grid["max_import_kw"].Number(0, Huge) ?? Huge,
                grid["max_export_kw"].Number(0, Huge) ?? Huge,
                grid["demand_charge_per_kw"].Number(0, Huge) ?? 0,
                grid["peak_so_far_kw"].Number(0, Huge) ?? 0
            )
        )
        {
            SocStart = battery.Required("soc_start", "0.5").Number(storage.SocMin, storage.SocMax) ?? 0,
            SocEndMin = battery["soc_end_min"].Number(0, 1) ?? 0,
        };
    }

    private static Instant ReadStart(Field field)
    {
        if (field.Text() is not { } text)
            return default;
        if (
            DateTimeOffset.TryParseExact(
                text.Replace(' ', 'T'),
                StartForms,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var start
            ) && start.Year is >= 1900 and <= 2200
        )
        {
            return Instant.FromDateTimeOffset(start);
        }

        field.Error($"{UserText.Quote(text)} is not a time", "Write it like 2026-06-01T00:00:00Z");
        return default;
    }

    private static double[] ReadValues(Field field, int slots, double least)
    {
        var items = field.List();
        if (field.IsPresent && items.Count != slots && slots is > 0 and < MostSlots)
            field.Error($"{field.Key} has {items.Count} values, and load_kw has {slots}", "Give one for each slot");
        foreach (var blank in items.Where(item => !item.IsPresent).Take(1))
            blank.Error($"{field.Key} has an empty value", "Give a number for each slot");
        return [.. Enumerable.Range(0, slots).Select(i => i < items.Count ? items[i].Number(least, Huge) ?? 0 : 0)];
    }

    private static Storage ReadStorage(Section battery)
    {
        var (chargeKw, dischargeKw) = (
            battery.Required("max_charge_kw", "6").Number(0, Huge) ?? 0,
            battery.Required("max_discharge_kw", "6").Number(0, Huge) ?? 0
        );
        var (socMin, burst) = (battery["soc_min"].Number(0, 1) ?? 0, battery["burst_minutes"]);
        return new Storage(
            battery.Required("capacity_kwh", "7.5").Number(0.001, Huge) ?? 1,
            socMin,
            battery["soc_max"].Number(socMin, 1) ?? 1,
            chargeKw,
            dischargeKw,
            new LossLine(ReadLoss(battery["discharge_loss_kw"], dischargeKw), ReadLoss(battery["charge_loss_kw"], chargeKw))
        )
        {
            WearPerKwh = battery["wear_per_kwh"].Number(0, Huge) ?? 0,
            ContinuousKw = (
                burst.IsPresent ? battery.Required("continuous_discharge_kw", "14") : battery["continuous_discharge_kw"]
            ).Number(0, Huge) ?? double.MaxValue,
            BurstTime = TimeSpan.FromMinutes(burst.Number(0, 1e5) ?? 0),
        };
    }

    private static IReadOnlyList<LossPoint> ReadLoss(Field field, double mostKw)
    {
        if (!field.IsPresent)
            return LossLine.None.Source;
        LossPoint[] points =
        [
            .. field
                .List()
                .Select(pair =>
                    pair.List() is [var power, var loss]
                        ? new LossPoint(power.Number(0, Huge) ?? -1, loss.Number(0, Huge) ?? 0)
                        : new(-1, 0)
                ),
        ];
        var problem =
            points.Length is < 2 or > MostLossPoints || points.Any(point => point.PowerKw < 0)
                ? $"is not 2 to {MostLossPoints} pairs of [power, loss]"
            : points[0].PowerKw != 0 || points[^1].PowerKw < mostKw - 1e-9 ? $"does not run from 0 to {mostKw} kW"
            : points.Zip(points[1..], (a, b) => Math.Abs(b.LossKw - a.LossKw) < b.PowerKw - a.PowerKw).Contains(false)
                ? "has a power that does not rise by more than its loss changes"
            : null;
        if (problem is null)
            return points;
        field.Error($"{field.Key} {problem}", $"Write it like [[0, 0.01], [{mostKw}, {0.05 * mostKw:0.###}]]");
        return LossLine.None.Source;
    }
}
