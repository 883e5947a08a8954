using System.Globalization;
using EdgeController.Series.Cells;
using EdgeController.Series.Formats;

namespace EdgeController.Series.Tables;

/// <summary>
/// The time of day as bare numbers: a step's number, an hour, an hour beside its minutes or quarters, 0015, or a part of a day.
/// A number is a time only if its heading says so.
/// </summary>
/// <param name="CountsSteps">The numbers count the day's steps from 1.</param>
internal sealed record NumberedTime(Func<Row, Clock?> Read, int[] Columns, bool CountsSteps = false)
{
    private const int HoursPerDay = 24;
    private const int MinutesPerHour = 60;

    /// <summary>A time such as 0130 is its hours times this, plus its minutes.</summary>
    private const int HourInDigits = 100;

    /// <summary>Of half hours, of quarter hours and of five minutes.</summary>
    private static readonly int[] StepsPerHour = [2, 4, 12];

    /// <param name="columns">Those that change within a day, the likeliest first.</param>
    public static NumberedTime? Find(HeldRow heading, List<int> columns, List<HeldRow> rows)
    {
        var all = columns.Select(column => Numbers.Of(column, rows)).OfType<Numbers>().ToList();
        var times = all.FindAll(numbers => Words.Temporal().IsMatch(heading[numbers.Column]));
        if (times is not [var first, ..])
            return null;
        var parts = all.FindAll(numbers => numbers != first && Words.PartOfHour().IsMatch(heading[numbers.Column]));
        return times.Select(OfSteps).FirstOrDefault(time => time is not null)
            ?? parts.Select(part => OfHourAndPart(first, part)).FirstOrDefault(time => time is not null)
            ?? OfOneColumn(first, rows);
    }

    /// <summary>The day on which the clock goes back has the steps of one more hour.</summary>
    private static NumberedTime? OfSteps(Numbers steps)
    {
        var perHour = Array.Find(StepsPerHour, count => steps.Largest == HoursPerDay * count || steps.Largest == (HoursPerDay + 1) * count);
        if (perHour == 0 || !steps.AreWhole || steps.Smallest < 1)
            return null;
        Clock? Read(Row row) =>
            steps.In(row) is >= 1 and var step && step <= (HoursPerDay + 1) * perHour
                ? new Clock((int)(step - 1) * Seconds.Hour / perHour, IsRange: true)
                : null;
        return new(Read, [steps.Column], CountsSteps: true);
    }

    private static NumberedTime? OfHourAndPart(Numbers hours, Numbers parts)
    {
        if (!hours.AreWhole || !parts.AreWhole || hours.Largest > HoursPerDay + 1 || parts.Largest > MinutesPerHour)
            return null;
        var firstHour = hours.Smallest >= 1 && hours.Largest >= HoursPerDay ? 1 : 0;
        var countsParts = parts.Smallest == 1 && StepsPerHour.Contains((int)parts.Largest);
        Clock? Read(Row row)
        {
            if (
                hours.In(row) - firstHour is not (>= 0 and <= HoursPerDay and var hour)
                || parts.In(row) is not (<= MinutesPerHour and var part)
            )
            {
                return null;
            }

            var hourPart = countsParts ? (part - 1) / parts.Largest : part / MinutesPerHour;
            return new Clock((int)Math.Round((hour + hourPart) * Seconds.Hour), IsRange: countsParts);
        }

        return new(Read, [hours.Column, parts.Column], CountsSteps: firstHour == 1);
    }

    private static NumberedTime? OfOneColumn(Numbers numbers, List<HeldRow> rows)
    {
        var column = numbers.Column;
        Clock? AsPartOfDay(Row row) => numbers.In(row) is <= 1 and var part ? new Clock((int)Math.Round(part * Seconds.Day)) : null;
        Clock? AsDigits(Row row) =>
            (int?)numbers.In(row) is <= HoursPerDay * HourInDigits and var digits && digits % HourInDigits < MinutesPerHour
                ? new Clock(digits / HourInDigits * Seconds.Hour + digits % HourInDigits * 60)
                : null;
        Clock? AsHour(Row row) =>
            numbers.In(row) is <= HoursPerDay + 1 and var hour && double.IsInteger(hour)
                ? new Clock((int)hour * Seconds.Hour)
                : ClockText.Parse(row[column]);

        if (!numbers.AreWhole && numbers.Largest <= 1 && rows.Exists(row => AsHour(row) is null && numbers.In(row) is not null))
            return new(AsPartOfDay, [column]);
        if (numbers.AreWhole && numbers.Largest >= HourInDigits)
            return new(AsDigits, [column]);
        return StampColumns.Fits(row => AsHour(row) is not null, rows)
            ? new(AsHour, [column], CountsSteps: numbers is { AreWhole: true, Smallest: >= 1 })
            : null;
    }

    /// <summary>What the first rows of a column hold.</summary>
    private sealed record Numbers(int Column, double Smallest, double Largest, bool AreWhole)
    {
        /// <returns>Null if they are not numbers.</returns>
        public static Numbers? Of(int column, List<HeldRow> rows)
        {
            double[] all = [.. rows.Select(row => Parse(row[column])).OfType<double>()];
            return StampColumns.Fits(row => Parse(row[column]) is not null, rows)
                ? new(column, all.Min(), all.Max(), Array.TrueForAll(all, double.IsInteger))
                : null;
        }

        public double? In(Row row) => Parse(row[Column]);

        private static double? Parse(ReadOnlySpan<char> text) =>
            double.TryParse(text.ToString().Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number is >= 0 and <= int.MaxValue
                ? number
                : null;
    }
}
