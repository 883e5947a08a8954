namespace EdgeController.Control.Components;

/// <summary>A battery's life against its depth of discharge, and what using it costs (Lee 2020, equations 5 to 7 and 12).</summary>
/// <param name="Cost">Of the whole battery. Wear is in the same currency.</param>
public sealed record CycleLife(double B0, double B1, double B2, double Cost, double CapacityKwh)
{
    /// <summary>Above this SoC the incremental cost rises again; 1 where it never does.</summary>
    public double TurningSoc =>
        B1 > 1 || (B1 == 1 && B2 > 0) ? 1
        : B2 > 0 ? 1 - (Math.Sqrt(B1) - B1) / B2
        : 0;

    public double Cycles(double depth) => B0 * Math.Pow(depth, -B1) * Math.Exp(B2 * (1 - depth));

    /// <summary>The same in either direction.</summary>
    public double WearCost(double fromSoc, double toSoc) => Cost / 2 * Math.Abs(1 / Cycles(1 - toSoc) - 1 / Cycles(1 - fromSoc));

    /// <summary>Per kWh.</summary>
    public double IncrementalCost(double soc) => Scale(soc) * (B1 * Math.Pow(1 - soc, B1 - 1) + B2 * Math.Pow(1 - soc, B1));

    internal double IncrementalCostSlope(double soc) =>
        -Scale(soc)
        * (B1 * (B1 - 1) * Math.Pow(1 - soc, B1 - 2) + 2 * B1 * B2 * Math.Pow(1 - soc, B1 - 1) + B2 * B2 * Math.Pow(1 - soc, B1));

    private double Scale(double soc) => Cost / (2 * CapacityKwh * B0) * Math.Exp(-B2 * soc);
}
