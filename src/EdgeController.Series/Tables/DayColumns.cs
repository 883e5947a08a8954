using System.Text.RegularExpressions;
using EdgeController.Series.Cells;
using EdgeController.Series.Formats;

namespace EdgeController.Series.Tables;

/// <summary>A table with a day to a row, whose headings are the times of day.</summary>
/// <param name="Columns">In the order of time, from the step that begins at midnight.</param>
/// <param name="Surplus">For the hour that one day in autumn has more.</param>
internal sealed partial record DayColumns(int[] Columns, int[] Surplus)
{
    private const int FewestPerDay = 12;

    public int StepS => Seconds.Day / Columns.Length;

    /// <returns>Null unless the headings cover a day in equal steps, and this column is one of them.</returns>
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
        if (timed.Count < FewestPerDay || !timed.Exists(cell => cell.Column == column))
            return null;

        // Bare numbers count hours, half hours or quarter hours.
        var step = timed[1].Time - timed[0].Time;
        var perDay =
            step >= 60 ? (Seconds.Day % step == 0 ? Seconds.Day / step : 0)
            : step == 1 ? timed.Count switch { 24 or 25 => 24, 48 or 50 => 48, 96 or 100 => 96, 288 => 288, _ => 0 }
            : 0;
        var isDay =
            perDay >= FewestPerDay
            && timed.Count >= perDay
            && timed.Count <= perDay + perDay / 24
            && (timed[0].Time == 0 || timed[0].Time == step)
            && Enumerable.Range(0, perDay).All(i => (timed[i].Time - timed[0].Time - i * step) % Seconds.Day == 0);
        if (!isDay)
            return null;

        // After times of day, a further column is the next day's first. Only numbers go on into a 25th hour.
        int[] columns = [.. timed.Select(cell => cell.Column)];
        return new(columns[..perDay], step == 1 ? columns[perDay..] : []);
    }

    private static string Shape(string heading) => TimeInText().Replace(heading, "").Trim().ToUpperInvariant();

    /// <returns>Seconds since midnight for a time, or else the bare number.</returns>
    private static int? TimeIn(string heading) =>
        TimeInText().Match(heading) is not { Success: true, Groups: var groups } ? null
        : groups["clock"].Success ? ClockText.Parse(groups["clock"].ValueSpan)?.Seconds
        : int.Parse(groups["number"].ValueSpan, provider: null);

    [GeneratedRegex(
        @"((?<clock>[0-9]{1,2}([:.][0-9]{2}(:[0-9]{2})?(\s?[AP]M)?|\s?[AP]M)|(?<![0-9])[0-9]{4}(?![0-9]))|(?<number>[0-9]{1,3}))(\s*[-–~]\s*[0-9:.]+(\s?[AP]M)?)?",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex TimeInText();
}
