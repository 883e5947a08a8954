using EdgeController.Series.Cells;

namespace EdgeController.Series.Repair;

/// <summary>A meter's running total, which sometimes starts again and sometimes merely stumbles.</summary>
internal static class Counter
{
    /// <summary>A counter that starts again falls below this part of what it had reached.</summary>
    public const double ResetPart = 0.5;

    /// <summary>From one midnight to the next on the shortest day.</summary>
    private const int ShortestDayS = 23 * Seconds.Hour;

    /// <summary>What the counter gained in each step.</summary>
    public static Steps Differences(Readings readings, long stepS, Account account)
    {
        readings.RemoveWhere(i => !readings[i].IsKnown);
        account.Understood($"The column is a counter, from {readings.First.Value:0.##} to {readings.Last.Value:0.##}; if not, give --kind interval.");
        LeaveOutOutliers(readings, account);

        var values = readings.Values;
        var sums = new StepSums(readings.First.AtS, readings.Last.AtS, stepS, readings, account);
        var startsAgainDaily = CountResets(values) > (readings.Last.AtS - readings.First.AtS) / (2.0 * Seconds.Day);
        var highest = values[0];
        long? resetAtS = null;
        for (var i = 1; i < values.Length; i++)
        {
            if (values[i] < values[i - 1])
            {
                // After a dull day, the next day's first reading may be as high as the last. It is then known by its hour.
                var isReset = IsReset(values[i..], highest) || (startsAgainDaily && readings.AtS(i) - resetAtS >= ShortestDayS);
                highest = isReset ? 0 : highest;
                resetAtS = isReset ? readings.AtS(i) : resetAtS;
                account.Repaired(isReset ? "The counter started again from zero" : "The counter fell, and was held until it had caught up", readings.LineOf(i));
            }

            if (readings.SinceS(i) > Seconds.Day && startsAgainDaily)
                account.Repaired("The counter starts again every day, so what it counted during an outage is lost", readings.LineOf(i));
            sums.Spread(readings.AtS(i - 1), readings.AtS(i), Math.Max(0, values[i] - highest));
            highest = Math.Max(highest, values[i]);
        }

        return new(sums.Series, 0, sums.Series.Sum);
    }

    /// <summary>After a reset it counts on from near zero. After a glitch, its next move is back to where it was.</summary>
    private static bool IsReset(ReadOnlySpan<double> fromFall, double highest) =>
        fromFall[0] < ResetPart * highest && !(fromFall.IndexOfAnyExcept(fromFall[0]) is >= 0 and var next && fromFall[next] >= highest);

    private static int CountResets(ReadOnlySpan<double> values)
    {
        var resets = 0;
        for (var i = 1; i < values.Length; i++)
            resets += values[i] < values[i - 1] && IsReset(values[i..], values[i - 1]) ? 1 : 0;
        return resets;
    }

    private static void LeaveOutOutliers(Readings readings, Account account)
    {
        // The list closes up as it goes, so the reading before is remembered here.
        var before = double.NaN;
        readings.RemoveWhere(i =>
        {
            var values = readings.Values;
            var isOutlier = i == 0 ? BeginsUnheard(values) : i + 1 < values.Length && IsSpike(before, values[i], values[i + 1]);
            before = values[i];
            if (isOutlier)
                account.Repaired("A reading that the counter's course contradicts was left out", readings.LineOf(i));
            return isOutlier;
        });
    }

    /// <summary>A first zero, from before the meter was heard: the leap from it is many times what the next readings add.</summary>
    private static bool BeginsUnheard(ReadOnlySpan<double> values)
    {
        const int Following = 8;
        const double LeapOverRise = 20;
        return values.Length > Following && values[0] == 0 && values[^1] >= values[1] && values[1] > LeapOverRise * Rise(values[1..], Following);
    }

    /// <summary>Over so many readings; or over all, if it rests that long.</summary>
    private static double Rise(ReadOnlySpan<double> values, int count) => values[count - 1] > values[0] ? values[count - 1] - values[0] : values[^1] - values[0];

    /// <summary>One reading far above both its neighbours.</summary>
    private static bool IsSpike(double before, double value, double after)
    {
        const double HeightOverRise = 10;
        const double LeastHeightPart = 0.01;
        return after >= before && after > 0 && value - after > HeightOverRise * (after - before) + LeastHeightPart * value;
    }
}
