using EdgeController.Control.Sharing;

namespace EdgeController.Control.Rack;

/// <summary>How many modules to run (Kim 2021, section 4): the count with the least loss at equal shares, within their limits.</summary>
internal static class ModuleCount
{
    /// <param name="inOrder">The modules in the order in which they would be taken.</param>
    /// <returns>All of them, if even they cannot carry the power.</returns>
    public static int Best(double powerW, ReadOnlySpan<ConverterOffer> inOrder)
    {
        var (best, leastW) = (inOrder.Length, double.PositiveInfinity);
        for (var count = 1; count <= inOrder.Length; count++)
        {
            if (LossW(powerW, inOrder[..count]) is var lossW && lossW < leastW)
                (best, leastW) = (count, lossW);
        }

        return best;
    }

    /// <summary>Unlike modules share in proportion to what they can carry. Infinite when together they cannot carry it.</summary>
    public static double LossW(double powerW, ReadOnlySpan<ConverterOffer> running)
    {
        var (capacityW, lossW) = (0.0, 0.0);
        foreach (var module in running)
            capacityW += module.CapacityW;
        foreach (var module in running)
            lossW += module.Loss.RunningLossW(powerW * module.CapacityW / capacityW);
        return capacityW >= Math.Abs(powerW) && capacityW > 0 ? lossW : double.PositiveInfinity;
    }
}
