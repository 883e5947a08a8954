namespace EdgeController.Series.Cells;

/// <summary>
/// Reads the stamps of one column. In a large file nearly all differ from the one before only in their minutes and seconds,
/// and then only those are read.
/// </summary>
/// <param name="dashBeginsRange">Whether 04:00-05:00 is a range, or a time with its offset.</param>
internal sealed class StampReader(bool dashBeginsRange)
{
    private const string Digits = "0123456789";
    private const int HourDigits = 2;

    /// <summary>Of <c>:MM</c> or <c>:SS</c>.</summary>
    private const int PartLength = 3;

    private string _text = "";
    private Stamp? _stamp;

    /// <summary>Where <see cref="_text"/> has the minutes, seconds and fraction. The length is zero if they were not found.</summary>
    private (int Start, int Length) _pastHour;
    private int _fullHourS;

    public Stamp? Read(ReadOnlySpan<char> text)
    {
        var (start, length) = _pastHour;
        var isAlike = text.Length == _text.Length && text.StartsWith(_text.AsSpan(0, start)) && text.EndsWith(_text.AsSpan(start + length));
        if (isAlike && length == 0)
            return _stamp;
        if (isAlike && SecondsIn(text.Slice(start, length), out var hasFraction) is >= 0 and var seconds)
        {
            var (date, clock, _) = _stamp!.Value;
            return new Stamp(date, clock with { Seconds = _fullHourS + seconds, HasFraction = hasFraction });
        }

        _text = text.ToString();
        _stamp = StampText.Parse(text, dashBeginsRange);
        _pastHour = _stamp is { } stamp ? FindPastHour(text, stamp.Clock) : default;
        _fullHourS = (_stamp?.Clock.Seconds ?? 0) / Seconds.Hour * Seconds.Hour;
        return _stamp;
    }

    private static (int Start, int Length) FindPastHour(ReadOnlySpan<char> text, Clock clock)
    {
        // The first colon is the time's own if only the hour stands between it and a space or a T.
        var start = text.IndexOf(':');
        if (start < 0 || text[..start].TrimEnd(Digits) is not [.., ' ' or 'T'] lead || start - lead.Length > HourDigits)
            return default;
        var length = text.Length - start - text[start..].TrimStart(Digits + ":.").Length;
        var seconds = SecondsIn(text.Slice(start, length), out _);
        return seconds > 0 && seconds == clock.Seconds % Seconds.Hour ? (start, length) : default;
    }

    /// <returns>Negative unless the text is <c>:MM</c>, <c>:MM:SS</c> or <c>:MM:SS.fff</c>.</returns>
    private static int SecondsIn(ReadOnlySpan<char> text, out bool hasFraction)
    {
        hasFraction = false;
        var minutes = PartAt(text);
        if (minutes < 0 || text.Length == PartLength)
            return Seconds.Minute * minutes;
        var seconds = PartAt(text[PartLength..]);
        if (seconds < 0)
            return -1;
        var rest = text[(2 * PartLength)..];
        if (!rest.IsEmpty && (rest[0] != '.' || rest[1..].ContainsAnyExceptInRange('0', '9')))
            return -1;
        hasFraction = rest.ContainsAnyInRange('1', '9');
        return Seconds.Minute * minutes + seconds;
    }

    private static int PartAt(ReadOnlySpan<char> text) =>
        text is [':', >= '0' and <= '5' and var tens, >= '0' and <= '9' and var ones, ..] ? 10 * (tens - '0') + (ones - '0') : -1;
}
