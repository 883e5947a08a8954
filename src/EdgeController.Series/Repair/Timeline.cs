using EdgeController.Series.Cells;
using EdgeController.Series.Tables;
using NodaTime;

namespace EdgeController.Series.Repair;

/// <summary>Readings in rising order of true time.</summary>
/// <param name="StepS">The usual time between them.</param>
/// <param name="KnowsZone">The file or the user has placed them in time.</param>
internal sealed record Timeline(Readings Readings, long StepS, StampPlace Stamps, bool KnowsZone)
{
    /// <summary>Turns stamps as they are written into true times.</summary>
    /// <param name="zone">Of stamps that carry no offset.</param>
    public static Timeline Build(RawColumn column, DateTimeZone? zone, StampPlace? stamps, Account account)
    {
        var readings = column.Readings;
        TotalRow.LeaveOut(readings, account);
        var isNewestFirst =
            2 * Spacing.CountIntervals(readings, sinceS => sinceS < 0) > Spacing.CountIntervals(readings, sinceS => sinceS != 0);
        if (isNewestFirst)
        {
            readings.Reverse();
            account.Understood("The newest row comes first.");
        }

        var stepS = UsualStep(readings, account);
        var closesDays = MendMidnights(readings, stepS, account);
        var withOffset = Enumerable.Range(0, readings.Count).Count(i => readings[i].HasOffset);
        var mapsEachStamp = withOffset > 0 || (zone is not null && IsIrregular(readings, stepS));
        if (mapsEachStamp && withOffset < readings.Count)
            ClockChanges.MapEach(readings, zone ?? DateTimeZone.Utc);
        stepS = Sort(column, isNewestFirst, account) ? UsualStep(readings, account) : stepS;

        var endsDays = closesDays || ClosesDaysWithHour24(column) || SpansDaysByEnds(column, stepS);
        var clock = new ClockChanges(zone, stepS, column.Table.HasNumberedSteps, account);
        if (!mapsEachStamp)
            clock.ToTrueTime(readings);
        var standardOffsetS = zone is null && withOffset == 0 ? column.Zone.StandardOffsetS : null;
        for (var i = 0; standardOffsetS is { } offsetS && i < readings.Count; i++)
            readings.Move(i, -offsetS);
        account.Understood(
            withOffset == readings.Count ? "The stamps carry their offset."
            : zone is not null ? $"The stamps are in {zone.Id}."
            : standardOffsetS is { } stated ? $"The stamps are in UTC{Offset.FromSeconds(stated)}, as the heading says."
            : "The file names no time zone, so its standard time is taken as UTC; give --zone to place it."
        );

        LeaveOutRepeats(column, stepS, account);
        stamps ??= column.HasRanges ? StampPlace.Start : column.Table.Stamps.Place;
        stamps ??= (endsDays || clock.ShowsEndStamps) && !column.Table.IsLogOfChanges ? StampPlace.End : StampPlace.Start;
        return new(readings, stepS, stamps.Value, KnowsZone: withOffset > 0 || zone is not null || standardOffsetS is not null);
    }

    private static long TimeOfDay(long atS) => (atS % Seconds.Day + Seconds.Day) % Seconds.Day;

    private static long UsualStep(Readings readings, Account account) =>
        Spacing.UsualStepS(readings)
        ?? throw account.Fault(readings.LineOf(1), "All rows have the same time", "Export the time of day as well");

    /// <summary>Rows at odd times show no pattern where the clock changes.</summary>
    private static bool IsIrregular(Readings readings, long stepS) =>
        stepS < Seconds.Day && 2 * Spacing.CountIntervals(readings, sinceS => sinceS % stepS != 0 && sinceS % 60 != 0) > readings.Count;

    /// <summary>Within a few hours, 24:00 may be no more than a spelling of midnight.</summary>
    private static bool ClosesDaysWithHour24(RawColumn column) =>
        column.HasHour24
        && TimeOfDay(column.Readings.First.AtS + column.Offsets.EarliestS) != 0
        && column.Readings.Last.AtS - column.Readings.First.AtS > Seconds.Day / 2;

    /// <summary>On the file's own clock, the first row is one step after a midnight, and the last is at one.</summary>
    private static bool SpansDaysByEnds(RawColumn column, long stepS)
    {
        var firstS = column.Readings.First.AtS + column.Offsets.EarliestS;
        var lastS = column.Readings.Last.AtS + column.Offsets.LatestS;
        return TimeOfDay(firstS) == stepS && TimeOfDay(lastS) == 0 && lastS - firstS >= Seconds.Day - stepS;
    }

    /// <summary>Some files close each day with 00:00 under that same day's date.</summary>
    private static bool MendMidnights(Readings readings, long stepS, Account account)
    {
        var isAny = false;
        for (var i = 1; stepS < Seconds.Day && i < readings.Count; i++)
        {
            // If the day's next step follows, the day is merely given again.
            if (readings.SinceS(i) != stepS - Seconds.Day || TimeOfDay(readings.AtS(i)) != 0)
                continue;
            if (i + 1 < readings.Count && readings.SinceS(i + 1) == stepS)
                continue;
            readings.Move(i, Seconds.Day);
            isAny = true;
            account.Repaired("00:00 at the end of a day was read as 24:00", readings.LineOf(i));
        }

        return isAny;
    }

    /// <returns>Whether any row was out of order.</returns>
    private static bool Sort(RawColumn column, bool isNewestFirst, Account account)
    {
        // A clock that goes back is told of where it is mended.
        var readings = column.Readings;
        var jumpsBack = Spacing.CountIntervals(readings, sinceS => sinceS < 0);
        var clockChanges = Spacing.CountIntervals(readings, sinceS => sinceS is < 0 and > -Seconds.Hour);
        var mostClockChanges = 1 + Math.Abs(readings.Last.AtS - readings.First.AtS) / Seconds.Year;
        var line = readings.Sort(lastLineFirst: isNewestFirst);
        if (line == 0)
            return false;
        if (jumpsBack > clockChanges || clockChanges > mostClockChanges)
            account.Repaired("Rows that were out of order were sorted", line);

        // Blocks of one series, such as a tariff's day and night rows, fill each other's holes.
        const double MostOddPart = 0.02;
        var stepS = UsualStep(readings, account);
        return
            column.Labels.Blocks is { } blocks && Spacing.CountIntervals(readings, sinceS => sinceS != stepS) > MostOddPart * readings.Count
            ? throw blocks
            : true;
    }

    private static void LeaveOutRepeats(RawColumn column, long stepS, Account account)
    {
        var readings = column.Readings;
        var mayShareSecond = column.HasFractions || column.Table.IsLogOfChanges;
        var kept = 1;
        for (var i = 1; i < readings.Count; i++)
        {
            var reading = readings[i];
            var last = readings[kept - 1];
            if (reading.AtS > last.AtS)
            {
                readings[kept++] = reading;
                continue;
            }

            var isClash = reading.IsKnown && last.IsKnown && reading.Value != last.Value;
            if (reading.AtS < last.AtS || (isClash && (!mayShareSecond || column.Labels.Clash is not null)))
            {
                var cutSeconds = stepS == Seconds.Minute ? "; if a spreadsheet cut off the seconds, use the original export" : "";
                throw column.Labels.Clash
                    ?? account.Fault(
                        reading.Line,
                        $"This row is not later than line {last.Line}, and has another value",
                        "Remove one of them; if the clocks changed here, give --zone; if the file holds several quantities, --where"
                            + cutSeconds
                    );
            }

            readings[kept - 1] = reading.IsKnown ? reading : last;
            account.Repaired(isClash ? "Of readings within one second, the last was kept" : "A repeated row was left out", reading.Line);
        }

        if (kept < 2)
            throw account.Fault(readings.LineOf(1), "All rows have the same time", "Export the time of day as well");
        readings.KeepFirst(kept);
    }
}
