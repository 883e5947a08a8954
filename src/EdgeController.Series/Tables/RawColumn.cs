using EdgeController.Series.Cells;
using EdgeController.Series.Formats;
using EdgeController.Series.Repair;
using EdgeController.Text;

namespace EdgeController.Series.Tables;

/// <summary>The readings of one column in the file's order, and what their rows have shown on the way.</summary>
internal sealed class RawColumn(Table first, StatedZone zone, DateOrders dates, char? separator, Account account)
{
    private Table _table = first;
    private InputException? _fault;
    private (long AtS, int OffsetS) _earliest = (long.MaxValue, 0);
    private (long AtS, int OffsetS) _latest = (long.MinValue, 0);

    /// <summary>The first table that has readings.</summary>
    public Table Table { get; } = first;

    public StatedZone Zone => zone;

    public DateOrders Dates => dates;

    public Readings Readings { get; } = new();

    public StatedUnit Unit { get; } = new(account);

    public RowLabels Labels { get; } = new(account);

    public DecimalMarks Marks { get; } = new(separator, account);

    /// <summary>The stamps are the beginnings of ranges.</summary>
    public bool HasRanges { get; private set; }

    /// <summary>A day closes with 24:00.</summary>
    public bool HasHour24 { get; private set; }

    /// <summary>Stamps are finer than the seconds that are kept, so two readings may share one.</summary>
    public bool HasFractions { get; private set; }

    /// <summary>The offsets that the earliest and the latest stamp carry, which lead back to their times on the file's own clock.</summary>
    public (int EarliestS, int LatestS) Offsets => (_earliest.OffsetS, _latest.OffsetS);

    /// <summary>Of the block of rows that is being read.</summary>
    public string Title { get; set; } = "";

    public void Begin(Table table)
    {
        _table = table;
        Unit.Begin(table);
        Labels.Begin(table);
    }

    /// <returns>False if the date does not exist as it is being read.</returns>
    public bool Take(Row row, Stamp stamp)
    {
        if (dates.Take(stamp, row.Line) is not { } localS)
            return false;
        var offsetS = 60 * (stamp.Clock.OffsetMinutes ?? 0);
        var atS = localS - offsetS;
        _earliest = atS < _earliest.AtS ? (atS, offsetS) : _earliest;
        _latest = atS > _latest.AtS ? (atS, offsetS) : _latest;
        var hasOffset = stamp.Clock.OffsetMinutes is not null;
        HasRanges |= stamp.Clock.IsRange || _table.Day is not null;
        HasHour24 |= stamp.Clock.Seconds == Seconds.Day;
        HasFractions |= stamp.Clock.HasFraction;
        Labels.Take(row, Title, atS);
        if (separator is not null)
            CheckWidth(row);
        if (_table.Day is not { } day)
        {
            Add(row, _table.Column, atS, hasOffset);
            return true;
        }

        for (var step = 0; step < day.Columns.Length; step++)
            Add(row, day.Columns[step], atS + day.FirstS + step * day.StepS, hasOffset);

        // On all other days, the columns of a 25th hour are empty or zero.
        if (day.Surplus.Any(column => NumberText.Parse(row[column]) is { IsNumber: true, Value: not 0 }))
        {
            for (var step = 0; step < day.Surplus.Length; step++)
                Add(row, day.Surplus[step], atS + Seconds.Day + step * day.StepS, hasOffset);
        }

        return true;
    }

    /// <summary>Faults of single rows wait until here. Rows of another sensor explain most of them, and may yet be outranked.</summary>
    /// <exception cref="InputException">The rows are not those of one column of numbers.</exception>
    public void Settle(DecimalMark? mark)
    {
        if ((Labels.Mixture ?? _fault ?? Unit.Change) is { } fault)
            throw fault;
        Marks.Settle(Readings, mark, Table);
        dates.Explain();
    }

    private void CheckWidth(Row row)
    {
        for (var column = _table.Width; column < row.Count && _fault is null; column++)
        {
            if (!row[column].IsEmpty)
            {
                _fault = account.Fault(
                    row.Line,
                    "This row has more columns than the heading",
                    "If its numbers have decimal commas, save the file with semicolons"
                );
            }
        }
    }

    private void Add(Row row, int column, long atS, bool hasOffset)
    {
        if (Readings.Count == SeriesFile.MostRows)
            throw account.Fault(row.Line, $"The file has more than {SeriesFile.MostRows} rows", "Export a shorter span, or longer steps");
        var text = row[column];
        var number = row.IsNumber(column) ? NumberText.ParseStored(text) : NumberText.Parse(text);
        if (!(number.IsNumber && row.IsNumber(column)))
            Marks.Take(number, text, row.Line);
        Readings.Add(new Reading(atS, Unit.Take(row, number), row.Line, number.Kind, hasOffset));
    }
}
