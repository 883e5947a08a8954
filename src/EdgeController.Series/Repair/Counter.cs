namespace EdgeController.Series.Repair;

/// <summary>A meter's running total, which sometimes starts again and sometimes merely stumbles.</summary>
internal static class Counter
{
    /// <summary>It rises often and hardly ever falls. One that starts again every day falls once in 24 rows.</summary>
    public static bool Resembles(List<Sample> readings)
    {
        int Changes(int sign) => Enumerable.Range(1, Math.Max(0, readings.Count - 1)).Count(i => Math.Sign(readings[i].Value - readings[i - 1].Value) == sign);
        return Changes(+1) is >= 8 and var rises && Changes(-1) is var falls && falls <= 0.06 * readings.Count && rises > 4 * falls;
    }

    /// <returns>The total since the first reading.</returns>
    public static List<Sample> Accumulate(List<Sample> readings, Account account)
    {
        var (totals, highest, total) = (new List<Sample>(readings.Count), readings[0].Value, 0.0);
        foreach (var (i, reading) in readings.Index())
        {
            if (i > 0 && reading.Value < readings[i - 1].Value)
            {
                // After a reset it counts on from near zero. After a glitch, its next move is back to where it was.
                var next = readings.FindIndex(i, later => later.Value != reading.Value);
                var isReset = reading.Value < 0.5 * highest && !(next >= 0 && readings[next].Value >= highest);
                highest = isReset ? 0 : highest;
                account.Repaired(isReset ? "The counter started again from zero" : "The counter fell, and was held until it had caught up", reading.Line);
            }

            (total, highest) = (total + Math.Max(0, reading.Value - highest), Math.Max(highest, reading.Value));
            totals.Add(reading with { Value = total });
        }

        return totals;
    }
}
