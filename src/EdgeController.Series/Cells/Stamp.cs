namespace EdgeController.Series.Cells;

/// <summary>What the spelling of a date says of the order of its parts.</summary>
internal enum DateForm : byte
{
    /// <summary>The year or the month's name shows it. The first number is the month.</summary>
    Settled,

    /// <summary>Dots, which no country writes after a leading month.</summary>
    Dotted,

    Open,
}

/// <summary>A time of day.</summary>
/// <param name="Seconds">Since midnight; 24:00 is allowed, and a 25th hour where steps are numbered.</param>
/// <param name="IsRange">It is the beginning of a range.</param>
/// <param name="HasFraction">A fraction of a second was dropped.</param>
internal readonly record struct Clock(int Seconds, short? OffsetMinutes = null, bool IsRange = false, bool HasFraction = false);

/// <summary>A date as written, before it is known whether the day or the month comes first.</summary>
/// <param name="Year">Zero where the file gives none.</param>
/// <param name="HasShortYear">Three numbers of two digits, of which the first may be the year.</param>
internal readonly record struct WrittenDate(
    short Year,
    byte First,
    byte Second,
    DateForm Form = DateForm.Settled,
    bool HasShortYear = false
)
{
    public const int Century = 2000;

    private const int FirstYear = 1900;
    private const int LastYear = 2200;

    /// <returns>Seconds from 1970 to its midnight, on the file's own clock; null when there is no such date.</returns>
    public long? Resolve(DateOrder order, int yearIfNone)
    {
        var writtenYear = Year == 0 ? yearIfNone : Year;
        var (year, month, day) = (order, Form) switch
        {
            (DateOrder.YearFirst, _) when HasShortYear => (Century + First, (int)Second, Year - Century),
            (_, DateForm.Settled) or (DateOrder.MonthFirst, DateForm.Open) => (writtenYear, First, Second),
            _ => (writtenYear, Second, First),
        };
        return year is >= FirstYear and <= LastYear && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTimeOffset(year, month, day, 0, 0, 0, TimeSpan.Zero).ToUnixTimeSeconds()
            : null;
    }
}

/// <param name="HasTime">False for a bare date.</param>
internal readonly record struct Stamp(WrittenDate Date, Clock Clock, bool HasTime = true)
{
    public static Stamp Of(DateTime time, short? offsetMinutes) =>
        new(
            new((short)time.Year, (byte)time.Month, (byte)time.Day),
            new((int)time.TimeOfDay.TotalSeconds, offsetMinutes, HasFraction: offsetMinutes is not null && time.Millisecond > 0)
        );
}
