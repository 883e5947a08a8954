namespace EdgeController.Simulation.Plant.Dc;

/// <summary>A load that takes its power at any voltage down to a knee, and is a resistor below it.</summary>
internal sealed class ConstantPowerLoad(double nominalV) : INetworkElement
{
    public double DemandW { get; set; }

    /// <summary>Below the knee a source is at its current limit and a sink fades away.</summary>
    public static double CurrentFor(double sourceW, double voltageV, double nominalV, out double conductanceS)
    {
        var kneeV = 0.85 * nominalV;
        conductanceS = voltageV < kneeV && sourceW < 0 ? -sourceW / (kneeV * kneeV) : 0;
        return conductanceS > 0 ? -conductanceS * voltageV : sourceW / Math.Max(voltageV, kneeV);
    }

    public double CurrentA(double voltageV, out double conductanceS) => CurrentFor(-DemandW, voltageV, nominalV, out conductanceS);
}
