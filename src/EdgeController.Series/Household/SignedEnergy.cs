namespace EdgeController.Series.Household;

/// <summary>The energy of a series, by its sign.</summary>
/// <param name="NegativeKwh">As a positive number.</param>
internal readonly record struct SignedEnergy(double PositiveKwh, double NegativeKwh, int NegativeSteps)
{
    /// <summary>An inverter's own use at night is far less than this part of its yield.</summary>
    private const double MinorPart = 0.05;

    public bool IsMostlyNegative => PositiveKwh < MinorPart * NegativeKwh;

    /// <summary>More is negative than rounding and a sensor's offset explain.</summary>
    public bool HasMuchNegative => NegativeKwh > MinorPart / 2 * PositiveKwh;

    public static SignedEnergy Of(PowerSeries series)
    {
        // A difference of equal readings may miss zero by rounding.
        const double RoundingW = 1e-6;
        var positiveW = 0.0;
        var negativeW = 0.0;
        var negativeSteps = 0;
        foreach (var watts in series.Watts.Span)
        {
            positiveW += Math.Max(0, watts);
            negativeW += Math.Max(0, -watts);
            negativeSteps += watts < -RoundingW ? 1 : 0;
        }

        var kwhPerW = series.Step.TotalHours / 1000;
        return new(positiveW * kwhPerW, negativeW * kwhPerW, negativeSteps);
    }
}
