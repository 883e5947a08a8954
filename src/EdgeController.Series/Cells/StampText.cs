namespace EdgeController.Series.Cells;

/// <summary>A date, with or without a time, in one cell.</summary>
internal static class StampText
{
    private const int LongestText = 100;

    /// <param name="dashBeginsRange">Whether 04:00-05:00 is a range, or a time with its offset.</param>
    public static Stamp? Parse(ReadOnlySpan<char> text, bool dashBeginsRange = false)
    {
        var at = new Cursor(text);
        if (text.Length > LongestText || DateText.Read(ref at) is not { } date)
            return null;
        at.SkipSpaces();
        if (at.SkipBrackets())
            at.SkipSpaces();
        if (at.IsAtEnd)
            return new Stamp(date, default, HasTime: false);

        if (!at.IsAtDigit)
        {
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
}
