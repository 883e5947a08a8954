using EdgeController.Series.Cells;

namespace EdgeController.Series.Repair;

/// <summary>A meter's running total, which sometimes starts again and sometimes merely stumbles.</summary>
internal static class Counter
{
    /// <summary>A counter that starts again falls below this part of what it had reached.</summary>
    public const double ResetPart = 0.5;

    /// <summary>From one midnight to the next on the shortest day.</summary>
    private const int ShortestDayS = 23 * Seconds.Hour;

    /// <summary>What a counter gains in this time is far more than one stumble takes from it.</summary>
    private const int LongTimeS = 7 * Seconds.Day;

    /// <summary>A counter that must be held for more than this part of its readings does not merely stumble.</summary>
    private const double MostHeldPart = 0.1;

    /// <summary>So many readings show a counter's usual pace.</summary>
    private const int MostPacesJudged = 10_000;

    /// <summary>In readings. A longer run may be the rows of another register.</summary>
    private const int LongestExcursion = 4;

    private const string Contradicted = "A reading that the counter's course contradicts was left out";

    /// <summary>What the counter gained in each step.</summary>
    /// <param name="isKindGiven">The user has said that it is a counter, so a doubt is a warning and no question.</param>
    public static Steps Differences(Readings readings, long stepS, bool isKindGiven, Account account)
    {
        readings.RemoveWhere(i => !readings[i].IsKnown);
        account.Understood(
            $"The column is a counter, from {readings.First.Value:0.##} to {readings.Last.Value:0.##}; if not, give --kind interval."
        );
        var sign = readings.First.Value <= 0 && readings.Last.Value < readings.First.Value ? -1 : 1;
        foreach (ref var value in readings.Values)
            value *= sign;
        LeaveOutOutliers(readings, account);
        LeaveOutExcursions(readings, account);

        var sums = new StepSums(readings.First.AtS, readings.Last.AtS, stepS, readings, account);
        if (SpreadGains(readings, sums, account) is { } doubt)
        {
            const string Remedy =
                "If rows of several registers take turns, choose one with --where; if the meter runs both ways, use its import and "
                + "export registers; if it was changed, split the file there";
            if (!isKindGiven)
                throw account.Fault(readings.First.Line, doubt, $"{Remedy}. To use it all the same, give --kind counter");
            account.Warn(readings.First.Line, doubt, Remedy);
        }

        var series = sums.Series.ScaleInPlace(sign);
        return new(series, 0, series.Sum);
    }

    /// <returns>Why the readings may not be those of one counter; null if they are.</returns>
    private static string? SpreadGains(Readings readings, StepSums sums, Account account)
    {
        var values = readings.Values;
        var startsAgainDaily = CountResets(values) > (readings.Last.AtS - readings.First.AtS) / (2.0 * Seconds.Day);
        var pacePerS = UsualPacePerS(readings);
        var highest = values[0];
        long? resetAtS = null;
        var heldRises = 0;
        var hasNewMeter = false;
        int? lineOfLeap = null;
        for (var i = 1; i < values.Length; i++)
        {
            var far = pacePerS * (LongTimeS + readings.SinceS(i));
            if (hasNewMeter && values[i] - highest > far)
                lineOfLeap ??= readings.LineOf(i);
            if (values[i] < values[i - 1])
            {
                // After a dull day, the next day's first reading may be as high as the last. It is then known by its hour.
                var isReset = IsReset(values[i..], highest) || (startsAgainDaily && readings.AtS(i) - resetAtS >= ShortestDayS);

                // Another meter begins at a reading of its own, which is neither near zero nor near the old one.
                var isNewMeter = values[i] > far && (isReset || (highest - values[i] > far && values[^1] < highest));
                highest =
                    isNewMeter ? values[i]
                    : isReset ? 0
                    : highest;
                hasNewMeter |= isNewMeter;
                resetAtS = isReset ? readings.AtS(i) : resetAtS;
                account.Repaired(
                    isNewMeter ? "The counter went on from a lower reading, as after a change of meter"
                        : isReset ? "The counter started again from zero"
                        : "The counter fell, and was held until it had caught up",
                    readings.LineOf(i)
                );
            }

            if (readings.SinceS(i) > Seconds.Day && startsAgainDaily)
                account.Repaired("The counter starts again every day, so what it counted during an outage is lost", readings.LineOf(i));
            heldRises += values[i] > values[i - 1] && values[i] < highest ? 1 : 0;
            sums.Spread(readings.AtS(i - 1), readings.AtS(i), Math.Max(0, values[i] - highest));
            highest = Math.Max(highest, values[i]);
        }

        if (lineOfLeap is not null)
            return $"The counter goes on from a far lower reading, and leaps up again at line {lineOfLeap}";
        return heldRises > MostHeldPart * values.Length
            ? $"In {heldRises} readings the counter rose while it was below an earlier reading, so that energy is left out"
            : null;
    }

    /// <summary>The median, over the times in which it moves.</summary>
    private static double UsualPacePerS(Readings readings)
    {
        var paces = new List<double>();
        for (var i = 1; i < readings.Count && paces.Count < MostPacesJudged; i++)
        {
            if (readings.Values[i] > readings.Values[i - 1])
                paces.Add((readings.Values[i] - readings.Values[i - 1]) / readings.SinceS(i));
        }

        paces.Sort();
        return paces is [] ? double.PositiveInfinity : paces[paces.Count / 2];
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

    /// <summary>Several wrong readings in a row: the counter leaps away from its course, and soon leaps back to it.</summary>
    private static void LeaveOutExcursions(Readings readings, Account account)
    {
        var values = readings.Values;
        var far = UsualPacePerS(readings) * LongTimeS;
        for (var first = 1; first < values.Length; first++)
        {
            var before = values[first - 1];
            if (!(before > far && Math.Abs(values[first] - before) > far))
                continue;
            var end = first + 1;
            var limit = Math.Min(values.Length, first + LongestExcursion + 1);
            while (end < limit && (values[end] < before || values[end] > before + far))
                end++;
            if (end >= limit || Math.Abs(values[end] - values[end - 1]) <= far)
                continue;

            // A counter that rests at a lower value is held later, which comes to the same.
            if (values[first] < before && !values[first..end].ContainsAnyExcept(values[first]))
                continue;
            account.Repaired(Contradicted, readings.LineOf(first), end - first);
            values[first..end].Fill(double.NaN);
            first = end;
        }

        readings.RemoveWhere(i => double.IsNaN(readings.Values[i]));
    }

    private static void LeaveOutOutliers(Readings readings, Account account)
    {
        // The list closes up as it goes, so the reading before is remembered here.
        var before = double.NaN;
        var unheard = CountUnheard(readings.Values);
        readings.RemoveWhere(i =>
        {
            var values = readings.Values;
            var isOutlier = i < unheard || (i + 1 < values.Length && IsSpike(before, values[i], values[i + 1]));
            before = values[i];
            if (isOutlier)
                account.Repaired(Contradicted, readings.LineOf(i));
            return isOutlier;
        });
    }

    /// <summary>
    /// The first zeros, if they are from before the meter was heard:
    /// the leap from them is many times what the next readings add.
    /// </summary>
    private static int CountUnheard(ReadOnlySpan<double> values)
    {
        const int Following = 8;
        const double LeapOverRise = 20;
        var zeros = values.IndexOfAnyExcept(0.0);
        if (zeros <= 0 || values.Length - zeros < Following)
            return 0;

        // If it rests over the next readings, its rise over all of them counts.
        var heard = values[zeros..];
        var rise = (heard[Following - 1] > heard[0] ? heard[Following - 1] : heard[heard.LastIndexOfAnyExcept(0.0)]) - heard[0];
        var hasRisen = rise > 0 || (rise == 0 && zeros == 1);
        return hasRisen && heard[0] > LeapOverRise * rise ? zeros : 0;
    }

    /// <summary>One reading far above both its neighbours.</summary>
    private static bool IsSpike(double before, double value, double after)
    {
        const double HeightOverRise = 10;
        const double LeastHeightPart = 0.01;
        return after >= before && after > 0 && value - after > HeightOverRise * (after - before) + LeastHeightPart * value;
    }
}
