using System.Globalization;
using System.Text.RegularExpressions;

namespace EdgeController.Series.Csv;

/// <summary>A date and time as written, before it is known whether the day or the month comes first.</summary>
/// <param name="Year">Zero where the file gives none.</param>
/// <param name="Seconds">Since midnight; null for a bare date.</param>
/// <param name="IsRange">It is the beginning of a range.</param>
internal readonly partial record struct Stamp(
    short Year,
    byte First,
    byte Second,
    bool? DayFirst,
    int? Seconds,
    short? OffsetMinutes = null,
    bool IsRange = false
)
{
    private const string Months = "jan feb mar apr may jun jul aug sep oct nov dec ";

    public static Stamp? Parse(string text)
    {
        if (
            text.Length > 100
            || Pattern().Match(text is [_, _, _, _, '-', _, _] ? text + "-01" : text) is not { Success: true, Groups: var groups }
        )
        {
            return null;
        }

        int Number(string group) => groups[group].Success ? int.Parse(groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

        var half = groups["half"].Value.ToUpperInvariant();
        var hour = half == "" ? Number("hour") : Number("hour") % 12 + (half == "P" ? 12 : 0);
        var offsetMinutes = (groups["sign"].Value == "-" ? -1 : 1) * (60 * Number("zoneHour") + Number("zoneMinute"));
        var named = groups["name"].Success ? Months.IndexOf(groups["name"].Value + " ", StringComparison.OrdinalIgnoreCase) : 0;
        if (hour > 24 || Number("minute") > 59 || Number("second") > 59 || Math.Abs(offsetMinutes) > 18 * 60 || named < 0)
            return null;
        return new Stamp(
            (short)(Number("isoYear") + Number("year") + (groups["year"].Length == 2 ? 2000 : 0)),
            (byte)Number("first"),
            (byte)(groups["name"].Success ? named / 4 + 1 : Number("next")),
            groups["isoYear"].Success ? false
                : groups["name"].Success || groups["mark"].Value == "." ? true
                : null,
            groups["hour"].Success ? 3600 * hour + 60 * Number("minute") + Number("second") : null,
            groups["zone"].Success ? (short)offsetMinutes : null,
            groups["range"].Success
        );
    }

    public static Stamp Of(DateTime time, short? offsetMinutes) =>
        new((short)time.Year, (byte)time.Month, (byte)time.Day, false, (int)time.TimeOfDay.TotalSeconds, offsetMinutes);

    /// <returns>Seconds since 1970 on the file's own clock; null when there is no such date.</returns>
    public long? Resolve(bool dayFirst, int yearIfNone)
    {
        var ((day, month), year) = (DayFirst ?? dayFirst ? (First, Second) : (Second, First), Year == 0 ? yearIfNone : Year);
        return year is >= 1900 and <= 2200 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTimeOffset(year, month, day, 0, 0, 0, TimeSpan.Zero).ToUnixTimeSeconds() + (Seconds ?? 0)
            : null;
    }

    [GeneratedRegex(
        """
            ^( [a-z]{3,9} ,? \s+ (?=[0-9]{1,2} [-/.\s] | [a-z]) )??
            ( (?<isoYear>[0-9]{4}) [-/.] (?<first>[0-9]{1,2}) [-/.] (?<next>[0-9]{1,2})
            | (?<first>[0-9]{1,2}) (?<mark>[-/.]) (?<next>[0-9]{1,2}) [-/.] (?<year>[0-9]{4}|[0-9]{2})
            | (?<first>[0-9]{1,2}) \.? [-/\s] (?<name>[a-z]{3}) [a-z]* \.? [-/\s] (?<year>[0-9]{4}|[0-9]{2})
            | (?<name>[a-z]{3}) [a-z]* \.? \s (?<first>[0-9]{1,2}) ,? \s (?<year>[0-9]{4}) )
            ( (T|,?\s+) (?<hour>[0-9]{1,2})
              ( [:.] (?<minute>[0-9]{2}) ([:.] (?<second>[0-9]{2}) ([.,][0-9]+)? )? (\s* (?<half>[AP])M)?
                \s* (?<zone> Z | UTC | (?<sign>[-+]) (?<zoneHour>[0-9]{2}) :? (?<zoneMinute>[0-9]{2})? )? (\s* \( [a-z]{2,5} \) )? (?<range> \s+ (-|–|to) \s .+ )?
              | (?<range> \s* - \s* [0-9]{1,2} ) | (\s* (?<half>[AP])M)? ) )?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Pattern();
}
