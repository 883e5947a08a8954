namespace EdgeController.Control.Sharing;

/// <summary>
/// The smallest converter that suffices runs alone; if none does, the largest runs and the same question is asked of
/// the rest. Those that run share in proportion to their ratings (Ollas 2024, section 2.4.2; ours beyond two converters).
/// </summary>
internal sealed class MasterSlaveSharing : ISharingLaw
{
    public void Share(double powerW, ReadOnlySpan<ConverterOffer> offers, Span<double> sharesW)
    {
        sharesW.Clear();
        for (var neededW = Math.Abs(powerW); neededW > 0 && Next(neededW, offers, sharesW) is { } next; neededW -= sharesW[next])
            sharesW[next] = offers[next].CapacityW;
        InProportion(powerW, sharesW);
    }

    /// <summary>Turns the capacities in <paramref name="sharesW"/> into shares at equal utilisation.</summary>
    public static void InProportion(double powerW, Span<double> sharesW)
    {
        var capacityW = 0.0;
        foreach (var shareW in sharesW)
            capacityW += shareW;
        var utilisation = capacityW > 0 ? Math.Clamp(powerW / capacityW, -1, 1) : 0;
        foreach (ref var shareW in sharesW)
            shareW *= utilisation;
    }

    private static int? Next(double neededW, ReadOnlySpan<ConverterOffer> offers, ReadOnlySpan<double> chosen)
    {
        int? smallestSufficient = null,
            largest = null;
        for (var i = 0; i < offers.Length; i++)
        {
            var capacityW = chosen[i] == 0 ? offers[i].CapacityW : 0;
            if (capacityW >= neededW && (smallestSufficient is not { } small || capacityW < offers[small].CapacityW))
                smallestSufficient = i;
            if (capacityW > (largest is { } large ? offers[large].CapacityW : 0))
                largest = i;
        }

        return smallestSufficient ?? largest;
    }
}
