using EdgeController.Series.Cells;

namespace EdgeController.Series.Repair;

/// <summary>Loggers write a number such as -9999 where they have no reading.</summary>
internal static class FaultCode
{
    private static readonly double[] Codes = [-99, -99.9, -999, -999.9, -999.99, -9999, -9999.9, -9999.99, -99_999, -999_999];

    /// <summary>In a column with other negative values, such a number may be a true one.</summary>
    public static void MarkMissing(Readings readings, Account account)
    {
        double? code = null;
        foreach (var value in readings.Values)
        {
            if (value < 0 && value != (code ??= value))
                return;
        }

        if (code is null || !Codes.Contains(code.Value))
            return;
        for (var i = 0; i < readings.Count; i++)
        {
            if (readings.Values[i] != code)
                continue;
            readings[i] = readings[i] with { Value = double.NaN, Kind = CellKind.Missing };
            account.Repaired($"The value {code} was taken as a code for a missing reading", readings.LineOf(i));
        }
    }
}
