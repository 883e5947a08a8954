using System.CommandLine;
using EdgeController.Series;
using NodaTime;

namespace EdgeController.Commands;

/// <summary>The flags that say what a data file leaves unsaid.</summary>
internal sealed class SeriesOptions
{
    private readonly Option<SeriesUnit?> _unit = Options.Parsed<SeriesUnit?>(
        "--unit",
        "W|kW|Wh|kWh",
        "Where the file does not say. Also MW and MWh.",
        "W, kW, MW, Wh, kWh or MWh",
        text => text.All(char.IsLetter) && Enum.TryParse<SeriesUnit>(text, ignoreCase: true, out var unit) ? unit : null
    );

    private readonly Option<DateTimeZone?> _zone = Options.Parsed(
        "--zone",
        "ZONE",
        "Of stamps without an offset. Default: the file's, or UTC.",
        "a time zone such as Europe/Berlin",
        DateTimeZoneProviders.Tzdb.GetZoneOrNull
    );

    private readonly Option<DateOrder?> _dates = Options.Choice<DateOrder>("--dates", "Where the dates leave it open.");
    private readonly Option<StampPlace?> _stamps = Options.Choice<StampPlace>("--stamps", "Whether a stamp begins or ends its step.");
    private readonly Option<DecimalMark?> _decimal = Options.Choice<DecimalMark>("--decimal", "Where the numbers leave it open.");
    private readonly Option<ValueKind?> _kind = Options.Choice<ValueKind>("--kind", "Whether the values are a running total.");
    private readonly Option<BlankMeaning?> _blanks = Options.Choice<BlankMeaning>(
        "--blanks",
        "What an empty cell means. Default: zero for power and energy."
    );
    private readonly Option<string?> _where = new("--where")
    {
        HelpName = "TEXT",
        Description = "Only the rows in which a cell begins with this.",
    };

    public Option[] All => [_unit, _zone, _dates, _stamps, _decimal, _kind, _blanks, _where];

    public SeriesHints Read(ParseResult parsed) =>
        new()
        {
            Unit = parsed.GetValue(_unit),
            Zone = parsed.GetValue(_zone),
            Dates = parsed.GetValue(_dates),
            Stamps = parsed.GetValue(_stamps),
            DecimalMark = parsed.GetValue(_decimal),
            Kind = parsed.GetValue(_kind),
            Blanks = parsed.GetValue(_blanks),
            Where = parsed.GetValue(_where),
        };
}
