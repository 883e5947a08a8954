namespace EdgeController.Series.Cells;

/// <summary>
/// Reads the stamps of one column. In a large file nearly all differ from the one before only in their minutes and seconds,
/// and then only those are read.
/// </summary>
/// <param name="dashBeginsRange">Whether 04:00-05:00 is a range, or a time with its offset.</param>
internal sealed class StampReader(bool dashBeginsRange)
{
    private string _text = "";
    private Stamp _fullHour;

    /// <summary>Where <see cref="_text"/> has <c>:MM</c> or <c>:MM:SS</c>. The length is zero if it has neither.</summary>
    private (int Start, int Length) _pastHour;

    public Stamp? Read(ReadOnlySpan<char> text)
    {
        var (start, length) = _pastHour;
        if (
            length > 0
            && text.Length == _text.Length
            && text.StartsWith(_text.AsSpan(0, start))
            && text.EndsWith(_text.AsSpan(start + length))
            && SecondsIn(text.Slice(start, length)) is >= 0 and var seconds
        )
        {
            return Later(_fullHour, seconds);
        }

        var stamp = StampText.Parse(text, dashBeginsRange);
        if (stamp is not null)
            Remember(text, stamp.Value);
        return stamp;
    }

    private static Stamp Later(Stamp stamp, int seconds) => stamp with { Clock = stamp.Clock with { Seconds = stamp.Clock.Seconds + seconds } };

    /// <returns>Negative unless the text is <c>:MM</c> or <c>:MM:SS</c>.</returns>
    private static int SecondsIn(ReadOnlySpan<char> text) =>
        text switch
        {
            [':', >= '0' and <= '5' and var tens, >= '0' and <= '9' and var ones] => Seconds.Minute * (10 * (tens - '0') + ones - '0'),
            [_, _, _, ':', >= '0' and <= '5' and var tens, >= '0' and <= '9' and var ones] when SecondsIn(text[..3]) is >= 0 and var minutesS =>
                minutesS + 10 * (tens - '0') + ones - '0',
            _ => -1,
        };

    private void Remember(ReadOnlySpan<char> text, Stamp stamp)
    {
        // The first colon is the time's own if only the hour stands between it and a space or a T.
        _pastHour = default;
        var start = text.IndexOf(':');
        if (start < 0 || text[..start].TrimEnd("0123456789") is not [.., ' ' or 'T'] lead || start - lead.Length > "HH".Length)
            return;
        var length = text[start..] is [_, _, _, ':', _, _, ..] ? ":MM:SS".Length : ":MM".Length;
        var seconds = start + length <= text.Length ? SecondsIn(text.Slice(start, length)) : -1;
        if (seconds <= 0 || seconds != stamp.Clock.Seconds % Seconds.Hour)
            return;
        _text = text.ToString();
        _fullHour = Later(stamp, -seconds);
        _pastHour = (start, length);
    }
}
