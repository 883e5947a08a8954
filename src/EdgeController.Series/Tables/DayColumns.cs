using System.Text.RegularExpressions;
using EdgeController.Series.Cells;
using EdgeController.Series.Formats;

namespace EdgeController.Series.Tables;

/// <summary>A table with a day to a row, whose headings are the times of day.</summary>
/// <param name="Columns">In the order of time.</param>
/// <param name="Surplus">For the hour that one day in autumn has more.</param>
/// <param name="FirstS">The time of the first column. A table of PV may leave out the night.</param>
internal sealed partial record DayColumns(int[] Columns, int[] Surplus, int StepS, int FirstS = 0)
{
    private const int FewestColumns = 8;
    private const int HoursPerDay = 24;

    /// <returns>Null unless the headings are times of day at equal steps, and this column is one of them.</returns>
    public static DayColumns? Find(HeldRow heading, int column)
    {
        // Columns of one kind are spelled alike, apart from their digits. Each value may have a column of its quality beside it.
        var shape = Shape(heading.Text(column));
        var timed = Enumerable
            .Range(0, heading.Count)
            .Where(other => Shape(heading.Text(other)) == shape)
            .Select(other => (Column: other, Time: TimeIn(heading.Text(other))))
            .Where(cell => cell.Time is not null)
            .Select(cell => (cell.Column, Time: cell.Time!.Value))
            .ToList();
        if (timed.Count < FewestColumns || !timed.Exists(cell => cell.Column == column))
            return null;
        return InOrder(timed, shape) ?? InOrder([.. timed.OrderBy(cell => cell.Time)], shape);
    }

    /// <summary>The column is one of so many numbered ones that they may be a day's steps.</summary>
    public static bool Resembles(HeldRow heading, int column)
    {
        const int FewestAlike = 20;
        var shape = Shape(heading.Text(column));
        return TimeIn(heading.Text(column)) is not null
            && !NamesThings(shape)
            && heading.Cells.Count(cell => TimeIn(cell) is not null && Shape(cell) == shape) >= FewestAlike;
    }

    private static bool NamesThings(string shape) => Words.Identity().IsMatch(shape) || Words.Equipment().IsMatch(shape);

    private static DayColumns? InOrder(List<(int Column, int Time)> timed, string shape)
    {
        var first = timed[0].Time;
        var step = timed[1].Time - first;
        if (Enumerable.Range(0, timed.Count).Any(i => (timed[i].Time - first - i * step) % Seconds.Day != 0))
            return null;
        int[] columns = [.. timed.Select(cell => cell.Column)];
        return step == 1 ? OfNumbers(columns, first, shape) : OfTimes(columns, first, step);
    }

    /// <summary>A whole day's headings are the beginnings or the ends of its steps. A further column is the next day's first.</summary>
    private static DayColumns? OfTimes(int[] columns, int firstS, int stepS)
    {
        if (stepS < Seconds.Minute || Seconds.Day % stepS != 0)
            return null;
        var perDay = Seconds.Day / stepS;
        var isWholeDay = columns.Length >= perDay && (firstS == 0 || firstS == stepS);
        return isWholeDay ? new(columns[..perDay], [], stepS)
            : columns.Length <= perDay ? new(columns, [], stepS, firstS)
            : null;
    }

    /// <summary>Bare numbers count a day's hours, half hours or quarter hours, and may go on into a 25th hour.</summary>
    private static DayColumns? OfNumbers(int[] columns, int first, string shape)
    {
        var perHour = Array.Find([1, 2, 4, 12], count =>
            columns.Length == HoursPerDay * count || columns.Length == (HoursPerDay + 1) * count
        );
        var perDay = HoursPerDay * perHour;
        var areHours = Words.Hour().IsMatch(shape);
        if (perHour > 0 && first <= 1 && (areHours || !NamesThings(shape)))
            return new(columns[..perDay], columns[perDay..], Seconds.Hour / perHour);
        return areHours && first + columns.Length <= HoursPerDay + 1 ? new(columns, [], Seconds.Hour, first * Seconds.Hour) : null;
    }

    private static string Shape(string heading) => TimeInText().Replace(heading, "").Trim().ToUpperInvariant();

    /// <returns>Seconds since midnight for a time, or else the bare number.</returns>
    private static int? TimeIn(string heading) =>
        TimeInText().Match(heading) is not { Success: true, Groups: var groups } ? null
        : groups["clock"].Success ? ClockText.Parse(groups["clock"].ValueSpan)?.Seconds
        : int.Parse(groups["number"].ValueSpan, provider: null);

    [GeneratedRegex(
        @"((?<clock>[0-9]{1,2}([:.][0-9]{2}(:[0-9]{2})?(\s?[AP]M)?|\s?[AP]M)|"
            + @"(?<![0-9])[0-9]{4}(?![0-9]))|(?<number>[0-9]{1,3}))(\s*[-–~]\s*[0-9:.]+(\s?[AP]M)?)?",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex TimeInText();
}
