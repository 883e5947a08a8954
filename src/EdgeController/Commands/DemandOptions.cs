using System.CommandLine;
using EdgeController.Series;
using EdgeController.Simulation.Demand;
using EdgeController.Sites;
using EdgeController.Text;
using NodaTime;
using NodaTime.Text;

namespace EdgeController.Commands;

/// <summary>The flags that choose the load and the sun of a simulation.</summary>
internal sealed class DemandOptions
{
    private readonly Option<string?> _data = new("--data") { HelpName = "FILE", Description = "A CSV file of load and PV. Without it, a synthetic day is used." };
    private readonly Option<string?> _pvData = new("--pv-data") { HelpName = "FILE", Description = "A second CSV file, when PV is not in the first." };
    private readonly Option<string?> _load = new("--load") { HelpName = "COLUMN", Description = "The heading of the load column." };
    private readonly Option<string?> _pv = new("--pv") { HelpName = "COLUMN", Description = "The heading of the PV column. Without it there is no sun." };
    private readonly Option<double?> _days = Options.Number("--days", "Use this many days of the file.", 0.01, 36_500);
    private readonly Option<double?> _loadKwh = Options.Number("--load-kwh", "Scale the load of the chosen span to this total.", 0, 1e9);
    private readonly Option<double?> _pvKwh = Options.Number("--pv-kwh", "Scale the PV of the chosen span to this total.", 0, 1e9);
    private readonly Option<double?> _seed = Options.Number("--seed", "Of the synthetic day. Default 1.", 0, int.MaxValue);

    private readonly Option<SeriesUnit?> _unit = Options.Parsed<SeriesUnit?>(
        "--unit", "W|kW|Wh|kWh", "Of both columns, where their headings do not say.", "W, kW, Wh or kWh",
        text => text.All(char.IsLetter) && Enum.TryParse<SeriesUnit>(text, ignoreCase: true, out var unit) ? unit : null);

    private readonly Option<DateTimeZone?> _zone = Options.Parsed(
        "--zone", "ZONE", "Of --from and of stamps without an offset. Default UTC.", "a time zone such as Europe/Berlin", DateTimeZoneProviders.Tzdb.GetZoneOrNull);

    private readonly Option<LocalDate?> _from = Options.Parsed<LocalDate?>(
        "--from", "DATE", "Start on this day of the file.", "a date such as 2016-06-01", text => LocalDatePattern.Iso.Parse(text) is { Success: true } date ? date.Value : null);

    public IEnumerable<Option> All => [_data, .. NeedData, _loadKwh, _pvKwh, _seed];

    private Option[] NeedData => [_load, _pv, _pvData, _unit, _zone, _from, _days];

    /// <exception cref="InputException">The flags or the files cannot be used.</exception>
    public DemandProfile Read(ParseResult parsed, Site site)
    {
        var profile = parsed.GetValue(_data) is { } path ? ReadFiles(parsed, path)
            : Array.Find(NeedData, option => parsed.GetResult(option) is not null) is { } stray ? throw Options.Usage($"{stray.Name} describes a data file, but none is given", "Add --data FILE")
            : SyntheticDay.For(site, (int)(parsed.GetValue(_seed) ?? 1));
        return profile with { Load = Scale(profile.Load, _loadKwh, parsed), Pv = Scale(profile.Pv, _pvKwh, parsed) };
    }

    private static PowerSeries Scale(PowerSeries series, Option<double?> total, ParseResult parsed) => parsed.GetValue(total) switch
    {
        null => series,
        { } kwh when series.TotalKwh > 0 => series.Times(kwh / series.TotalKwh),
        _ => throw Options.Usage($"{total.Name} cannot scale a span that holds no energy", "Choose another span or column"),
    };

    private DemandProfile ReadFiles(ParseResult parsed, string path)
    {
        var (unit, zone) = (parsed.GetValue(_unit), parsed.GetValue(_zone) ?? DateTimeZone.Utc);
        var loadColumn = parsed.GetValue(_load) ?? throw Options.Usage("--data needs the heading of its load column", "Add --load COLUMN");
        var file = TextFile.Read(path, SeriesFile.MostMegabytes);
        var load = SeriesFile.Read(file, loadColumn, unit, zone);
        var pv = (parsed.GetValue(_pv), parsed.GetValue(_pvData)) switch
        {
            (null, null) => load.Times(0),
            (null, _) => throw Options.Usage("--pv-data needs the heading of its PV column", "Add --pv COLUMN"),
            var (column, pvPath) => SeriesFile.Read(pvPath is null ? file : TextFile.Read(pvPath, SeriesFile.MostMegabytes), column, unit, zone),
        };

        var (first, end) = (Instant.Max(load.Start, pv.Start), Instant.Min(load.End, pv.End));
        if (first >= end)
            throw new InputException(path, 0, "The load and PV files have no time in common", "Export both for the same span");
        var day = parsed.GetValue(_from);
        var from = day is null || day == first.InZone(zone).Date ? first : zone.AtStartOfDay(day.Value).ToInstant();
        var until = parsed.GetValue(_days) is { } days ? from + Duration.FromDays(days) : end;
        if (from < first || from >= end || until > end)
        {
            throw new InputException(
                path, 0, $"The data runs from {first.InZone(zone):yyyy-MM-dd HH:mm} to {end.InZone(zone):yyyy-MM-dd HH:mm}", "Keep --from and --days within that span");
        }

        return new DemandProfile(load.Between(from, until), pv.Between(from, until), UserText.Printable(Path.GetFileName(path)), IsSynthetic: false);
    }
}
