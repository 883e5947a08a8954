using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace EdgeController.Series.Csv;

/// <summary>A date and time as written, before it is known whether the day or the month comes first.</summary>
internal readonly partial record struct Stamp(int Year, int First, int Second, bool? DayFirst, Period TimeOfDay, Offset? Offset)
{
    public static Stamp? Parse(string text)
    {
        if (Pattern().Match(text) is not { Success: true } match)
            return null;
        int Number(string group) => match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

        var half = match.Groups["half"].Value.ToUpperInvariant();
        var hour = half == "" ? Number("hour") : Number("hour") % 12 + (half == "P" ? 12 : 0);
        var offsetMinutes = (match.Groups["sign"].Value == "-" ? -1 : 1) * (60 * Number("zoneHour") + Number("zoneMinute"));
        if (hour > 24 || Number("minute") > 59 || Number("second") > 59 || Math.Abs(offsetMinutes) > 18 * 60)
            return null;
        var time = Period.FromSeconds(3600 * hour + 60 * Number("minute") + Number("second"));
        Offset? offset = match.Groups["zone"].Success ? NodaTime.Offset.FromSeconds(60 * offsetMinutes) : null;
        return match.Groups["isoYear"].Success
            ? new Stamp(Number("isoYear"), Number("first"), Number("next"), false, time, offset)
            : new Stamp(Number("year") + (match.Groups["year"].Length == 2 ? 2000 : 0), Number("first"), Number("next"), match.Groups["mark"].Value == "." ? true : null, time, offset);
    }

    /// <returns>Null when there is no such date.</returns>
    public LocalDateTime? Resolve(bool dayFirst)
    {
        var (day, month) = DayFirst ?? dayFirst ? (First, Second) : (Second, First);
        return Year is >= 1900 and <= 2200 && month is >= 1 and <= 12 && day >= 1 && day <= CalendarSystem.Iso.GetDaysInMonth(Year, month)
            ? new LocalDate(Year, month, day).AtMidnight() + TimeOfDay
            : null;
    }

    [GeneratedRegex("""
        ^( (?<isoYear>[0-9]{4}) [-/.] (?<first>[0-9]{1,2}) [-/.] (?<next>[0-9]{1,2})
         | (?<first>[0-9]{1,2}) (?<mark>[-/.]) (?<next>[0-9]{1,2}) [-/.] (?<year>[0-9]{4}|[0-9]{2}) )
        ( (T|,?\s+) (?<hour>[0-9]{1,2}) : (?<minute>[0-9]{2}) (: (?<second>[0-9]{2}) ([.,][0-9]+)? )? (\s* (?<half>[AP])M)?
          \s* (?<zone> Z | UTC | (?<sign>[-+]) (?<zoneHour>[0-9]{2}) :? (?<zoneMinute>[0-9]{2})? )? )?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}
