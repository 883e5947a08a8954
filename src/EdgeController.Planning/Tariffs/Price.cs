using EdgeController.Planning.Forecasts;
using NodaTime;

namespace EdgeController.Planning.Tariffs;

/// <summary>The periods that a storage discount knows.</summary>
internal enum Period
{
    Other,
    OffPeak,
    Peak,
}

/// <summary>One row of a time-of-use table.</summary>
/// <param name="Days">From 0 for Monday; <see cref="Holiday"/> stands in place of a holiday's weekday.</param>
/// <param name="Quarters">Of the local day.</param>
internal sealed record PriceRow(IReadOnlySet<int> Months, IReadOnlySet<int> Days, IReadOnlySet<int> Quarters, double PerKwh, Period Period)
{
    public const int Holiday = 7;

    public bool Covers(int month, int day, int quarter) => Months.Contains(month) && Days.Contains(day) && Quarters.Contains(quarter);
}

/// <summary>A buying or a selling price: a table in which the first row that fits counts, or a file of dynamic prices.</summary>
internal sealed record Price(IReadOnlyList<PriceRow> Rows, SeriesSource? Source = null);

/// <summary>Local days, and which of them are holidays.</summary>
internal sealed record Calendar(DateTimeZone Zone, IReadOnlySet<LocalDate> Holidays, IReadOnlySet<AnnualDate> YearlyHolidays)
{
    public ZonedDateTime Local(int quarter) => Quarter.Start(quarter).InZone(Zone);

    public int DayOf(LocalDate date) =>
        Holidays.Contains(date) || YearlyHolidays.Contains(new AnnualDate(date.Month, date.Day))
            ? PriceRow.Holiday
            : date.DayOfWeek - IsoDayOfWeek.Monday;

    public bool IsWorkday(LocalDate date) => DayOf(date) < 5;

    public int WorkdaysIn(YearMonth month) => month.ToDateInterval().Count(IsWorkday);

    public int FirstQuarterOf(LocalDate date) => Quarter.Of(Zone.AtStartOfDay(date).ToInstant());
}
