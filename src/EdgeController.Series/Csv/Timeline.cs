using EdgeController.Text;
using NodaTime;

namespace EdgeController.Series.Csv;

/// <summary>The start and the even step of a table's rows.</summary>
internal sealed record Timeline(Instant Start, Duration Step, bool IsNewestFirst)
{
    /// <param name="zone">Of stamps that carry no offset.</param>
    public static Timeline Read(CsvTable table, DateTimeZone zone)
    {
        if (table.Rows.Count < 2)
            throw new InputException(table.FileName, table.Heading.Line, "The file has fewer than two rows of data", "Export a longer span");
        var column = Array.FindIndex(table.Rows[0].Cells, cell => Stamp.Parse(cell) is not null);
        Stamp[] stamps = [.. table.Rows.Select(row => Stamp.Parse(row[Math.Max(0, column)]) ?? throw NoStamp(table, row, column))];
        if (Array.TrueForAll(stamps, stamp => stamp.DayFirst is not null))
            return Build(table, stamps, dayFirst: false, zone);

        // 03/04/2016 can be either; the right reading is the one whose steps are even.
        var (byDay, dayError) = TryBuild(table, stamps, dayFirst: true, zone);
        var (byMonth, monthError) = TryBuild(table, stamps, dayFirst: false, zone);
        if (byDay is not null && byMonth is not null && byDay != byMonth)
            throw new InputException(table.FileName, table.Rows[0].Line, $"In {UserText.Quote(table.Rows[0][column])} either the day or the month may come first", "Save the dates as 2016-06-01");
        return byDay ?? byMonth ?? throw (dayError!.Errors[0].Line >= monthError!.Errors[0].Line ? dayError : monthError);
    }

    private static InputException NoStamp(CsvTable table, CsvRow row, int column) => new(
        table.FileName, row.Line, $"{UserText.Quote(row[Math.Max(0, column)])} is not a date and time", "Write it like 2016-06-01 12:15, or remove the row if it is no reading");

    private static (Timeline?, InputException?) TryBuild(CsvTable table, Stamp[] stamps, bool dayFirst, DateTimeZone zone)
    {
        try
        {
            return (Build(table, stamps, dayFirst, zone), null);
        }
        catch (InputException e)
        {
            return (null, e);
        }
    }

    private static Timeline Build(CsvTable table, Stamp[] stamps, bool dayFirst, DateTimeZone zone)
    {
        var (first, previous, step) = (default(Instant), default(Instant), Duration.Zero);
        foreach (var (i, stamp) in stamps.Index())
        {
            InputException Fault(string message, string remedy) => new(table.FileName, table.Rows[i].Line, message, remedy);

            var local = stamp.Resolve(dayFirst) ?? throw Fault("There is no such date", "Correct it");
            var readings = stamp.Offset is { } offset ? DateTimeZone.ForOffset(offset).MapLocal(local) : zone.MapLocal(local);
            if (readings.Count == 0)
                throw Fault($"The clocks of {zone.Id} skip this time", "Give the file's real time zone with --zone");

            // In the hour that comes twice, the step tells which is meant.
            var instant = i > 1 && readings.Last().ToInstant() == previous + step ? previous + step : readings.First().ToInstant();
            (first, step) = (i == 0 ? instant : first, i == 1 ? instant - previous : step);
            if (i > 0 && (step == Duration.Zero || instant != previous + step))
            {
                throw Fault(
                    $"This row comes {(instant - previous).TotalMinutes} minutes after the one before{(i > 1 ? $", not {step.TotalMinutes} like the others" : "")}",
                    "Fill the gap or remove the repeat; if the clocks changed here, name the time zone with --zone");
            }

            previous = instant;
        }

        return step < Duration.Zero ? new(previous, -step, true) : new(first, step, false);
    }
}
