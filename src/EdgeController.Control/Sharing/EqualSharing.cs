namespace EdgeController.Control.Sharing;

/// <summary>Every converter runs and carries the same power, except those too small for it, which run full.</summary>
internal sealed class EqualSharing : ISharingLaw
{
    public void Share(double powerW, ReadOnlySpan<ConverterOffer> offers, Span<double> sharesW)
    {
        // Each round either fills another converter or finds the level.
        var levelW = 0.0;
        for (var round = 0; round < offers.Length; round++)
        {
            var (leftW, open) = (Math.Abs(powerW), 0);
            foreach (var offer in offers)
                (leftW, open) = offer.CapacityW <= levelW ? (leftW - offer.CapacityW, open) : (leftW, open + 1);
            if (open == 0 || leftW / open <= levelW)
                break;
            levelW = leftW / open;
        }

        for (var i = 0; i < offers.Length; i++)
            sharesW[i] = Math.Sign(powerW) * Math.Min(levelW, offers[i].CapacityW);
    }
}
