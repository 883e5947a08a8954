using EdgeController.Text;
using nietras.SeparatedValues;
using NodaTime;

namespace EdgeController.Series.Csv;

internal sealed record CsvRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>The rows under the heading that names a wanted column. Finding that name also settles the separator and skips any title.</summary>
/// <param name="StatedZone">A time zone that the title or the heading names.</param>
internal sealed record CsvTable(TextSource File, char Separator, CsvRow Heading, int Column, DateTimeZone? StatedZone)
{
    private const int MostTitleRows = 50;
    private const int HeadCharacters = 1 << 16;
    private const string Separators = ",;\t|";

    public static CsvTable Open(TextSource file, string columnName)
    {
        var lines = Head(file);
        var candidates = lines
            .Index()
            .SelectMany(line =>
                Separators.Select(separator => (line.Index, Separator: separator, Cells: Split(file, line.Item, separator)))
            )
            .ToList();
        foreach (
            var (index, separator, cells) in candidates
                .Where(candidate => candidate.Cells.Length > 1)
                .OrderByDescending(candidate => candidate.Cells.Count(cell => cell != ""))
        )
        {
            int[] matches =
            [
                .. cells
                    .Index()
                    .Where(cell => cell.Item.Equals(columnName.Trim(), StringComparison.OrdinalIgnoreCase))
                    .Select(cell => cell.Index),
            ];
            if (matches.Length > 1)
            {
                throw new InputException(
                    file.Name,
                    index + 1,
                    $"Two columns are called {UserText.Quote(columnName)}",
                    "Rename one of them"
                );
            }

            if (matches is [var column])
                return new CsvTable(file, separator, new CsvRow(index + 1, cells), column, ZoneIn(lines[..(index + 1)]));
        }

        var widest = candidates.MaxBy(candidate => candidate.Cells.Count(cell => cell.Any(char.IsLetter)));
        throw widest.Cells is [_, _, ..]
            ? new InputException(
                file.Name,
                widest.Index + 1,
                $"There is no column {UserText.Quote(columnName)}",
                UserText.Suggest(columnName, [.. widest.Cells.Where(c => c != "").Take(30)])
            )
            : new InputException(
                file.Name,
                1,
                "The file has no columns",
                "Save it as CSV, with a heading row, and commas, semicolons or tabs between the columns"
            );
    }

    public IEnumerable<CsvRow> Rows()
    {
        using var text = File.Open();
        for (var line = 0; line < Heading.Line; line++)
            text.ReadLine();
        foreach (var row in Parse(File, text, Separator, Heading.Line))
            yield return row;
    }

    private static string[] Head(TextSource file)
    {
        using var text = file.Open();
        var buffer = new char[HeadCharacters];
        var head = new string(buffer, 0, text.ReadBlock(buffer));
        return head.Contains('\0')
            ? throw new InputException(file.Name, 0, "This is not a text file", "Save it as plain text; from a spreadsheet, as CSV")
            : [.. head.Replace("\r\n", "\n", StringComparison.Ordinal).Split('\n', '\r').Take(MostTitleRows)];
    }

    private static DateTimeZone? ZoneIn(string[] lines) =>
        lines
            .SelectMany(line => line.Split([.. Separators, '"', ' ', '(', ')', '[', ']']))
            .Select(word =>
                word == "CET/CEST" ? "CET"
                : word.Contains('/') ? word
                : ""
            )
            .Select(DateTimeZoneProviders.Tzdb.GetZoneOrNull)
            .FirstOrDefault(zone => zone is not null);

    private static string[] Split(TextSource file, string line, char separator) =>
        Parse(file, new StringReader(line), separator, 0).FirstOrDefault()?.Cells ?? [];

    private static IEnumerable<CsvRow> Parse(TextSource file, TextReader text, char separator, int linesBefore)
    {
        var options = Sep.New(separator)
            .Reader(o => o with { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All });
        using var reader = Guarded(file, () => options.From(text));
        for (Func<bool> next = reader.MoveNext; Guarded(file, next);)
        {
            var row = Current(reader, ++linesBefore);
            linesBefore += reader.Current.Span.Count('\n');
            if (Array.Exists(row.Cells, cell => cell != ""))
                yield return row;
        }
    }

    private static T Guarded<T>(TextSource file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is NotSupportedException or InvalidDataException)
        {
            throw new InputException(file.Name, 0, "A row of this file has no end", "Close its open quotation mark");
        }
    }

    private static CsvRow Current(SepReader reader, int line)
    {
        var row = reader.Current;
        var cells = new string[row.ColCount];
        for (var i = 0; i < cells.Length; i++)
            cells[i] = row[i].Span.Trim().Trim('\x1A').ToString().Replace('\u00A0', ' ');
        return new CsvRow(line, cells);
    }
}
