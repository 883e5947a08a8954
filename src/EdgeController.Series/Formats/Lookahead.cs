namespace EdgeController.Series.Formats;

/// <summary>Rows in their order, with a bounded look at those that come next.</summary>
internal sealed class Lookahead(IEnumerable<Row> source) : IDisposable
{
    /// <summary>A day at five minutes, and some titles.</summary>
    private const int MostRows = 360;

    /// <summary>Of cells and characters together. It bounds the memory that very wide rows take.</summary>
    private const int MostSize = 1 << 20;

    private readonly IEnumerator<Row> _rows = source.GetEnumerator();
    private readonly Queue<HeldRow> _ahead = [];

    public static List<HeldRow> Head(IEnumerable<Row> source)
    {
        using var rows = new Lookahead(source);
        return rows.Peek(_ => true);
    }

    /// <returns>Null at the end.</returns>
    public Row? Next() =>
        _ahead.TryDequeue(out var held) ? held
        : _rows.MoveNext() ? _rows.Current
        : null;

    /// <summary>The coming rows, up to the first that does not belong. The present row is no longer valid afterwards.</summary>
    public List<HeldRow> Peek(Func<HeldRow, bool> belongs)
    {
        List<HeldRow> rows = [.. _ahead.TakeWhile(belongs)];
        var size = rows.Sum(SizeOf);
        while (rows.Count == _ahead.Count && rows.Count < MostRows && size < MostSize && _rows.MoveNext())
        {
            var row = _rows.Current.Hold();
            _ahead.Enqueue(row);
            size += SizeOf(row);
            if (belongs(row))
                rows.Add(row);
        }

        return rows;
    }

    public void Dispose() => _rows.Dispose();

    private static int SizeOf(HeldRow row) => row.Count + row.Cells.Sum(cell => cell.Length);
}
