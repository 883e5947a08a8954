namespace EdgeController.Series.Cells;

/// <summary>A date, with or without a time, in one cell.</summary>
internal static class StampText
{
    private const int LongestText = 100;
    private const int YearDigits = 4;

    /// <summary>Words that stand between a date and its time.</summary>
    private static readonly string[] Links = ["at ", "um ", "om ", "à ", "klo ", "kl. ", "kl ", "г. "];

    /// <param name="dashBeginsRange">Whether 04:00-05:00 is a range, or a time with its offset.</param>
    public static Stamp? Parse(ReadOnlySpan<char> text, bool dashBeginsRange = false)
    {
        var at = new Cursor(text);
        if (text.Length > LongestText)
            return null;
        if (DateText.Read(ref at) is not { } date)
            return ParseTimeFirst(text);
        at.SkipSpaces();
        if (at.SkipBrackets() || SkipWeekday(ref at))
            at.SkipSpaces();
        if (at.IsAtEnd)
            return new Stamp(date, default, HasTime: false);

        // Unix programs write the year after the time.
        if (
            date.Year == 0
            && at.Rest is [.. var time, ' ', _, _, _, _]
            && new Cursor(at.Rest[^YearDigits..]).Digits(out var year) == YearDigits
        )
        {
            date = date with { Year = (short)year };
            at = new Cursor(time);
        }

        if (!at.IsAtDigit)
        {
            foreach (var link in Links)
                at.SkipWord(link);

            // After a dash comes the range's last day, or only the time.
            var isDash = ClockText.SkipRangeMark(ref at);
            if (!isDash && at.SkipOneOf("Tt,:_"))
                at.SkipSpaces();
            var end = at;
            if (isDash && DateText.Read(ref end) is not null)
                return new Stamp(date, new Clock(0, IsRange: true), HasTime: false);
        }

        return ClockText.Parse(at.Rest, dashBeginsRange) is { } clock ? new Stamp(date, clock) : null;
    }

    /// <summary>The dates that stand anywhere in a text, such as a title.</summary>
    public static List<WrittenDate> DatesIn(ReadOnlySpan<char> text)
    {
        var dates = new List<WrittenDate>();
        for (var i = 0; i < Math.Min(text.Length, LongestText); i++)
        {
            var at = new Cursor(text[i..]);
            if ((i == 0 || !char.IsLetterOrDigit(text[i - 1])) && DateText.Read(ref at) is { Year: > 0 } date)
            {
                dates.Add(date);
                i = text.Length - at.Rest.Length;
            }
        }

        return dates;
    }

    /// <summary>20250614, and up to the seconds. Such a number is a date only in a column that keeps time.</summary>
    public static Stamp? ParseCompact(ReadOnlySpan<char> text)
    {
        const int DateDigits = 8;
        if (text.Length < DateDigits || DateText.Compact(text[..DateDigits]) is not { } date)
            return null;
        if (text.Length == DateDigits)
            return new Stamp(date, default, HasTime: false);
        return text.Length % 2 == 0 && !text.ContainsAnyExceptInRange('0', '9') && ClockText.Parse(text[DateDigits..]) is { } clock
            ? new Stamp(date, clock)
            : null;
    }

    /// <summary>Korean, Japanese and Chinese write it after the date.</summary>
    private static bool SkipWeekday(ref Cursor at)
    {
        var after = at;
        var isWeekday = after.Letters() is [_, '요', '일'] or [_, '曜', '日'] or ['星', '期', _] or ['周', _];
        at = isWeekday ? after : at;
        return isWeekday;
    }

    /// <summary>12:15 14/06/2025.</summary>
    private static Stamp? ParseTimeFirst(ReadOnlySpan<char> text)
    {
        var space = text.LastIndexOf(' ');
        if (space < 0 || !text[..space].Contains(':'))
            return null;
        var at = new Cursor(text[(space + 1)..]);
        return DateText.Read(ref at) is { } date && at.IsAtEnd && ClockText.Parse(text[..space].TrimEnd(',')) is { IsRange: false } clock
            ? new Stamp(date, clock)
            : null;
    }
}
