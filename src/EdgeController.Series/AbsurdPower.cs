namespace EdgeController.Series;

/// <summary>Warns of a result that no house or small plant gives, and names the likely cause.</summary>
internal static class AbsurdPower
{
    /// <summary>Three times the rack's rating. A house's values in Wh that are read as kWh come to more.</summary>
    private const double LargestMeanW = 150e3;

    /// <summary>A house that seems to draw more than this, at a thousandth, would draw more than its fuses allow.</summary>
    private const double LargestMisreadW = 10e6;

    /// <summary>Less than a lamp. A house's values in kW that are read as W stay below it.</summary>
    private const double SmallestPeakW = 25;

    /// <summary>A kettle in an idle house is a few hundred times its mean, but is far below <see cref="LargestPeakW"/>.</summary>
    private const double PeakOverMean = 50;

    /// <summary>More than the fuses of a house allow, with a car charging.</summary>
    private const double LargestPeakW = 50e3;

    public static void Warn(PowerSeries series, SeriesUnit unit, int headingLine, Account account)
    {
        var watts = series.Watts.Span;
        var sumW = 0.0;
        var peak = 0;
        for (var i = 0; i < watts.Length; i++)
        {
            sumW += double.IsNaN(watts[i]) ? 0 : Math.Abs(watts[i]);
            peak = Math.Abs(watts[i]) > Math.Abs(watts[peak]) || double.IsNaN(watts[peak]) ? i : peak;
        }

        var peakW = Math.Abs(watts[peak]);
        var meanW = sumW / watts.Length;
        var meanOfOthersW = (sumW - peakW) / Math.Max(1, watts.Length - 1);
        if (peakW > LargestPeakW && peakW > PeakOverMean * meanOfOthersW)
        {
            account.Warn(
                0,
                $"The step at {series.Start + series.Step * peak:yyyy-MM-dd HH:mm} UTC has {peakW / 1000:N0} kW, far more than the others",
                "Look there for a total, a code for a missing reading such as 65535, or a counter that leapt"
            );
        }
        else if (meanW > LargestMeanW && (meanW > 1000 * LargestMisreadW || unit is not (SeriesUnit.MW or SeriesUnit.MWh)))
        {
            account.Warn(
                headingLine,
                $"The values mean {meanW / 1000:N0} kW on average, which is absurd for a house or a small plant",
                CauseOfTooMuch(unit, meanW)
            );
        }
        else if (peakW is > 0 and < SmallestPeakW && unit is SeriesUnit.W or SeriesUnit.Wh)
        {
            account.Warn(headingLine, $"The values never mean more than {peakW:0.###} W", $"They may be in k{unit.Symbol()}; check --unit");
        }
    }

    private static string CauseOfTooMuch(SeriesUnit unit, double meanW)
    {
        var smaller = unit is SeriesUnit.W or SeriesUnit.Wh
            ? "a thousand times too large (--decimal)"
            : $"in {(unit - 1).Symbol()} (--unit)";
        return !unit.IsEnergy() ? $"They may be {smaller}"
            : meanW > LargestMisreadW ? $"They may be a meter's running total (--kind counter), or {smaller}"
            : $"They may be {smaller}, or a meter's running total (--kind counter)";
    }
}
