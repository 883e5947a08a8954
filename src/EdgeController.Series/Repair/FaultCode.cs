using EdgeController.Series.Cells;

namespace EdgeController.Series.Repair;

/// <summary>Loggers write a number such as -9999 or 65535 where they have no reading.</summary>
internal static class FaultCode
{
    private static readonly double[] Codes = [-99, -99.9, -999, -999.9, -999.99, -9999, -9999.9, -9999.99, -99_999, -999_999];

    /// <summary>The ends of a register's range, also with one or two decimals.</summary>
    private static readonly double[] RegisterEnds = [32_767, -32_768, 65_535, 6553.5, 655.35, int.MaxValue, int.MinValue, uint.MaxValue];

    public static void MarkMissing(Readings readings, Account account)
    {
        if ((OnlyNegative(readings.Values) ?? FarRegisterEnd(readings.Values)) is { } code)
            Mark(readings, code, account);
    }

    /// <summary>In a column with other negative values, such a number may be a true one.</summary>
    private static double? OnlyNegative(ReadOnlySpan<double> values)
    {
        double? code = null;
        foreach (var value in values)
        {
            if (value < 0 && value != (code ??= value))
                return null;
        }

        return code is not null && Codes.Contains(code.Value) ? code : null;
    }

    private static double? FarRegisterEnd(ReadOnlySpan<double> values)
    {
        const double LeastOverOthers = 2;
        var farthest = 0.0;
        var nextSize = 0.0;
        foreach (var value in values)
        {
            if (value == farthest || !(Math.Abs(value) > nextSize))
                continue;
            nextSize = Math.Min(Math.Abs(value), Math.Abs(farthest));
            farthest = Math.Abs(value) > Math.Abs(farthest) ? value : farthest;
        }

        return RegisterEnds.Contains(farthest) && nextSize > 0 && Math.Abs(farthest) > LeastOverOthers * nextSize ? farthest : null;
    }

    private static void Mark(Readings readings, double code, Account account)
    {
        for (var i = 0; i < readings.Count; i++)
        {
            if (readings.Values[i] != code)
                continue;
            readings[i] = readings[i] with { Value = double.NaN, Kind = CellKind.Missing };
            account.Repaired($"The value {code} was taken as a code for a missing reading", readings.LineOf(i));
        }
    }
}
