using System.CommandLine;
using EdgeController.Text;
using NodaTime;
using NodaTime.Text;

namespace EdgeController.Commands;

/// <summary>The flags that choose a part of a data file.</summary>
internal sealed class SpanOptions
{
    private readonly Option<double?> _days = Options.Number("--days", "Use this many days of the file.", 0.01, 36_500);

    private readonly Option<LocalDate?> _from = Options.Parsed<LocalDate?>(
        "--from",
        "DATE",
        "Start on this day of the file.",
        "a date such as 2016-06-01",
        text => LocalDatePattern.Iso.Parse(text) is { Success: true, Value.Year: >= 1900 and <= 2200 } date ? date.Value : null
    );

    public Option[] All => [_from, _days];

    /// <exception cref="InputException">The span does not lie within the data.</exception>
    public (Instant From, Instant Until) Within(ParseResult parsed, string path, Instant first, Instant end, DateTimeZone zone)
    {
        var day = parsed.GetValue(_from);
        var from = day is null || day == first.InZone(zone).Date ? first : zone.AtStartOfDay(day.Value).ToInstant();
        var until = parsed.GetValue(_days) is { } days ? from + Duration.FromDays(days) : end;
        return from >= first && from < end && until <= end
            ? (from, until)
            : throw new InputException(
                path,
                0,
                $"The data runs from {first.InZone(zone):yyyy-MM-dd HH:mm} to {end.InZone(zone):yyyy-MM-dd HH:mm}",
                "Keep --from and --days within that span"
            );
    }
}
