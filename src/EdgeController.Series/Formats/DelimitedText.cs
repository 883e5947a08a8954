using EdgeController.Series.Cells;
using EdgeController.Text;
using nietras.SeparatedValues;

namespace EdgeController.Series.Formats;

/// <summary>CSV, with whichever separator makes a table of it.</summary>
internal static class DelimitedText
{
    /// <summary>The comma is last, because it also stands within numbers and dates.</summary>
    public const string Separators = "\t;|,";

    public static DataFile Open(TextSource source, IReadOnlyList<string> names)
    {
        // Dates and numbers that come out whole show the right separator. A heading that is looked for shows it best.
        var best = Separators.MaxBy(separator =>
        {
            var rows = HeadOf(source, separator).FindAll(row => row.Count > 1);
            var namedWidth = rows.Where(row => row.Cells.Any(cell => names.Any(name => Names.AreSame(cell, name))))
                .Select(row => row.FilledCells)
                .DefaultIfEmpty()
                .Max();
            return (namedWidth, rows.Count(row => row.Cells.Any(cell => StampText.Parse(cell) is not null)), rows.Count);
        });
        return new(source.Name, () => Rows(source, best)) { Separator = best };
    }

    private static List<HeldRow> HeadOf(TextSource source, char separator)
    {
        // Under a wrong separator, quotation marks may not pair. Under the right one, the fault is met again when the file is read.
        IEnumerable<Row> UpToFault()
        {
            using var rows = Rows(source, separator).GetEnumerator();
            while (TryMove(rows))
                yield return rows.Current;
        }

        return Lookahead.Head(UpToFault());
    }

    private static bool TryMove(IEnumerator<Row> rows)
    {
        try
        {
            return rows.MoveNext();
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static IEnumerable<Row> Rows(TextSource source, char separator)
    {
        using var text = new QuoteFilter(source.Open(), source.Name, separator);
        using var reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.Outer })
            .From(text);
        var row = new ParsedRow(reader);
        while (reader.MoveNext())
            yield return row;
    }

    private sealed class ParsedRow(SepReader reader) : Row
    {
        // The parser has looked past the first row before it gives it, and so counts it as the second line.
        public override int Line => reader.Current.RowIndex == 0 ? 1 : reader.Current.LineNumberFrom;

        public override int Count => reader.Current.ColCount;

        public override ReadOnlySpan<char> this[int column]
        {
            get
            {
                var row = reader.Current;
                if ((uint)column >= row.ColCount)
                    return [];
                var cell = row[column].Span;
                return cell is [>= '0' and <= '9', .., >= '0' and <= '9'] ? cell : Clean(cell);
            }
        }

        private static ReadOnlySpan<char> Clean(ReadOnlySpan<char> cell)
        {
            // DOS ends a file with 1A, and files that were joined keep their byte-order marks.
            cell = cell.Trim("\x1A\0\uFEFF").Trim();

            // ="..." and a leading apostrophe keep a spreadsheet from changing the cell.
            return cell switch
            {
                ['=', QuoteFilter.Stray, .. var text, QuoteFilter.Stray] => text.Trim(),
                ['\'', >= '0' and <= '9' or '-', ..] => cell[1..].TrimEnd('\''),
                _ => cell,
            };
        }
    }
}
