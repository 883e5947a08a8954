using EdgeController.Series.Csv;

namespace EdgeController.Series.Repair;

/// <summary>Turns stamps as they are written into true times.</summary>
internal static class Timeline
{
    private const int DayS = 86_400;

    public static Samples Build(RawRows rows, double[] values, SeriesHints hints, Account account)
    {
        var times = ResolveDates(rows, hints.Dates, account);
        List<Sample> samples =
        [
            .. rows.Items.Select(
                (row, i) => new Sample(times[i] - 60 * (row.Stamp.OffsetMinutes ?? 0), values[i], row.Line, row.Text == "")
            ),
        ];
        if (Enumerable.Range(1, times.Length - 1).Sum(i => Math.Sign(times[i] - times[i - 1])) < 0)
        {
            samples.Reverse();
            account.Understood("The newest row comes first.");
        }

        var stepS = UsualStep(samples, account);
        var endsDays =
            MendMidnights(samples, stepS, account)
            || (TimeOfDay(samples[0]) == stepS && TimeOfDay(samples[^1]) == 0 && samples[^1].AtS - samples[0].AtS >= DayS - stepS);
        var clock = new ClockChanges(hints.Zone, stepS, account);
        var hasOffsets = rows.Items.TrueForAll(row => row.Stamp.OffsetMinutes is not null);
        samples = hasOffsets ? [.. samples.OrderBy(sample => sample.AtS)] : clock.ToTrueTime(samples);
        account.Understood(
            hasOffsets ? "The stamps carry their offset."
            : hints.Zone is { } zone ? $"The stamps are in {zone.Id}."
            : "The file names no time zone, so its standard time is taken as UTC; give --zone to place it."
        );

        var stamps = hints.Stamps ?? (!rows.AreStarts && (endsDays || clock.ShowsEndStamps) ? StampPlace.End : StampPlace.Start);
        return new Samples(WithoutRepeats(samples, rows.Distinction, account), stepS, stamps);
    }

    private static long TimeOfDay(Sample sample) => (sample.AtS % DayS + DayS) % DayS;

    // 03/04/2016 can be either. The right reading is the one whose dates exist and whose steps are more even.
    private static long[] ResolveDates(RawRows rows, DateOrder? order, Account account)
    {
        var year = rows.Items.Exists(row => row.Stamp is { Year: 0, First: 2, Second: 29 }) ? 2004 : 2001;
        if (rows.Items[0].Stamp.Year == 0)
            account.Understood($"The file has no year, so it is placed in {year}.");
        long?[] Times(bool dayFirst) => [.. rows.Items.Select(row => row.Stamp.Resolve(dayFirst, year))];
        static int Roughness(long?[] times) =>
            times.Contains(null)
                ? int.MaxValue - Array.IndexOf(times, null)
                : Enumerable.Range(1, times.Length - 1).Count(i => IsJump(Math.Abs(times[i]!.Value - times[i - 1]!.Value)));

        // Whole months are even steps too.
        static bool IsJump(long stepS) => stepS > 25 * 3600 && !(stepS % DayS == 0 && stepS / DayS is >= 28 and <= 31);

        var times = Times(order != DateOrder.MonthFirst);
        if (
            order is null
            && rows.Items.Exists(row => row.Stamp.DayFirst is null)
            && Times(dayFirst: false) is var byMonth
            && !byMonth.SequenceEqual(times)
        )
        {
            var lead = Roughness(byMonth).CompareTo(Roughness(times));
            if (lead == 0 && !times.Contains(null))
            {
                throw account.Fault(
                    rows.Items[0].Line,
                    "In these dates either the day or the month may come first",
                    "Add --dates day-first or --dates month-first"
                );
            }

            times = lead < 0 ? byMonth : times;
            account.Understood($"The {(lead < 0 ? "month" : "day")} comes first in the dates.");
        }

        return Array.IndexOf(times, null) is >= 0 and var bad
            ? throw account.Fault(rows.Items[bad].Line, "There is no such date", "Correct it, or check --dates")
            : Array.ConvertAll(times, time => time!.Value);
    }

    private static long UsualStep(List<Sample> samples, Account account)
    {
        long[] stepsS =
        [
            .. Enumerable.Range(1, samples.Count - 1).Select(i => samples[i].AtS - samples[i - 1].AtS).Where(stepS => stepS > 0).Order(),
        ];
        var medianS =
            stepsS.Length > 0
                ? stepsS[(stepsS.Length - 1) / 2]
                : throw account.Fault(samples[1].Line, "All rows have the same time", "Export the time of day as well");
        return medianS < 45 ? medianS : (medianS + 30) / 60 * 60;
    }

    /// <summary>Some files close each day with 00:00 under that same day's date.</summary>
    private static bool MendMidnights(List<Sample> samples, long stepS, Account account)
    {
        var isAny = false;
        for (var i = 1; i < samples.Count; i++)
        {
            if (stepS >= DayS || TimeOfDay(samples[i]) != 0 || samples[i].AtS + DayS != samples[i - 1].AtS + stepS)
                continue;
            (samples[i], isAny) = (samples[i] with { AtS = samples[i].AtS + DayS }, true);
            account.Repaired("00:00 at the end of a day was read as 24:00", samples[i].Line);
        }

        return isAny;
    }

    private static List<Sample> WithoutRepeats(List<Sample> samples, string? distinction, Account account)
    {
        var kept = new List<Sample>(samples.Count);
        var hasSeveralSeries =
            distinction is not null
            && Enumerable.Range(1, samples.Count - 1).Count(i => samples[i].AtS == samples[i - 1].AtS) > samples.Count / 4;
        foreach (var sample in samples)
        {
            if (kept is not [.., var last] || sample.AtS > last.AtS)
            {
                kept.Add(sample);
            }
            else if (sample.AtS == last.AtS && sample.Value.Equals(last.Value) && !hasSeveralSeries)
            {
                account.Repaired("A repeated row was left out", sample.Line);
            }
            else if (hasSeveralSeries)
            {
                throw account.Fault(
                    sample.Line,
                    "Several quantities share this column, on rows of their own",
                    $"Choose one with --where and the start of {distinction}"
                );
            }
            else
            {
                throw account.Fault(
                    sample.Line,
                    $"This row is not later than line {last.Line}",
                    "Sort the rows or remove one; if the clocks changed here, give --zone; if the file holds several quantities, --where"
                );
            }
        }

        return kept;
    }
}
