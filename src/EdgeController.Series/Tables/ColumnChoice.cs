using System.Globalization;
using EdgeController.Series.Cells;
using EdgeController.Series.Formats;
using EdgeController.Text;

namespace EdgeController.Series.Tables;

/// <summary>One column that a user asks for, and how its heading row is known.</summary>
internal sealed class ColumnChoice
{
    /// <summary>A heading may have a row of units and a row of remarks under it.</summary>
    private const int MostHeadingRows = 3;

    private readonly DataFile _file;
    private readonly HeldRow? _heading;
    private readonly int _index;

    /// <summary>The first row of readings, if the file has no heading and so is given one.</summary>
    private readonly HeldRow? _headless;

    private ColumnChoice(DataFile file, string name, HeldRow? heading = null, int index = 0, HeldRow? headless = null)
    {
        _file = file;
        Name = name;
        _heading = heading;
        _index = index;
        _headless = headless;
    }

    public string Name { get; }

    /// <summary>
    /// The columns that a text stands for: a heading, a position from 1, or a sum of these.
    /// A heading outranks the others.
    /// </summary>
    public static IReadOnlyList<ColumnChoice> Of(DataFile file, string text)
    {
        var head = Lookahead.Head(file.Rows());
        var headings = head.FindAll(row => !HasReading(row));
        ColumnChoice? Known(string name) =>
            headings.Exists(row => Positions(row, name) is not []) ? new(file, name.Trim())
            : int.TryParse(
                name,
                NumberStyles.AllowLeadingWhite | NumberStyles.AllowTrailingWhite,
                CultureInfo.InvariantCulture,
                out var position
            )
                ? AtPosition(file, head, position)
            : null;

        // A heading may itself hold a plus sign, so the longest known name is taken first.
        var pieces = text.Split('+');
        var terms = new List<ColumnChoice>();
        for (var first = 0; first < pieces.Length;)
        {
            var end = pieces.Length;
            while (end > first && Known(string.Join('+', pieces[first..end])) is null)
                end--;
            if (end == first)
                return Unknown(file, text, terms, pieces[first..]);
            terms.Add(Known(string.Join('+', pieces[first..end]))!);
            first = end;
        }

        return terms;
    }

    /// <summary>The columns of this row that have the name; empty if it is no such heading.</summary>
    public int[] PositionsIn(Row row) =>
        _heading is null ? Positions(row, Name)
        : Enumerable.Range(0, _heading.Count).All(column => row[column].SequenceEqual(_heading[column])) ? [_index]
        : [];

    public IEnumerable<Row> Rows()
    {
        var needsHeading = _headless is not null;
        foreach (var row in _file.Rows())
        {
            if (needsHeading && row.Line == _headless!.Line && row.Part == _headless.Part)
            {
                needsHeading = false;
                yield return _heading!;
            }

            yield return row;
        }
    }

    public static bool HasStamp(Row row) => Enumerable.Range(0, row.Count).Any(column => StampText.Parse(row[column]) is not null);

    /// <summary>It has a number, and begins with one or has a stamp.</summary>
    public static bool HasReading(HeldRow row) =>
        row.Cells.Any(cell => NumberText.Parse(cell).IsNumber) && (HasStamp(row) || row.Text(0) is [>= '0' and <= '9', ..]);

    /// <summary>Names that the file's first rows lack may stand further on, as in another sheet.</summary>
    private static List<ColumnChoice> Unknown(DataFile file, string text, List<ColumnChoice> known, string[] unknown)
    {
        var isSum =
            known.Count + unknown.Length > 1
            && !unknown.Any(string.IsNullOrWhiteSpace)
            && !file.Rows().Any(row => Positions(row, text) is not [])
            && (known is not [] || file.Rows().Any(row => Positions(row, unknown[0]) is not []));
        return isSum ? [.. known, .. unknown.Select(name => new ColumnChoice(file, name.Trim()))] : [new(file, text.Trim())];
    }

    private static int[] Positions(Row row, string name)
    {
        if (row.Count < 2 || string.IsNullOrWhiteSpace(name))
            return [];
        List<int>? whole = null;
        List<int>? nested = null;
        for (var column = 0; column < row.Count; column++)
        {
            // The last part of a nested key, such as entryPerArea.SE3, names it too.
            var cell = row[column];
            if (Names.AreSame(cell, name))
                (whole ??= []).Add(column);
            else if (cell is [> '9', ..] && cell.LastIndexOf('.') is > 0 and var dot && Names.AreSame(cell[(dot + 1)..], name))
                (nested ??= []).Add(column);
        }

        return [.. whole ?? nested ?? []];
    }

    private static ColumnChoice? AtPosition(DataFile file, List<HeldRow> head, int position)
    {
        var first = head.FindIndex(HasReading);
        if (first < 0)
            return null;
        var width = head.Skip(first).Where(HasReading).Max(row => row.Count);
        var stampColumn = Array.FindIndex(head[first].Cells, cell => StampText.Parse(cell) is not null);
        while (first > 0 && StampText.Parse(head[first - 1][stampColumn]) is not null)
            first--;

        var lastFilled = Array.FindLastIndex(head[first].Cells, cell => cell != "");
        var heading = head[..first]
            .Where(row => row.FilledCells > 0 && row.Part == head[first].Part)
            .TakeLast(MostHeadingRows)
            .Where(row => row.Count > lastFilled && row.Text(lastFilled) != "")
            .MaxBy(row => row.FilledCells);
        width = Math.Max(width, heading?.Count ?? 0);
        if (position < 1 || position > width)
            throw new InputException(file.Name, head[first].Line, $"There is no column {position}", $"Give a position from 1 to {width}");
        if (heading is not null)
            return new(file, heading.Text(position - 1), heading, position - 1);
        heading = new HeldRow(head[first].Line, [.. Enumerable.Range(0, width).Select(Names.OfPosition)], head[first].Part);
        return new(file, heading.Text(position - 1), heading, position - 1, head[first]);
    }
}
