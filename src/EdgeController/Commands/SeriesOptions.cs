using System.CommandLine;
using System.Text;
using EdgeController.Series;
using EdgeController.Text;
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
        TimeZones.Find
    );

    private readonly Option<DateOrder?> _dates = Options.Choice<DateOrder>("--dates", "Where the dates leave it open.");
    private readonly Option<StampPlace?> _stamps = Options.Choice<StampPlace>("--stamps", "Whether a stamp begins or ends its step.");
    private readonly Option<DecimalMark?> _decimal = Options.Choice<DecimalMark>("--decimal", "Where the numbers leave it open.");
    private readonly Option<ValueKind?> _kind = Options.Choice<ValueKind>("--kind", "Whether the values are a running total.");
    private readonly Option<BlankMeaning?> _blanks = Options.Choice<BlankMeaning>(
        "--blanks",
        "What an empty cell means. Default: zero for power and energy."
    );
    private readonly Option<string[]> _where = Where(
        "--where",
        "Only the rows in which a cell is this, or else begins with it. HEADING=TEXT names the cell. May be repeated."
    );
    private readonly Option<Encoding?> _encoding = Options.Parsed(
        "--encoding",
        "NAME",
        "Of a text file, such as cp949. Default: worked out from the file.",
        $"a name such as {Encodings.Examples}",
        Encodings.Named
    );

    public Option[] All => [_unit, _zone, _dates, _stamps, _decimal, _kind, _blanks, _where, _encoding];

    public static Option<string[]> Where(string name, string description) => new(name) { HelpName = "TEXT", Description = description };

    public static SeriesHints Filtered(SeriesHints hints, string[] conditions) =>
        hints with
        {
            Where = conditions.FirstOrDefault(),
            AlsoWhere = [.. conditions.Skip(1)],
        };

    public SeriesHints Read(ParseResult parsed) => Filtered(ReadUnfiltered(parsed), parsed.GetValue(_where) ?? []);

    private SeriesHints ReadUnfiltered(ParseResult parsed) =>
        new()
        {
            Unit = parsed.GetValue(_unit),
            Zone = parsed.GetValue(_zone),
            Dates = parsed.GetValue(_dates),
            Stamps = parsed.GetValue(_stamps),
            DecimalMark = parsed.GetValue(_decimal),
            Kind = parsed.GetValue(_kind),
            Blanks = parsed.GetValue(_blanks),
            Encoding = parsed.GetValue(_encoding),
        };
}
