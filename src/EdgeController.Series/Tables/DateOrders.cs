using EdgeController.Series.Cells;

namespace EdgeController.Series.Tables;

/// <summary>How a file's dates are read.</summary>
/// <param name="Year">For dates that have none.</param>
internal sealed record DateReading(DateOrder Order, int Year = DateReading.CommonYear)
{
    public const int CommonYear = 2001;
    public const int LeapYear = 2004;
}

/// <summary>
/// 03/04/2016 can be either. The right order is the one whose dates exist and follow each other with fewer jumps.
/// All orders are judged while the file is read in one of them; if another wins, the file is read again.
/// </summary>
internal sealed class DateOrders(DateReading used, DateOrder? given, Account account)
{
    /// <summary>The longest day.</summary>
    private const int LongestEvenStepS = 25 * Seconds.Hour;

    private readonly Trial[] _trials = [.. Enum.GetValues<DateOrder>().Select(order => new Trial(order))];
    private WrittenDate? _lastDate;
    private int _lastClockS;
    private int _firstLine;
    private bool _dayOrMonthMatters;
    private bool _hasShortYears;
    private bool _needsLeapYear;

    public bool HasYear { get; private set; } = true;

    /// <returns>Seconds since 1970 on the file's own clock; null if the reading in use has no such date.</returns>
    public long? Take(Stamp stamp, int line)
    {
        if (stamp.Date != _lastDate)
            TakeDate(stamp, line);
        _lastClockS = stamp.Clock.Seconds;
        return _trials[(int)used.Order].MidnightS + stamp.Clock.Seconds;
    }

    /// <summary>The reading that fits the dates so far.</summary>
    /// <exception cref="Text.InputException">None does, or two do.</exception>
    public DateReading Best()
    {
        if (_needsLeapYear)
            return used with { Year = DateReading.LeapYear };
        var best = given is { } order ? _trials[(int)order] : Winner();
        return best.BadLine == 0
            ? used with
            {
                Order = best.Order,
            }
            : throw account.Fault(best.BadLine, "There is no such date", "Correct it, or check --dates");
    }

    public void Explain()
    {
        if (!HasYear)
            account.Understood($"The file has no year, so it is placed in {used.Year}.");
        if (given is null && (_dayOrMonthMatters || used.Order == DateOrder.YearFirst))
            account.Understood($"The {used.Order.ToString().Replace("First", "").ToLowerInvariant()} comes first in the dates.");
    }

    // Whole months are even steps too.
    private static bool IsJump(long stepS) =>
        stepS > LongestEvenStepS && !(stepS % Seconds.Day == 0 && stepS / Seconds.Day is >= 28 and <= 31);

    private Trial Winner()
    {
        var byDay = _trials[(int)DateOrder.DayFirst];
        var byMonth = _trials[(int)DateOrder.MonthFirst];
        var byYear = _trials[(int)DateOrder.YearFirst];
        if (_hasShortYears && byYear.BadLine == 0 && byYear.Jumps < Math.Min(byDay.Jumps, byMonth.Jumps))
            return byYear;
        if (byDay.BadLine != 0 || byMonth.BadLine != 0)
            return byDay.BadLine == 0 || (byMonth.BadLine != 0 && byDay.BadLine >= byMonth.BadLine) ? byDay : byMonth;
        return !_dayOrMonthMatters || byDay.Jumps < byMonth.Jumps ? byDay
            : byMonth.Jumps < byDay.Jumps ? byMonth
            : throw account.Fault(
                _firstLine,
                "In these dates either the day or the month may come first",
                "Add --dates day-first or --dates month-first"
            );
    }

    private void TakeDate(Stamp stamp, int line)
    {
        foreach (var trial in _trials)
        {
            var midnightS = stamp.Date.Resolve(trial.Order, used.Year);
            if (midnightS is null && trial.BadLine == 0)
                trial.BadLine = line;
            if (midnightS + stamp.Clock.Seconds - (trial.MidnightS + _lastClockS) is { } stepS && IsJump(Math.Abs(stepS)))
                trial.Jumps++;
            trial.MidnightS = midnightS;
        }

        _firstLine = _lastDate is null ? line : _firstLine;
        _lastDate = stamp.Date;
        _dayOrMonthMatters |= stamp.Date.Form == DateForm.Open && stamp.Date.First != stamp.Date.Second;
        _hasShortYears |= stamp.Date.HasShortYear;
        _needsLeapYear |= used.Year != DateReading.LeapYear && stamp.Date is { Year: 0, First: 2, Second: 29 };
        HasYear &= stamp.Date.Year != 0;
    }

    private sealed class Trial(DateOrder order)
    {
        public DateOrder Order => order;

        public long? MidnightS { get; set; }

        public int Jumps { get; set; }

        /// <summary>Of the first date that does not exist in this order; zero if all do.</summary>
        public int BadLine { get; set; }
    }
}
