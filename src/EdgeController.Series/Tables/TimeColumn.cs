using EdgeController.Series.Cells;
using EdgeController.Series.Formats;

namespace EdgeController.Series.Tables;

/// <summary>The time of day in a column of its own: as a time, a range or a number.</summary>
internal static class TimeColumn
{
    /// <returns>The dates as they are, if no column has their times.</returns>
    public static StampColumns Join(StampColumns dates, HeldRow heading, int valueColumn, List<HeldRow> rows)
    {
        Stamp[] stamps = [.. rows.Select(row => dates.Read(row)).OfType<Stamp>()];
        if (Array.Exists(stamps, stamp => stamp.Clock.Seconds != 0))
            return dates;

        var dateColumn = dates.Columns[0];
        var next = dates.Columns.Max() + 1;
        bool MovesWithinDay(int column) =>
            rows.Zip(rows.Skip(1))
                .Any(pair =>
                    pair.First.Text(column) != pair.Second.Text(column)
                    && (pair.Second.Text(dateColumn) == "" || pair.Second.Text(dateColumn) == pair.First.Text(dateColumn))
                );
        var moving = Enumerable
            .Range(0, heading.Count)
            .Where(column => !dates.Columns.Contains(column) && column != valueColumn && MovesWithinDay(column))
            .OrderBy(column => Words.Ending().IsMatch(heading[column]) != Words.Ending().IsMatch(heading[dateColumn]))
            .ThenBy(column => column > dateColumn ? column : heading.Count + dateColumn - column)
            .ToList();

        // Rows of whole days may have a time too, such as that of the day's peak, so only the next column is believed there.
        foreach (var column in moving.Concat(next == valueColumn ? [] : [next]))
        {
            if (Written(column, rows) is { } read)
                return new(Joined(dates, read), [.. dates.Columns, column]);
        }

        // A row of totals may add up the hours too.
        bool IsDated(HeldRow row) => row.Text(dateColumn) == "" || dates.Read(row) is not null;
        return NumberedTime.Find(heading, moving, rows.FindAll(IsDated)) is { } time
            ? new(Joined(dates, time.Read), [.. dates.Columns, .. time.Columns]) { AreNumbered = time.CountsSteps }
            : dates;
    }

    /// <summary>For rows that have only a time. Each takes the date of the last title or row above it that has one.</summary>
    /// <returns>Null if no column has times, or no one date stands above the first.</returns>
    public static StampColumns? UnderDate(HeldRow heading, int valueColumn, List<HeldRow> rows, IEnumerable<string> titles)
    {
        var (column, readClock) = Find(heading, valueColumn, rows);
        if (readClock is null)
            return null;
        var dateAbove = OneDateIn(rows.TakeWhile(row => readClock(row) is null).SelectMany(row => row.Cells)) ?? OneDateIn(titles);
        Stamp? Read(Row row)
        {
            if (readClock(row) is { } clock)
                return new Stamp(dateAbove.Value, clock);
            dateAbove = OneDateIn(row.Hold().Cells) ?? dateAbove;
            return null;
        }

        return dateAbove is null ? null : new(Read, [column]) { HasDateAbove = true };
    }

    public static bool Exists(HeldRow heading, int valueColumn, List<HeldRow> rows) => Find(heading, valueColumn, rows).Read is not null;

    private static (int Column, Func<Row, Clock?>? Read) Find(HeldRow heading, int valueColumn, List<HeldRow> rows) =>
        Enumerable
            .Range(0, heading.Count)
            .Where(column => column != valueColumn)
            .Select(column => (column, Read: Written(column, rows)))
            .FirstOrDefault(time => time.Read is not null);

    private static WrittenDate? OneDateIn(IEnumerable<string> texts) =>
        texts.SelectMany(text => StampText.DatesIn(text)).Distinct().ToList() is [var only] ? only : null;

    private static Func<Row, Stamp?> Joined(StampColumns dates, Func<Row, Clock?> readClock)
    {
        WrittenDate? dateAbove = null;
        return row =>
        {
            if (readClock(row) is not { } clock)
                return null;
            var date = row[dates.Columns[0]].IsEmpty ? dateAbove : dates.Read(row)?.Date;
            dateAbove = date ?? dateAbove;
            return date is null ? null : new Stamp(date.Value, clock);
        };
    }

    /// <summary>15/06/2025 could otherwise pass for a range that begins at 15:00. A time may look like a date with a short year.</summary>
    private static bool BeginsWithDate(ReadOnlySpan<char> text)
    {
        var at = new Cursor(text);
        return DateText.Read(ref at) is { Year: > 0, HasShortYear: false };
    }

    private static Func<Row, Clock?>? Written(int column, List<HeldRow> rows)
    {
        var hasRanges = StampColumns.DashBeginsRange(rows.Select(row => ClockText.Parse(row[column])));
        Clock? Read(Row row)
        {
            var text = row[column];
            return ClockText.Parse(text, hasRanges) is { } clock && !(clock.IsRange && BeginsWithDate(text)) ? clock : null;
        }

        return StampColumns.Fits(row => Read(row) is not null && !NumberText.Parse(row[column]).IsNumber, rows) ? Read : null;
    }
}
