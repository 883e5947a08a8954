using EdgeController.Text;
using nietras.SeparatedValues;

namespace EdgeController.Series.Csv;

internal sealed record CsvRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>The rows under the heading that names a wanted column. Finding that name also settles the separator and skips any title.</summary>
internal sealed record CsvTable(string FileName, CsvRow Heading, int Column, IReadOnlyList<CsvRow> Rows)
{
    private const int MostTitleRows = 50;
    private const string Separators = ",;\t|";

    public static CsvTable Read(TextFile file, string columnName)
    {
        var lines = file.Content.Split('\n', MostTitleRows + 1)[..^1].DefaultIfEmpty(file.Content).ToArray();
        var candidates = lines.Index().SelectMany(line => Separators.Select(separator => (line.Index, Separator: separator, Cells: Split(line.Item, separator)))).ToList();
        foreach (var (index, separator, cells) in candidates.Where(candidate => candidate.Cells.Length > 1))
        {
            int[] matches = [.. cells.Index().Where(cell => cell.Item.Equals(columnName.Trim(), StringComparison.OrdinalIgnoreCase)).Select(cell => cell.Index)];
            if (matches.Length > 1)
                throw new InputException(file.Name, index + 1, $"Two columns are called {UserText.Quote(columnName)}", "Rename one of them");
            if (matches is [var column])
                return new CsvTable(file.Name, new CsvRow(index + 1, cells), column, [.. Parse(file.Content.Split('\n', index + 2).ElementAtOrDefault(index + 1) ?? "", separator, index + 1)]);
        }

        var widest = candidates.MaxBy(candidate => candidate.Cells.Length);
        throw widest.Cells is [_, _, ..]
            ? new InputException(file.Name, widest.Index + 1, $"There is no column {UserText.Quote(columnName)}", UserText.Suggest(columnName, [.. widest.Cells.Where(c => c != "").Take(30)]))
            : new InputException(file.Name, 1, "The file has no columns", "Save it as CSV, with a heading row, and commas, semicolons or tabs between the columns");
    }

    private static string[] Split(string line, char separator) => Parse(line, separator, 0).FirstOrDefault()?.Cells ?? [];

    private static IEnumerable<CsvRow> Parse(string text, char separator, int linesBefore)
    {
        var options = Sep.New(separator).Reader(o => o with { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All });
        using var reader = options.FromText(text);
        while (reader.MoveNext())
        {
            var row = Current(reader, ++linesBefore);
            linesBefore += reader.Current.Span.Count('\n');
            if (Array.Exists(row.Cells, cell => cell != ""))
                yield return row;
        }
    }

    private static CsvRow Current(SepReader reader, int line)
    {
        var row = reader.Current;
        var cells = new string[row.ColCount];
        for (var i = 0; i < cells.Length; i++)
            cells[i] = row[i].Span.Trim().ToString();
        return new CsvRow(line, cells);
    }
}
