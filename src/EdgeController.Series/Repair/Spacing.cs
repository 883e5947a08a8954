using System.Runtime.InteropServices;
using EdgeController.Series.Cells;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Series.Repair;

/// <summary>How far apart readings are.</summary>
internal static class Spacing
{
    /// <summary>A usual step of this length or more is a whole number of minutes, whatever the logger's jitter.</summary>
    private const int ShortestMinuteS = 45;

    /// <summary>The part of a step by which a stamp may miss its place.</summary>
    private const double Jitter = 0.2;

    /// <summary>So many like intervals in a row that are longer than the usual one are no gaps: the meter was set otherwise.</summary>
    private const int IntervalsOfNewStep = 6;

    /// <summary>The median of the intervals that lead forward.</summary>
    /// <returns>Null if none does.</returns>
    public static long? UsualStepS(Readings readings)
    {
        var counts = new Dictionary<long, int>();
        for (int i = 1, run = 1; i < readings.Count; i++, run++)
        {
            var sinceS = readings.SinceS(i);
            if (i + 1 < readings.Count && readings.SinceS(i + 1) == sinceS)
                continue;
            if (sinceS > 0)
                CollectionsMarshal.GetValueRefOrAddDefault(counts, sinceS, out _) += run;
            run = 0;
        }

        var below = (counts.Values.Sum() - 1) / 2;
        foreach (var (stepS, count) in counts.OrderBy(pair => pair.Key))
        {
            below -= count;
            if (below < 0)
                return stepS < ShortestMinuteS ? stepS : (stepS + 30) / 60 * 60;
        }

        return null;
    }

    /// <summary>Each reading has a step of its own, though steps may lack one.</summary>
    public static bool IsEven(Readings readings, long stepS)
    {
        var likeIntervals = 0;
        for (var i = 1; i < readings.Count; i++)
        {
            var sinceS = readings.SinceS(i);
            if (sinceS == stepS)
            {
                likeIntervals = 0;
                continue;
            }

            likeIntervals = i > 1 && sinceS == readings.SinceS(i - 1) ? likeIntervals + 1 : 1;
            var missS = Math.Abs(Math.IEEERemainder(readings.AtS(i) - readings.AtS(0), stepS));
            if (missS > Jitter * stepS || sinceS <= stepS / 2 || (likeIntervals >= IntervalsOfNewStep && sinceS > 1.5 * stepS))
                return false;
        }

        return true;
    }

    public static int CountIntervals(Readings readings, Func<long, bool> counts)
    {
        var count = 0;
        for (var i = 1; i < readings.Count; i++)
            count += counts(readings.SinceS(i)) ? 1 : 0;
        return count;
    }

    /// <summary>A logger whose clock is not yet set writes 1970. One such stamp must not become 55 years of data.</summary>
    /// <exception cref="InputException">A gap is longer than a year, and than all the rest.</exception>
    public static void RefuseStrayDate(Readings readings, long stepS, Account account)
    {
        const int FewestSteps = 10;
        var after = WidestGap(readings);
        var gapS = readings.SinceS(after);
        if (gapS > Seconds.Year && gapS > FewestSteps * stepS && 2 * gapS > readings.Last.AtS - readings.First.AtS)
        {
            throw account.Fault(
                readings.LineOf(2 * after <= readings.Count ? after - 1 : after),
                $"There is no reading {DescribeWidestGap(readings)}",
                "If this row's date is wrong, correct it or remove the row"
            );
        }
    }

    public static string DescribeWidestGap(Readings readings)
    {
        var after = WidestGap(readings);
        string Describe(int i) => $"{Instant.FromUnixTimeSeconds(readings.AtS(i)):yyyy-MM-dd} (line {readings.LineOf(i)})";
        return $"between {Describe(after - 1)} and {Describe(after)}";
    }

    /// <summary>The number of steps, once it is known that a series may have so many.</summary>
    public static int Allowed(long steps, Readings readings, Account account) =>
        steps <= SeriesFile.MostRows
            ? (int)steps
            : throw account.Fault(
                readings.Last.Line,
                $"The stamps span more than {SeriesFile.MostRows} steps; the widest gap is {DescribeWidestGap(readings)}",
                "Look for a wrong date, or export a shorter span"
            );

    /// <returns>The reading after it.</returns>
    private static int WidestGap(Readings readings)
    {
        var widest = 1;
        for (var i = 2; i < readings.Count; i++)
            widest = readings.SinceS(i) > readings.SinceS(widest) ? i : widest;
        return widest;
    }
}
