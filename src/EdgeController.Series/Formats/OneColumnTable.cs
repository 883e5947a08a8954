using EdgeController.Text;

namespace EdgeController.Series.Formats;

/// <summary>
/// A spreadsheet that expects another separator puts each line of a CSV file into one cell, and saves it so.
/// The lines are split again.
/// </summary>
internal static class OneColumnTable
{
    /// <returns>The file itself, if it has columns.</returns>
    public static DataFile Split(DataFile file, IReadOnlyList<string> names)
    {
        var head = Lookahead.Head(file.Rows());
        var isOneColumn =
            head.TrueForAll(row => row.Cells.Skip(1).All(cell => cell == ""))
            && head.Exists(row => row[0].ContainsAny(DelimitedText.Separators));
        if (!isOneColumn)
            return file;
        var lines = new TextSource(file.Name, () => new FirstCells(file.Rows().GetEnumerator()));
        return DelimitedText.Open(lines, names) with { CodePage = file.CodePage };
    }

    private sealed class FirstCells(IEnumerator<Row> rows) : TextReader
    {
        private ReadOnlyMemory<char> _rest;

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        public override int Read(Span<char> buffer)
        {
            if (_rest.IsEmpty && rows.MoveNext())
                _rest = $"{rows.Current[0]}\n".AsMemory();
            var count = Math.Min(buffer.Length, _rest.Length);
            _rest.Span[..count].CopyTo(buffer);
            _rest = _rest[count..];
            return count;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                rows.Dispose();
            base.Dispose(disposing);
        }
    }
}
