using System.Globalization;
using EdgeController.Series.Cells;
using EdgeController.Series.Formats;

namespace EdgeController.Series.Tables;

/// <summary>The time of day in a column of its own: as a time, a range, an hour, a number such as 0015, a period's number, or a part of a day.</summary>
internal static class TimeColumn
{
    /// <summary>Days of half hours, of quarter hours and of five minutes.</summary>
    private static readonly int[] PeriodsPerDay = [48, 96, 288];

    /// <returns>The dates as they are, if no column has their times.</returns>
    public static StampColumns Join(StampColumns dates, HeldRow heading, int valueColumn, List<HeldRow> rows)
    {
        Stamp[] stamps = [.. rows.Select(row => dates.Read(row)).OfType<Stamp>()];
        if (Array.Exists(stamps, stamp => stamp.Clock.Seconds != 0))
            return dates;

        var dateColumn = dates.Columns[0];
        var next = dateColumn + 1;
        bool MovesWithinDay(int column) =>
            rows.Zip(rows.Skip(1))
                .Any(pair =>
                    pair.First.Text(column) != pair.Second.Text(column)
                    && (pair.Second.Text(dateColumn) == "" || pair.Second.Text(dateColumn) == pair.First.Text(dateColumn))
                );
        var moving = Enumerable
            .Range(0, heading.Count)
            .Where(column => column != dateColumn && column != valueColumn && MovesWithinDay(column))
            .OrderBy(column => Words.Ending().IsMatch(heading[column]) != Words.Ending().IsMatch(heading[dateColumn]))
            .ThenBy(column => column > dateColumn ? column : heading.Count + dateColumn - column)
            .ToList();

        // Rows of whole days may have a time too, such as that of the day's peak, so only the next column is believed there.
        // A bare number is a time only if the heading says so.
        var written = moving.Concat(next == valueColumn ? [] : [next]).Select(column => (Column: column, Read: Written(column, rows)));
        var numbered = moving.Where(column => Words.Temporal().IsMatch(heading[column])).Select(column => (Column: column, Read: Numbered(column, rows)));
        return written.Concat(numbered).FirstOrDefault(time => time.Read is not null) is { Read: { } read } found
            ? new(Joined(dates, read), [dateColumn, found.Column])
            : dates;
    }

    private static Func<Row, Stamp?> Joined(StampColumns dates, Func<Row, Clock?> readClock)
    {
        // A spreadsheet's merged cell gives the date only on the day's first row.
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

    private static Func<Row, Clock?>? Written(int column, List<HeldRow> rows)
    {
        var hasRanges = StampColumns.DashBeginsRange(rows.Select(row => ClockText.Parse(row[column])));
        Clock? Read(Row row) => ClockText.Parse(row[column], hasRanges);
        return StampColumns.Fits(row => Read(row) is not null && !NumberText.Parse(row[column]).IsNumber, rows) ? Read : null;
    }

    private static Func<Row, Clock?>? Numbered(int column, List<HeldRow> rows)
    {
        double? Number(Row row) =>
            double.TryParse(row[column].ToString().Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number >= 0
                ? number
                : null;
        double[] numbers = [.. rows.Select(row => Number(row)).OfType<double>()];
        if (!StampColumns.Fits(row => Number(row) is not null, rows))
            return null;

        var largest = numbers.Max();
        var areWhole = Array.TrueForAll(numbers, double.IsInteger);
        if (!areWhole && largest <= 1 && rows.Exists(row => ClockText.Parse(row[column]) is null && Number(row) is not null))
            return row => Number(row) is <= 1 and var part ? new Clock((int)Math.Round(part * Seconds.Day)) : null;
        if (areWhole && numbers.Min() >= 1 && PeriodsPerDay.Contains((int)largest))
            return row => Number(row) is >= 1 and var period && period <= largest ? new Clock((int)((period - 1) * Seconds.Day / largest), IsRange: true) : null;
        if (areWhole && largest >= 100)
            return row => Number(row) is <= 2400 and var digits && digits % 100 < 60 ? new Clock((int)digits / 100 * Seconds.Hour + (int)digits % 100 * 60) : null;
        return StampColumns.Fits(row => ClockText.Parse(row[column]) is not null, rows) ? row => ClockText.Parse(row[column]) : null;
    }
}
