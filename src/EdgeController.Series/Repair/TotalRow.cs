using EdgeController.Series.Cells;

namespace EdgeController.Series.Repair;

/// <summary>A first or last row, of the file or of each day, that carries a date like any other but holds the sum of the rest.</summary>
internal static class TotalRow
{
    /// <summary>A reading may equal a few others together by chance.</summary>
    private const int FewestParts = 4;

    // The rows are rounded and the total is not. A row that also breaks the order of time needs less proof.
    private const double Rounding = 0.001;
    private const double RoundingOutOfOrder = 0.02;

    /// <param name="readings">In the file's order.</param>
    public static void LeaveOut(Readings readings, Account account)
    {
        var totals = OfDays(readings);
        if (totals.Count == 0 && Find(readings, 0, readings.Count - 1) is { } total)
            totals.Add(total);
        if (totals.Count == 0)
            return;
        account.Repaired("A row that holds the sum of the others was left out", readings.LineOf(totals.Min()), totals.Count);
        readings.RemoveWhere(totals.Contains);
    }

    /// <returns>Empty unless most days have one.</returns>
    private static HashSet<int> OfDays(Readings readings)
    {
        var totals = new HashSet<int>();
        var days = 0;
        var first = 0;
        for (var i = 1; i <= readings.Count; i++)
        {
            if (i < readings.Count && readings.AtS(i) / Seconds.Day == readings.AtS(first) / Seconds.Day)
                continue;
            if (Find(readings, first, i - 1) is { } total)
                totals.Add(total);
            days++;
            first = i;
        }

        return 2 * totals.Count > days ? totals : [];
    }

    private static int? Find(Readings readings, int first, int last)
    {
        if (last - first < 2)
            return null;
        var sum = 0.0;
        var parts = 0;
        foreach (var value in readings.Values[first..(last + 1)])
        {
            sum += double.IsNaN(value) ? 0 : value;
            parts += Math.Abs(value) > 0 ? 1 : 0;
        }

        var direction = Math.Sign(readings.SinceS(first + 2));
        foreach (var (end, sinceS) in new[] { (last, readings.SinceS(last)), (first, readings.SinceS(first + 1)) })
        {
            var isOutOfOrder = sinceS == 0 || (last - first > 2 && Math.Sign(sinceS) != direction);
            var total = readings.Values[end];
            var isSum = Math.Abs(sum - 2 * total) < (isOutOfOrder ? RoundingOutOfOrder : Rounding) * Math.Abs(total);
            if (isSum && parts - 1 >= (isOutOfOrder ? 2 : FewestParts))
                return end;
        }

        return null;
    }
}
