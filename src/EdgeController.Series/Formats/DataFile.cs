using System.Text;
using EdgeController.Text;

namespace EdgeController.Series.Formats;

/// <summary>A file of any format as rows of cells. Its first bytes tell the format; its name does not count.</summary>
/// <param name="Rows">Reads the file anew each time.</param>
internal sealed record DataFile(string Name, Func<IEnumerable<Row>> Rows)
{
    private const int BufferBytes = 1 << 16;

    /// <summary>Enough to pass an XML declaration, comments and a style sheet.</summary>
    private const int SniffedCharacters = 1 << 16;

    /// <summary>What the values are, where the format says so.</summary>
    public ValueKind? Kind { get; init; }

    /// <summary>What parts its cells. Null for a format that has no such character.</summary>
    public char? Separator { get; init; }

    /// <summary>The code page that the text was read in, if that was worked out. Null for Unicode.</summary>
    public CodePageGuess? CodePage { get; init; }

    /// <param name="names">The columns that are looked for. They settle the separator and the code page.</param>
    /// <exception cref="InputException">It is in no format of ours, or is past a limit.</exception>
    public static DataFile Open(TextSource source, IReadOnlyList<string> names, SeriesHints hints) =>
        SidewaysTable.Turn(OneColumnTable.Split(OpenFormat(source, names, hints), names), names);

    private static DataFile OpenFormat(TextSource source, IReadOnlyList<string> names, SeriesHints hints)
    {
        if (source.OpenBytes is null)
            return OpenText(source, names);
        source = Archive.Unpack(source);
        var open = source.OpenBytes!;
        var head = TextSource.HeadOf(open);
        if (Workbook.Begins(head))
            return Workbook.Open(source, hints.Encoding);

        var stated = hints.Encoding ?? Encodings.UnicodeOf(head);
        var guess = stated is null ? GuessCodePage(head, [.. names, .. hints.Filters]) : null;
        var encoding = stated ?? guess!.Best;
        var text = new TextSource(source.Name, () =>
            new StreamReader(open(), encoding, detectEncodingFromByteOrderMarks: true, BufferBytes)
        );
        return OpenText(text, names) with { CodePage = guess };
    }

    private static DataFile OpenText(TextSource source, IReadOnlyList<string> names)
    {
        using var reader = source.Open();
        var buffer = new char[SniffedCharacters];
        var head = buffer.AsSpan(0, reader.ReadBlock(buffer)).TrimEnd('\0').TrimStart('\uFEFF').TrimStart();
        if (head.IsEmpty)
            throw new InputException(source.Name, 0, "The file is empty", "Export or download it again");
        if (head.Contains('\0') || head.StartsWith("%PDF"))
            throw new InputException(source.Name, 0, "This is not a text file, and no workbook", "Export the data as CSV or xlsx");
        if (JsonRecords.Begins(head))
            return JsonRecords.Open(source);
        if (MarkupTables.Begins(head))
            return MarkupTables.Open(source);
        if (GreenButton.Begins(head))
            return GreenButton.Open(source);
        var delimited = DelimitedText.Open(source, names);
        return Nem12.Begins(delimited) ? Nem12.Open(delimited) : delimited;
    }

    /// <summary>A code page in which the file holds a word that the user typed is the right one, whatever the letters suggest.</summary>
    private static CodePageGuess GuessCodePage(byte[] head, string[] words)
    {
        var guess = CodePageGuess.Of(head);
        string[] telling = [.. words.Where(word => !Ascii.IsValid(word))];
        bool HoldsWord(Encoding encoding) =>
            encoding.GetString(head) is var text && Array.Exists(telling, word => text.Contains(word, StringComparison.OrdinalIgnoreCase));
        return telling is not [] && guess.Ranked.FirstOrDefault(HoldsWord) is { } shown ? new([shown], IsSure: true) : guess;
    }
}
