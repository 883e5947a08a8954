using EdgeController.Series.Cells;
using EdgeController.Series.Formats;

namespace EdgeController.Series.Tables;

/// <summary>Ranks rows by how well they meet the user's conditions. Only those of the best rank in the file are used.</summary>
internal sealed class RowFilter(IReadOnlyList<string> conditions)
{
    // A whole match outranks a part, so that sensor.power does not also take sensor.power_l1. A row's own cells outrank its block's title.
    private const int InTitle = 1;
    private const int AtStart = 2;
    private const int Whole = 3;

    private (int Column, string Text, bool IsInTitle)[] _conditions = [];
    private int _valueColumn;

    /// <param name="titles">The texts between the block before and this one.</param>
    public void Begin(Table table, IReadOnlyCollection<string> titles)
    {
        _valueColumn = table.Column;
        string[] above = [.. titles, table.StampHeading];
        _conditions =
        [
            .. conditions.Select(condition =>
                condition.Split('=', 2) is [var name, var text]
                && Array.FindIndex(table.Heading.Cells, cell => Names.AreSame(cell, name)) is >= 0 and var column
                    ? (column, text, false)
                    : (-1, condition, above.Any(title => title.Contains(condition, StringComparison.OrdinalIgnoreCase)))
            ),
        ];
    }

    /// <returns>Negative if the row fails a condition.</returns>
    public int Rank(Row row)
    {
        var sum = 0;
        foreach (var (only, text, isInTitle) in _conditions)
        {
            var rank = only >= 0 ? Rank(row[only], text) : Math.Max(Rank(row.Part, text), isInTitle ? InTitle : 0);
            for (var column = 0; only < 0 && column < row.Count && rank < Whole; column++)
                rank = column == _valueColumn ? rank : Math.Max(rank, Rank(row[column], text));
            if (rank == 0)
                return -1;
            sum += rank;
        }

        return sum;
    }

    private static int Rank(ReadOnlySpan<char> cell, string text) =>
        !Names.Begins(cell, text) ? 0
        : Names.AreSame(cell, text) ? Whole
        : AtStart;
}
