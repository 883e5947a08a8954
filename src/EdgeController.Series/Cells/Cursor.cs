namespace EdgeController.Series.Cells;

/// <summary>
/// A place in the text of a cell.
/// Stamps are read by hand, because a regular expression takes most of a large file's time.
/// </summary>
internal ref struct Cursor(ReadOnlySpan<char> text)
{
    /// <summary>As many as a date and time without separators has.</summary>
    private const int MostDigits = 14;

    public ReadOnlySpan<char> Rest { get; private set; } = text;

    public readonly bool IsAtEnd => Rest.IsEmpty;

    public readonly char Next => Rest.IsEmpty ? '\0' : Rest[0];

    public readonly bool IsAtDigit => char.IsAsciiDigit(Next);

    public bool Skip(char c) => Advance(Next == c ? 1 : 0);

    public bool SkipOneOf(string characters) => Advance(characters.Contains(Next) ? 1 : 0);

    public bool SkipWord(string word) => Advance(Rest.StartsWith(word, StringComparison.OrdinalIgnoreCase) ? word.Length : 0);

    /// <summary>Only where a space of any kind follows it.</summary>
    public bool SkipWholeWord(string word) => Rest.Length > word.Length && char.IsWhiteSpace(Rest[word.Length]) && SkipWord(word);

    public bool SkipSpaces()
    {
        var count = 0;
        while (count < Rest.Length && char.IsWhiteSpace(Rest[count]))
            count++;
        return Advance(count);
    }

    /// <summary>A remark in brackets, such as a weekday or a zone's name.</summary>
    public bool SkipBrackets() => Advance(Next is '(' or '[' ? Rest.IndexOfAny(')', ']') + 1 : 0);

    /// <returns>How many there were.</returns>
    public int Digits(out long value)
    {
        var count = 0;
        for (value = 0; count < Rest.Length && count < MostDigits && char.IsAsciiDigit(Rest[count]); count++)
            value = 10 * value + (Rest[count] - '0');
        Advance(count);
        return count;
    }

    public ReadOnlySpan<char> Letters()
    {
        var count = 0;
        while (count < Rest.Length && char.IsLetter(Rest[count]))
            count++;
        var letters = Rest[..count];
        Advance(count);
        return letters;
    }

    private bool Advance(int count)
    {
        Rest = Rest[count..];
        return count > 0;
    }
}
