namespace EdgeController.Series.Repair;

/// <summary>A meter's running total, which sometimes starts again and sometimes merely stumbles.</summary>
internal static class Counter
{
    /// <summary>It rises often and hardly ever falls. One that starts again every day falls once in 24 rows.</summary>
    public static bool Resembles(List<Sample> readings)
    {
        int Changes(int sign) =>
            Enumerable.Range(1, Math.Max(0, readings.Count - 1)).Count(i => Math.Sign(readings[i].Value - readings[i - 1].Value) == sign);
        return Changes(+1) is >= 8 and var rises && Changes(-1) is var falls && falls <= 0.06 * readings.Count && rises > 4 * falls;
    }

    /// <summary>Too few to tell, but all rising, and by little against their size.</summary>
    public static bool MightBe(List<Sample> readings) =>
        readings.Count >= 3
        && readings[^1].Value > readings[0].Value
        && readings[^1].Value < 2 * readings[0].Value
        && readings.Zip(readings.Skip(1)).All(pair => pair.First.Value <= pair.Second.Value);

    /// <returns>The total since the first reading.</returns>
    public static List<Sample> Accumulate(List<Sample> readings, Account account)
    {
        readings = WithoutOutliers(readings, account);
        var (totals, highest, total) = (new List<Sample>(readings.Count), readings[0].Value, 0.0);
        var startsAgainDaily =
            readings.Zip(readings.Skip(1)).Count(pair => pair.Second.Value < 0.5 * pair.First.Value)
            > (readings[^1].AtS - readings[0].AtS) / (2.0 * 86_400);
        foreach (var (i, reading) in readings.Index())
        {
            if (i > 0 && reading.Value < readings[i - 1].Value)
            {
                // After a reset it counts on from near zero. After a glitch, its next move is back to where it was.
                var next = readings.FindIndex(i, later => later.Value != reading.Value);
                var isReset = reading.Value < 0.5 * highest && !(next >= 0 && readings[next].Value >= highest);
                highest = isReset ? 0 : highest;
                account.Repaired(
                    isReset ? "The counter started again from zero" : "The counter fell, and was held until it had caught up",
                    reading.Line
                );
            }

            if (i > 0 && reading.AtS - readings[i - 1].AtS > 86_400 && startsAgainDaily)
            {
                account.Repaired("The counter starts again every day, so what it counted during an outage is lost", reading.Line);
            }

            (total, highest) = (total + Math.Max(0, reading.Value - highest), Math.Max(highest, reading.Value));
            totals.Add(reading with { Value = total });
        }

        return totals;
    }

    /// <summary>One reading far above both its neighbours; or a first zero, from before the meter was heard.</summary>
    private static List<Sample> WithoutOutliers(List<Sample> readings, Account account)
    {
        bool IsOutlier(int i) =>
            i == 0
                ? readings.Count > 8
                    && readings[0].Value == 0
                    && readings[1].Value > 20 * (readings[8].Value - readings[1].Value)
                    && readings[8].Value > readings[1].Value
                : i < readings.Count - 1
                    && readings[i + 1].Value - readings[i - 1].Value is >= 0 and var rise
                    && readings[i].Value - readings[i + 1].Value > 10 * rise + 0.01 * readings[i].Value
                    && readings[i + 1].Value > 0;
        var kept = new List<Sample>(readings.Count);
        foreach (var (i, reading) in readings.Index())
        {
            if (IsOutlier(i))
                account.Repaired("A reading that the counter's course contradicts was left out", reading.Line);
            else
                kept.Add(reading);
        }

        return kept;
    }
}
