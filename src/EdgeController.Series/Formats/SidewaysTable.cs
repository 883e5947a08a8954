using EdgeController.Series.Cells;
using EdgeController.Text;

namespace EdgeController.Series.Formats;

/// <summary>
/// A table whose headings are dates: it has a row for each sensor, or a row for each time of day.
/// Its columns are made rows, which gives an ordinary table, or one with a day to a row.
/// </summary>
internal static class SidewaysTable
{
    /// <summary>A title may hold two dates, for the span of the export.</summary>
    private const int FewestDates = 3;

    /// <summary>The table is held whole. This is room for a year at five minutes, or for a year of hours from forty sensors.</summary>
    private const int MostCells = 400_000;

    private const int MostCharacters = 16 * MostCells;

    /// <returns>The file itself, if its dates run downwards.</returns>
    /// <exception cref="InputException">One of the dates is asked for as a column.</exception>
    public static DataFile Turn(DataFile file, IReadOnlyList<string> names)
    {
        var head = Lookahead.Head(file.Rows());
        if (head.FindAll(row => CountDates(row) > 0) is not [.., var heading] || !IsHeading(heading))
            return file;
        if (
            head.SkipWhile(row => row != heading).FirstOrDefault(row => 2 * row.Cells.Count(IsNumber) > CountDates(heading))
            is not { } first
        )
        {
            return file;
        }

        if (names.Any(name => StampText.Parse(name) is not null))
        {
            var remedy = $"Name a row in place of a column, such as {UserText.Quote(first.Text(0))}";
            throw new InputException(file.Name, heading.Line, "In this table the dates run from left to right", remedy);
        }

        return file with
        {
            Rows = () => Turned(file, heading),
            Separator = null,
        };
    }

    private static bool IsNumber(string cell) => NumberText.Parse(cell).IsNumber;

    private static int CountDates(HeldRow row) => row.Cells.Count(cell => StampText.Parse(cell) is not null);

    private static bool IsHeading(HeldRow row) =>
        CountDates(row) is >= FewestDates and var dates && 2 * dates > row.FilledCells && !row.Cells.Any(IsNumber);

    private static IEnumerable<Row> Turned(DataFile file, HeldRow heading)
    {
        var rows = new List<HeldRow>();
        var characters = 0;
        foreach (var row in file.Rows().SkipWhile(row => (row.Part, row.Line) != (heading.Part, heading.Line)).Select(row => row.Hold()))
        {
            if (rows is not [] && (row.Part != heading.Part || IsHeading(row)))
                throw new InputException(file.Name, row.Line, "More follows a table whose headings are dates", "Save that table alone");
            if (row.FilledCells > 0)
                rows.Add(row);
            characters += row.Count + row.Cells.Sum(cell => cell.Length);
            if (rows.Count * heading.Count > MostCells || characters > MostCharacters)
            {
                throw new InputException(
                    file.Name,
                    row.Line,
                    $"A table whose headings are dates has more than {MostCells} cells, or very long ones",
                    "Export a shorter span, or a row for each time"
                );
            }
        }

        return Enumerable
            .Range(0, heading.Count)
            .Select(column => new HeldRow(
                heading.Line,
                [.. rows.Select(row => row.Text(column))],
                heading.Part,
                [.. rows.Select(row => row.IsNumber(column))]
            ));
    }
}
