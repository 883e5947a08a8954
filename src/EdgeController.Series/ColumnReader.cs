using EdgeController.Series.Cells;
using EdgeController.Series.Formats;
using EdgeController.Series.Repair;
using EdgeController.Series.Tables;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Series;

/// <summary>From one column of a file to a series: its rows, then their times, then even steps.</summary>
internal static class ColumnReader
{
    /// <summary>From so many rows on, what a reading leaves behind is worth a collection.</summary>
    private const int ManyRows = 1_000_000;

    public static SeriesReading Read(DataFile file, ColumnChoice choice, SeriesHints hints)
    {
        // The collector would keep the rows' memory for as long as the machine has room, and the next column would come on top of it.
        var reading = ReadRows(file, choice, hints);
        if (reading.Rows > ManyRows)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
        return reading;
    }

    private static SeriesReading ReadRows(DataFile file, ColumnChoice choice, SeriesHints hints)
    {
        var (column, account) = ColumnScan.Read(file, choice, hints);
        if (file.CodePage is { } guess)
            account.Understood($"The text is {(guess.IsSure ? "" : "perhaps ")}{Encodings.Describe(guess.Best)}; if not, give --encoding.");
        var unit = UnitOf(column, hints, account);
        if (unit is not null)
            FaultCode.MarkMissing(column.Readings, account);

        // Meters leave a cell blank where nothing flowed; a blank price is never zero.
        var blanks = hints.Blanks ?? (unit is null || column.Table.IsLogOfChanges ? BlankMeaning.Missing : BlankMeaning.Zero);
        for (var i = 0; blanks == BlankMeaning.Zero && i < column.Readings.Count; i++)
        {
            if (column.Readings[i].IsBlank)
                column.Readings.Values[i] = 0;
        }

        var zone = hints.Zone ?? column.Zone.Zone ?? (column.Zone.StandardOffsetS is null ? hints.UsualZone : null);
        var timeline = Timeline.Build(column, zone, hints.Stamps, account);
        if (timeline.StepS >= Seconds.Day && DayColumns.Resembles(column.Table.Heading, column.Table.Column))
        {
            account.Warn(
                column.Table.Heading.Line,
                "Only one column was read, although each row may hold the steps of a day",
                "Write the times as headings, such as 00:00 and 00:30, to read them all"
            );
        }

        var rows = timeline.Readings.Count;
        var kind = hints.Kind ?? file.Kind ?? (column.Unit.Price is null ? null : ValueKind.Interval);
        var (steps, resolutionS) = hints.KeepsGaps
            ? (HeldSteps.Of(timeline, unit?.IsEnergy() == true, account), timeline.StepS)
            : Stepping.Of(column.Table, timeline, unit, kind, account);

        var factor = unit?.WattsPerUnit(steps.Series.Step.TotalHours) ?? 1;
        var series = steps.Series.ScaleInPlace(factor);
        if (unit is { } known)
            AbsurdPower.Warn(series, known, column.Table.Heading.Line, account);
        return new SeriesReading(series, unit, rows, steps.Filled, steps.MeasuredSum * factor, account.Understanding, account.Repairs)
        {
            Zone = zone ?? hints.UsualZone ?? DateTimeZone.Utc,
            KnowsZone = timeline.KnowsZone,
            Resolution = TimeSpan.FromSeconds(resolutionS),
            HasYear = column.Dates.HasYear,
            PriceUnit = column.Unit.Price,
            Warnings = account.Warnings,
        };
    }

    private static SeriesUnit? UnitOf(RawColumn column, SeriesHints hints, Account account)
    {
        var stated = column.Unit.Unit;
        var line = column.Table.Heading.Line;
        if (hints.Unit is { } given && stated is not null && given != stated && !hints.UnitIsFallback)
        {
            throw account.Fault(
                line,
                $"The file says {stated.Value.Symbol()}, and --unit says {given.Symbol()}",
                "Remove --unit, or correct the file"
            );
        }

        // A unit in the middle of a heading, or one that is not ours, is weaker evidence than the user's word.
        stated ??= hints.Unit is null || hints.UnitIsFallback ? column.Unit.Hinted : null;
        var other = column.Unit.Price?.Text
            ?? column.Unit.Foreign
            ?? (column.Unit.Hinted == hints.Unit ? null : column.Unit.Hinted?.Symbol());
        if (stated is null && hints.Unit is not null && other is not null)
        {
            account.Warn(
                line,
                $"The file says {UserText.Quote(other)}, and --unit says {hints.Unit.Value.Symbol()}",
                "Check the column and --unit"
            );
        }

        account.Understood(
            (stated ?? hints.Unit) is { } unit ? $"The values are in {unit.Symbol()}, as {(stated is null ? "--unit" : "the file")} says."
            : other is not null ? $"The values are in {UserText.Quote(other)}, as the file says."
            : "The file states no unit of power or energy. If the column is one, give --unit."
        );
        return stated ?? hints.Unit;
    }
}
