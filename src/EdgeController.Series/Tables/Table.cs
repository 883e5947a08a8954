using EdgeController.Series.Cells;
using EdgeController.Series.Formats;

namespace EdgeController.Series.Tables;

/// <summary>A heading row, and what it and the first rows under it show of where things stand.</summary>
/// <param name="Day">Null unless a row holds a whole day.</param>
/// <param name="Subheadings">The rows between the heading and the first reading, such as one of units.</param>
/// <param name="Sample">The first rows of readings.</param>
internal sealed record Table(
    HeldRow Heading,
    int Column,
    StampColumns Stamps,
    DayColumns? Day,
    List<HeldRow> Subheadings,
    List<HeldRow> Sample
)
{
    /// <summary>A row is written only when the value changes, so each value holds until the next.</summary>
    public bool IsLogOfChanges { get; } = Words.ChangeTime().IsMatch(Heading[Stamps.Columns[0]]);

    /// <summary>Blocks of import and of export may differ only in this.</summary>
    public string StampHeading => Heading.Text(Stamps.Columns[0]);

    /// <summary>A row of units may be wider than the heading, under a cell that was merged.</summary>
    public int Width { get; } = Subheadings.Prepend(Heading).Max(row => row.Count);

    /// <summary>Each day's steps are numbered from its midnight, by rows or by columns.</summary>
    public bool HasNumberedSteps => Stamps.AreNumbered || Day is { Surplus: not [] };

    /// <param name="titles">The texts above the heading.</param>
    /// <returns>Null if the rows have no stamps.</returns>
    public static Table? Find(HeldRow heading, int column, List<HeldRow> rows, IEnumerable<string> titles)
    {
        var day = DayColumns.Find(heading, column) is { } found && !HasTimesOfDay(heading, column, rows) ? found : null;

        // Reading may remember a date from the row above, so the sample is read by a reader of its own.
        StampColumns? FindStamps() =>
            StampColumns.Find(heading, column, rows, readsTime: day is null) ?? TimeColumn.UnderDate(heading, column, rows, titles);
        if (FindStamps() is not { } stamps)
            return null;
        var sample = rows.FindAll(row => stamps.Read(row) is not null);
        var subheadings = rows.TakeWhile(row => sample is [] || row != sample[0]).Where(row => row.FilledCells > 0);
        return new(heading, column, FindStamps()!, day, [.. subheadings], sample);
    }

    /// <summary>The columns that hold neither the stamp nor the values.</summary>
    public IEnumerable<int> OtherColumns() =>
        Enumerable.Range(0, Heading.Count).Except([Column, .. Stamps.Columns, .. Day?.Columns ?? [], .. Day?.Surplus ?? []]);

    /// <summary>What stands above a column's readings.</summary>
    public IEnumerable<string> TextsAbove(int column) => Subheadings.Prepend(Heading).Select(row => row.Text(column));

    /// <summary>It is as full as this table's heading and also names a time, but lacks our column.</summary>
    public bool IsOtherHeading(HeldRow row)
    {
        var stamp = row.Text(Stamps.Columns[0]);
        return !Subheadings.Exists(subheading => subheading.Cells.SequenceEqual(row.Cells))
            && row.FilledCells >= Math.Max(2, Heading.FilledCells - 1)
            && (stamp == StampHeading || Words.Temporal().IsMatch(stamp))
            && NumberText.Parse(row[Column]).Kind == CellKind.Text
            && !ColumnChoice.HasStamp(row);
    }

    /// <summary>Rows less than a day apart are no days, whatever their columns are called.</summary>
    private static bool HasTimesOfDay(HeldRow heading, int column, List<HeldRow> rows)
    {
        if (StampColumns.Find(heading, column, rows, readsTime: true) is not { } columns)
            return false;
        var stamps = rows.Select(row => columns.Read(row)).OfType<Stamp>().ToList();
        return stamps.Zip(stamps.Skip(1)).Count(pair => pair.First.Date == pair.Second.Date && pair.First != pair.Second)
            > stamps.Count / 2;
    }
}
