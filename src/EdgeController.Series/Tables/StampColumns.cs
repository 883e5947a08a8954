using System.Globalization;
using EdgeController.Series.Cells;
using EdgeController.Series.Formats;

namespace EdgeController.Series.Tables;

/// <summary>
/// Where a table keeps its time:
/// in one cell, as a date beside a time, as a count since an epoch, or as month, day and hour apart.
/// </summary>
/// <param name="Read">Gives null for a row without a stamp.</param>
/// <param name="Columns">Those that it reads, the date's first.</param>
/// <param name="Place">What the headings say of a stamp's place in its step.</param>
internal sealed record StampColumns(Func<Row, Stamp?> Read, int[] Columns, StampPlace? Place = null)
{
    /// <summary>The headings of year, month, day, hour and minute.</summary>
    private static readonly string[][] PartNames =
    [
        ["year", "yr", "jahr", "년", "년도", "연도", "年"],
        ["month", "mo", "monat", "월", "月"],
        ["day", "dy", "tag", "일", "日"],
        ["hour", "hr", "stunde", "시", "시간", "時"],
        ["minute", "분", "分"],
    ];

    /// <summary>
    /// A column with so many times fewer different stamps than another gives the span of the export, and not the
    /// row's time.
    /// </summary>
    private const int FewerOfSpan = 4;

    /// <summary>Each day's steps are numbered from its midnight, so a day on which the clock changes has fewer or more of them.</summary>
    public bool AreNumbered { get; init; }

    /// <summary>The rows have only a time, and their date stands in a title.</summary>
    public bool HasDateAbove { get; init; }

    /// <param name="sample">The first rows under the heading.</param>
    /// <param name="readsTime">False where the columns themselves are the times of day.</param>
    /// <returns>Null if no column has stamps.</returns>
    public static StampColumns? Find(HeldRow heading, int valueColumn, List<HeldRow> sample, bool readsTime)
    {
        var valued = sample.FindAll(row => NumberText.Parse(row[valueColumn]).IsNumber);
        var rows = valued.Exists(row => ColumnChoice.HasReading(row)) ? valued : sample;
        int[] others = [.. Enumerable.Range(0, heading.Count).Where(column => column != valueColumn)];
        var dates = Dated(others, column => Written(column, rows), rows);
        if (dates is [] && Apart(heading, rows) is { } apart)
            return readsTime ? TimeColumn.Join(apart, heading, valueColumn, rows) : apart;
        dates = dates is [] ? Dated(others, column => Numeric(heading, column, rows), rows) : dates;
        if (dates is [] && !readsTime)
            return null;
        if (dates is [])
            return OfMergedDates(others, heading, valueColumn, rows);

        var group = Moving(GroupOf(dates, heading, valueColumn, rows), rows);
        var chosen = group.Find(date => Words.Starting().IsMatch(heading[date.Columns[0]]))
            ?? group.Find(date => !Words.Ending().IsMatch(heading[date.Columns[0]]))
            ?? group[0];
        var stamps = readsTime ? TimeColumn.Join(chosen, heading, valueColumn, rows) : chosen;
        return stamps with { Place = PlaceOf(stamps, heading, rows) };
    }

    /// <summary>Half is enough, since titles and totals stand between the readings.</summary>
    public static bool Fits(Func<Row, bool> isRead, List<HeldRow> rows) =>
        rows.Count(isRead) is > 0 and var count && 2 * count >= rows.Count(row => row.Cells.Any(cell => cell is [>= '0' and <= '9', ..]));

    /// <summary>04:00-05:00 may be a time with its offset. It is a range if what follows the dash moves with the time.</summary>
    public static bool DashBeginsRange(IEnumerable<Clock?> readWithOffsets)
    {
        Clock[] clocks = [.. readWithOffsets.OfType<Clock>().Where(clock => clock.OffsetMinutes <= 0)];
        var lengths = clocks
            .Select(clock => -60 * clock.OffsetMinutes!.Value - clock.Seconds)
            .Where(lengthS => lengthS is > 0 and <= Seconds.Hour);
        return clocks.Length > 0 && (clocks.DistinctBy(clock => clock.OffsetMinutes).Count() > 2 || lengths.Count() == clocks.Length);
    }

    private static List<StampColumns> Dated(int[] columns, Func<int, Func<Row, Stamp?>?> readerOf, List<HeldRow> rows) =>
        [
            .. from column in columns
            let read = readerOf(column)
            where read is not null && Fits(row => read(row) is not null, rows)
            select new StampColumns(read, [column]),
        ];

    /// <summary>A spreadsheet's merged cell gives the date only on the day's first row.</summary>
    private static StampColumns? OfMergedDates(int[] columns, HeldRow heading, int valueColumn, List<HeldRow> rows)
    {
        var dated = columns.SelectMany(column => Dated([column], _ => Written(column, rows), rows.FindAll(row => row.Text(column) != "")));
        return dated
            .Select(dates => TimeColumn.Join(dates, heading, valueColumn, rows))
            .FirstOrDefault(stamps => stamps.Columns.Length > 1);
    }

    private static List<StampColumns> Moving(List<StampColumns> dates, List<HeldRow> rows)
    {
        int Different(StampColumns date) => rows.DistinctBy(row => row.Text(date.Columns[0])).Count();
        var most = dates.Max(Different);
        return dates.FindAll(date => FewerOfSpan * Different(date) > most || Different(date) > FewerOfSpan);
    }

    private static Func<Row, Stamp?> Written(int column, List<HeldRow> rows)
    {
        var reader = new StampReader(DashBeginsRange(rows.Select(row => StampText.Parse(row[column])?.Clock)));
        return row => reader.Read(row[column]);
    }

    /// <summary>Digits without separators, a spreadsheet's days since 1900, or Unix time.</summary>
    private static Func<Row, Stamp?>? Numeric(HeldRow heading, int column, List<HeldRow> rows)
    {
        var isNamed = Words.Temporal().IsMatch(heading[column]);
        if (!isNamed && column > 0)
            return null;
        if (Fits(row => StampText.ParseCompact(row[column]) is not null, rows))
            return row => StampText.ParseCompact(row[column]);

        // A count of days looks like many a meter reading or postcode, so it needs a heading, or else a time of day.
        var allowsDays = isNamed || rows.Exists(row => row[column].ContainsAny('.', ','));
        return row => Counted(row[column], allowsDays);
    }

    private static Stamp? Counted(ReadOnlySpan<char> text, bool allowsDays)
    {
        text = text.Contains(',') ? text.ToString().Replace(',', '.') : text;
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var count))
            return null;

        // Each range reaches from the 1980s to beyond 2100, and none meets another.
        return count switch
        {
            > 30_000 and < 80_000 when allowsDays => Stamp.Of(DateTime.FromOADate(count).AddSeconds(0.5), null) with
            {
                HasTime = !double.IsInteger(count),
            },
            > 5e8 and < 5e9 => Stamp.Of(DateTime.UnixEpoch.AddSeconds(count), 0),
            > 5e11 and < 5e12 => Stamp.Of(DateTime.UnixEpoch.AddMilliseconds(count), 0),
            > 5e14 and < 5e15 => Stamp.Of(DateTime.UnixEpoch.AddMilliseconds(Math.Round(count / 1e3)), 0),
            > 5e17 and < 5e18 => Stamp.Of(DateTime.UnixEpoch.AddMilliseconds(Math.Round(count / 1e6)), 0),
            _ => null,
        };
    }

    private static StampColumns? Apart(HeldRow heading, List<HeldRow> rows)
    {
        var columns = Array.ConvertAll(PartNames, names =>
            Array.FindIndex(heading.Cells, cell => names.Contains(cell, StringComparer.OrdinalIgnoreCase))
        );
        int Part(Row row, int part) =>
            columns[part] < 0 ? 0
            : int.TryParse(row[columns[part]], CultureInfo.InvariantCulture, out var number) ? number
            : -1;
        Stamp? Read(Row row) =>
            (Part(row, 0), Part(row, 1), Part(row, 2), Part(row, 3), Part(row, 4))
                is (
                    >= 0
                        and < 3000
                        and var year,
                    >= 1
                        and <= 12
                        and var month,
                    >= 1
                        and <= 31
                        and var day,
                    >= 0
                        and <= 24
                        and var hour,
                    >= 0
                        and < 60
                        and var minute
                )
                ? new Stamp(new((short)year, (byte)month, (byte)day), new(Seconds.Hour * hour + 60 * minute))
                : null;
        return Fits(row => Read(row) is not null, rows) ? new(Read, [columns[2], .. columns.Where(column => column >= 0)]) : null;
    }

    /// <summary>
    /// Tables may stand side by side.
    /// The stamps of a value are the nearest to its left, up to the numbers of another table.
    /// </summary>
    private static List<StampColumns> GroupOf(List<StampColumns> dates, HeldRow heading, int valueColumn, List<HeldRow> rows)
    {
        var measured = dates.FindAll(date => !Words.Bookkeeping().IsMatch(heading[date.Columns[0]]));
        dates = measured is [] ? dates : measured;
        var left = dates.FindAll(date => date.Columns[0] < valueColumn);
        if (left is [])
            return dates;
        bool HasNumbers(int column) => rows.Exists(row => NumberText.Parse(row[column]).IsNumber);
        var first = left.Count - 1;
        while (first > 0 && !Enumerable.Range(0, left[first].Columns[0]).Skip(left[first - 1].Columns[0] + 1).Any(HasNumbers))
            first--;
        return first == 0 && left.TrueForAll(date => Words.Ending().IsMatch(heading[date.Columns[0]])) ? dates : left[first..];
    }

    private static StampPlace? PlaceOf(StampColumns stamps, HeldRow heading, List<HeldRow> rows)
    {
        var own = string.Join(' ', stamps.Columns.Select(heading.Text));
        bool HoldsEnds(int column) =>
            !stamps.Columns.Contains(column)
            && Words.Ending().IsMatch(heading[column])
            && rows.Exists(row => row.Text(column) != rows[0].Text(column))
            && Fits(
                row => StampText.Parse(row[column]) is not null || (row[column].Contains(':') && ClockText.Parse(row[column]) is not null),
                rows
            );
        if (Words.Starting().IsMatch(own) || Enumerable.Range(0, heading.Count).Any(HoldsEnds))
            return StampPlace.Start;
        return stamps.Place ?? (Words.Ending().IsMatch(own) ? StampPlace.End : null);
    }
}
