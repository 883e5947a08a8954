using System.Text;
using EdgeController.Series;
using EdgeController.Text;
using EdgeController.Text.Yaml;
using NodaTime;

namespace EdgeController.Planning.Forecasts;

/// <summary>One column of a file that another program keeps up to date. Its values count as <c>value * Factor + Add</c>.</summary>
internal sealed record SeriesSource(string Path, string Column, SeriesHints Hints, bool IsPower, double Factor = 1, double Add = 0)
{
    private const int MostMegabytes = 16;

    /// <summary>Values that came by another are not this one's.</summary>
    public string Origin => $"{Column} of {System.IO.Path.GetFullPath(Path)}, times {Factor}, plus {Add}";

    /// <summary>Null for power.</summary>
    private PriceScale? Scale { get; init; }

    public static SeriesSource ReadPrices(Section section, string folder, DateTimeZone zone, string currency)
    {
        var column = section.Required("column", "price").Text() ?? "";
        var scale = PriceScale.Read(section, column, currency);
        return Read(section, column, folder, zone, isPower: false) with
        {
            Scale = scale,
            Factor = scale.StatedFactor,
            Add = section["add"].Number(-1e9, 1e9) ?? 0,
        };
    }

    /// <returns>Null unless the section names that column.</returns>
    public static SeriesSource? ReadPower(Section section, string key, string folder, DateTimeZone zone)
    {
        var unit = Enum.GetValues<SeriesUnit>()
            .Select(choice => (SeriesUnit?)choice)
            .FirstOrDefault(choice => section["unit"].Is($"{choice}"));
        if (unit is null && section["unit"].Text() is { } text)
            section["unit"].Error($"{UserText.Quote(text)} is not a unit", "Use W, kW, Wh or kWh");
        return section[key].Text() is { } column && Read(section, column, folder, zone, isPower: true) is var source
            ? source with
            {
                Factor = 0.001,
                Hints = source.Hints with { Unit = unit },
            }
            : null;
    }

    /// <exception cref="InputException">The file cannot be read or understood.</exception>
    public PowerSeries Load()
    {
        var reading = SeriesFile.Read(TextSource.At(Path, MostMegabytes), Column, Hints);
        if (IsPower != reading.Unit.HasValue)
        {
            throw IsPower
                ? new InputException(
                    Path,
                    0,
                    $"Column {UserText.Quote(Column)} does not state its unit",
                    "Add 'unit: kW' beside the file's name"
                )
                : new InputException(Path, 0, $"Column {UserText.Quote(Column)} holds power or energy", "Name a column of prices");
        }

        var factor = Scale?.FactorFor(reading, Path) ?? Factor;
        return reading.Series with { Watts = reading.Series.Values.Select(value => value * factor + Add).ToArray() };
    }

    private static Encoding? ReadEncoding(Field field)
    {
        var encoding = field.Text() is { } name ? Encodings.Named(name) : null;
        if (encoding is null && field.Text() is { } unknown)
            field.Error($"There is no encoding {UserText.Quote(unknown)}", $"Use a name such as {Encodings.Examples}");
        return encoding;
    }

    private static SeriesSource Read(Section section, string column, string folder, DateTimeZone zone, bool isPower) =>
        new(
            System.IO.Path.Combine(folder, section.Required("file", "series.csv").Text() ?? ""),
            column,
            new SeriesHints
            {
                Zone = Zones.Read(section["zone"]),
                UsualZone = zone,
                KeepsGaps = true,
                Blanks = BlankMeaning.Missing,
                Dates = section["dates"].Choice<DateOrder>(),
                Stamps = section["stamps"].Choice<StampPlace>(),
                DecimalMark = section["decimal"].Choice<DecimalMark>(),
                Where = section["where"].Text(),
                Encoding = ReadEncoding(section["encoding"]),
            },
            isPower
        );
}
