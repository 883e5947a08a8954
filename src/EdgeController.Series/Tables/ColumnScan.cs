using EdgeController.Series.Cells;
using EdgeController.Series.Formats;
using EdgeController.Series.Repair;
using EdgeController.Text;

namespace EdgeController.Series.Tables;

/// <summary>One pass over a file. It gathers the rows under every heading that has the wanted column.</summary>
internal sealed class ColumnScan
{
    /// <summary>A heading costs far more time than a row. This is ten years with a block for each day of each of many channels.</summary>
    private const int MostHeadings = 50_000;

    private readonly DataFile _file;
    private readonly ColumnChoice _choice;
    private readonly SeriesHints _hints;
    private readonly DateReading _dates;
    private readonly Account _account;
    private readonly OtherRows _otherRows;
    private readonly RowFilter _filter;

    /// <summary>Null outside the tables that have the column.</summary>
    private Table? _table;
    private Table? _lastTable;
    private Table? _tableOfColumn;
    private StatedZone? _zone;
    private RawColumn? _column;
    private InputException? _noStamps;
    private bool _isUnderOtherHeading;
    private int _rank;
    private int _headings;
    private string _title = "";

    private ColumnScan(DataFile file, ColumnChoice choice, SeriesHints hints, DateReading dates)
    {
        _file = file;
        _choice = choice;
        _hints = hints;
        _dates = dates;
        _account = new Account(file.Name);
        _otherRows = new OtherRows(_account);
        _filter = new RowFilter(hints.Filters);
    }

    /// <exception cref="InputException">The file has no such column, or it cannot be understood.</exception>
    public static (RawColumn Column, Account Account) Read(DataFile file, ColumnChoice choice, SeriesHints hints)
    {
        var tried = new HashSet<DateReading>();
        for (var dates = new DateReading(hints.Dates ?? DateOrder.DayFirst); tried.Add(dates);)
        {
            var scan = new ColumnScan(file, choice, hints, dates);
            var column = scan.Run();
            var best = column.Dates.Best();
            if (best == dates)
            {
                column.Settle(hints.DecimalMark);
                return (column, scan._account);
            }

            dates = best;
        }

        throw new InputException(
            file.Name,
            0,
            "No order of day, month and year fits all of these dates",
            "Add --dates, to learn which is wrong"
        );
    }

    private RawColumn Run()
    {
        using var rows = new Lookahead(_choice.Rows());
        var part = "";
        while (rows.Next() is { } row)
        {
            if (row.Line > Readings.MostLines)
                throw _account.Fault(row.Line, $"The file has more than {Readings.MostLines} lines", "Export a shorter span");
            if (row.Part != part)
            {
                part = row.Part;
                _table = null;
                _isUnderOtherHeading = false;
                _otherRows.BeginPart();
            }

            if (_table?.Stamps.Read(row) is not { } stamp)
                TakeOther(row, rows);
            else if (!TakeReading(row, stamp, _table))
                return _column!;
        }

        return _column is { Readings.Count: >= 2 } ? _column : throw TooFew();
    }

    /// <returns>False if the dates must be read in another order.</returns>
    private bool TakeReading(Row row, Stamp stamp, Table table)
    {
        if (_otherRows.Titles.Count > 0)
            _filter.Begin(table, _otherRows.Titles);
        _otherRows.TakeReading();
        var rank = _filter.Rank(row);
        if (rank < _rank)
            return true;
        if (_column is null || rank > _rank)
        {
            _rank = rank;
            _column = new RawColumn(table, _zone!, new DateOrders(_dates, _hints.Dates, _account), _file.Separator, _account);
            _tableOfColumn = null;
        }

        if (!ReferenceEquals(table, _tableOfColumn))
            _column.Begin(table);
        _tableOfColumn = table;
        _column.Title = _title;
        return _column.Take(row, stamp);
    }

    private void TakeOther(Row row, Lookahead rows)
    {
        if (row.Count <= 1 && row[0].IsEmpty)
            return;
        if (_choice.PositionsIn(row) is [_, ..] positions)
        {
            TakeHeading(row.Hold(), positions, rows);
        }
        else if (_table is null)
        {
            _otherRows.TakeOutside(row);
            if (_isUnderOtherHeading && _lastTable!.Stamps.Read(row) is not null)
                _account.Repaired("A row under another heading was left out", row.Line);
        }
        else if (row.Hold() is var held && _table.IsOtherHeading(held))
        {
            _table = null;
            _isUnderOtherHeading = true;
            _otherRows.BeginPart();
        }
        else
        {
            _otherRows.TakeWithin(held, _table);
        }
    }

    private void TakeHeading(HeldRow heading, int[] positions, Lookahead rows)
    {
        if (++_headings > MostHeadings)
            throw _account.Fault(heading.Line, $"The heading stands more than {MostHeadings} times in the file", "Export a shorter span");
        _otherRows.TakeHeading();
        _isUnderOtherHeading = false;
        var isRepeated = _lastTable is { Stamps.HasDateAbove: false } && _lastTable.Heading.Cells.SequenceEqual(heading.Cells);
        var table = isRepeated ? _lastTable : FindTable(heading, positions, rows);

        // A title may hold the column's name too. It does not end the table that is being read.
        if (table is null)
            return;
        _table = table;
        _lastTable = table;
        _title = _otherRows.Titles.LastOrDefault("");
        _zone ??= StatedZone.Of(table, _otherRows.Titles);
        _filter.Begin(table, _otherRows.Titles);
    }

    private Table? FindTable(HeldRow heading, int[] positions, Lookahead rows)
    {
        bool IsHeading(HeldRow row) =>
            _choice.PositionsIn(row) is not [] && row.FilledCells >= heading.FilledCells && !ColumnChoice.HasReading(row);
        var sample = rows.Peek(row => row.Part == heading.Part && !IsHeading(row));
        if (Table.Find(heading, positions[0], sample, [heading.Part, .. _otherRows.Titles, .. heading.Cells]) is not { } table)
        {
            if (TimeColumn.Exists(heading, positions[0], sample))
            {
                _noStamps ??= _account.Fault(
                    heading.Line,
                    "The rows have a time of day, but no date",
                    "Put the date alone in a row under the heading"
                );
            }

            var first = sample.Find(row => NumberText.Parse(row[positions[0]]).IsNumber) ?? sample.Find(row => row.FilledCells > 1);
            _noStamps ??= first is null ? null : OtherRows.NoStamp(first, 0, _account);
            _noStamps ??= TooFewRows(heading.Line);
            return null;
        }

        if (table.Stamps.HasDateAbove && _lastTable is null)
            _account.Understood("The rows have no date, so each takes the one that stands above it.");
        if (table.Day is { } day)
            _account.Understood($"Each row is a day of {day.Columns.Length} steps.");
        return positions.Length == 1 || table.Day is not null
            ? table
            : throw _account.Fault(
                heading.Line,
                $"{positions.Length} columns are called {UserText.Quote(_choice.Name)}",
                $"Name one by its position: {string.Join(" or ", positions.Select(position => position + 1))}"
            );
    }

    private InputException TooFew() =>
        _lastTable is not null ? TooFewRows(_lastTable.Heading.Line) : _noStamps ?? _otherRows.NoSuchColumn(_file, _choice.Name);

    private InputException TooFewRows(int line) =>
        _hints.Filters is []
            ? _account.Fault(line, "The file has fewer than two rows of data", "Export a longer span")
            : _account.Fault(
                line,
                $"The file has fewer than two rows of data with {string.Join(" and ", _hints.Filters.Select(UserText.Quote))}",
                "Check --where"
            );
}
