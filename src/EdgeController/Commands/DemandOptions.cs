using System.CommandLine;
using EdgeController.Series;
using EdgeController.Simulation.Demand;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Commands;

/// <summary>The flags that choose the load and the sun of a simulation or a study.</summary>
internal sealed class DemandOptions(bool needsHours = false)
{
    private readonly Option<string?> _data = new("--data")
    {
        HelpName = "FILE",
        Description = "A CSV file of load and PV. Without it, synthetic data is used.",
    };
    private readonly Option<string?> _pvData = new("--pv-data")
    {
        HelpName = "FILE",
        Description = "A second CSV file, when PV is not in the first.",
    };
    private readonly Option<string?> _load = new("--load") { HelpName = "COLUMN", Description = "The heading of the load column." };
    private readonly Option<string?> _pv = new("--pv")
    {
        HelpName = "COLUMN",
        Description = "The heading of the PV column. Without it there is no sun.",
    };
    private readonly Option<string?> _pvWhere = new("--pv-where") { HelpName = "TEXT", Description = "As --where, for the PV." };
    private readonly Option<double?> _loadKwh = Options.Number("--load-kwh", "Scale the load of the chosen span to this total.", 0, 1e9);
    private readonly Option<double?> _pvKwh = Options.Number("--pv-kwh", "Scale the PV of the chosen span to this total.", 0, 1e9);
    private readonly Option<double?> _seed = Options.Number("--seed", "Of synthetic data and errors. Default 1.", 0, int.MaxValue);
    private readonly SeriesOptions _hints = new();
    private readonly SpanOptions _span = new();

    /// <summary>Refuse data that does not show the course of a day.</summary>
    public bool NeedsHours { get; set; } = needsHours;

    public Option[] All => [_data, .. NeedData, _loadKwh, _pvKwh, _seed];

    private Option[] NeedData => [_load, _pv, _pvData, _pvWhere, .. _hints.All, .. _span.All];

    public bool HasFile(ParseResult parsed) => parsed.GetValue(_data) is not null;

    public bool NamesOrScalesLoad(ParseResult parsed) => parsed.GetValue(_load) is not null || parsed.GetValue(_loadKwh) is not null;

    public int SeedOf(ParseResult parsed) => (int)(parsed.GetValue(_seed) ?? 1);

    /// <param name="invent">Makes synthetic data from a seed.</param>
    /// <param name="loadColumn">In place of the flag's.</param>
    /// <exception cref="InputException">The flags or the files cannot be used.</exception>
    public DemandProfile Read(ParseResult parsed, Func<int, DemandProfile> invent, string? loadColumn = null)
    {
        var profile =
            parsed.GetValue(_data) is { } path ? ReadFiles(parsed, path, loadColumn ?? parsed.GetValue(_load))
            : Array.Find(NeedData, option => parsed.GetResult(option) is not null) is { } stray
                ? throw Options.Usage($"{stray.Name} describes a data file, but none is given", "Add --data FILE")
            : invent(SeedOf(parsed));
        return profile with { Load = Scale(profile.Load, _loadKwh, parsed), Pv = Scale(profile.Pv, _pvKwh, parsed) };
    }

    private static PowerSeries Scale(PowerSeries series, Option<double?> total, ParseResult parsed) =>
        parsed.GetValue(total) switch
        {
            null => series,
            { } kwh when series.TotalKwh > 0 => series.Times(kwh / series.TotalKwh),
            _ => throw Options.Usage($"{total.Name} cannot scale a span that holds no energy", "Choose another span or column"),
        };

    private SeriesReading ReadPower(ParseResult parsed, TextSource file, string column, SeriesHints hints)
    {
        var reading = SeriesFile.Read(file, column, hints);
        if (reading.Unit is null)
        {
            throw new InputException(
                file.Name,
                0,
                $"Column {UserText.Quote(column)} does not state its unit",
                "Add --unit W, kW, Wh or kWh"
            );
        }

        if (NeedsHours && reading.Resolution > TimeSpan.FromHours(2))
        {
            throw new InputException(
                file.Name,
                0,
                $"Readings {Durations.Format(reading.Resolution)} apart hide when load and sun meet",
                "Export hourly or finer values"
            );
        }

        var negative = reading.Series.Watts.ToArray().Count(watts => watts < 0);
        foreach (
            var line in reading
                .Understanding.Concat(reading.Repairs)
                .Concat(negative > 0 ? [$"{negative} negative steps count as zero."] : [])
        )
        {
            parsed.Terminal().Progress($"{column}: {line}");
        }

        return reading;
    }

    private DemandProfile ReadFiles(ParseResult parsed, string path, string? loadColumn)
    {
        var (hints, file, pvPath) = (_hints.Read(parsed), TextSource.At(path, SeriesFile.MostMegabytes), parsed.GetValue(_pvData));
        var load = ReadPower(
            parsed,
            file,
            loadColumn ?? throw Options.Usage("--data needs the heading of its load column", "Add --load COLUMN"),
            hints
        );
        var pvHints = hints with
        {
            Where = parsed.GetValue(_pvWhere) ?? (pvPath is null ? hints.Where : null),
            UnitIsFallback = pvPath is not null,
        };
        var pv =
            parsed.GetValue(_pv) is { } column
                ? ReadPower(parsed, pvPath is null ? file : TextSource.At(pvPath, SeriesFile.MostMegabytes), column, pvHints)
            : pvPath is null ? load with { Series = load.Series.Times(0) }
            : throw Options.Usage("--pv-data needs the heading of its PV column", "Add --pv COLUMN");

        var sun = pv.HasYear ? pv.Series : pv.Series.RepeatedOver(load.Series);
        var (first, end) = (Instant.Max(load.Series.Start, sun.Start), Instant.Min(load.Series.End, sun.End));
        if (first >= end)
            throw new InputException(path, 0, "The load and PV files have no time in common", "Export both for the same span");
        var (from, until) = _span.Within(parsed, path, first, end, load.Zone);
        return new DemandProfile(
            load.Series.Between(from, until),
            sun.Between(from, until),
            UserText.Printable(Path.GetFileName(path)),
            IsSynthetic: false
        );
    }
}
