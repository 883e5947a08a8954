namespace EdgeController.Series.Repair;

/// <summary>A first or last row that carries a date like any other, but holds the sum of the rest.</summary>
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
        if (readings.Count < 3)
            return;
        var sum = 0.0;
        var parts = 0;
        foreach (var value in readings.Values)
        {
            sum += double.IsNaN(value) ? 0 : value;
            parts += Math.Abs(value) > 0 ? 1 : 0;
        }

        var last = readings.Count - 1;
        var direction = Math.Sign(readings.SinceS(Math.Min(last, 2)));
        foreach (var (end, sinceS) in new[] { (last, readings.SinceS(last)), (0, readings.SinceS(1)) })
        {
            var isOutOfOrder = sinceS == 0 || (readings.Count > 3 && Math.Sign(sinceS) != direction);
            var total = readings.Values[end];
            var isSum = Math.Abs(sum - 2 * total) < (isOutOfOrder ? RoundingOutOfOrder : Rounding) * Math.Abs(total);
            if (isSum && parts - 1 >= (isOutOfOrder ? 2 : FewestParts))
            {
                account.Repaired("A row that holds the sum of the others was left out", readings.LineOf(end));
                readings.RemoveWhere(i => i == end);
                return;
            }
        }
    }
}
