using System.Numerics;
using NodaTime;

namespace EdgeController.Series.Repair;

/// <summary>For prices and forecasts, where nothing may be invented: each value holds for its own step, and all else is NaN.</summary>
internal static class HeldSteps
{
    public static PowerSeries Of(Samples samples, bool isEnergy, Account account)
    {
        // Walked away from the stamp's own end of its step, so that both kinds of stamp read alike.
        var (items, sign) = samples.Stamps == StampPlace.End ? (samples.Items.Reverse().ToList(), -1) : (samples.Items.ToList(), 1);
        long? Gap(int i) => i >= 0 && i + 1 < items.Count ? Math.Abs(items[i + 1].AtS - items[i].AtS) : null;
        var (spans, heldS) = (new List<(long FromS, long LengthS, double Value)>(), (long)samples.StepS);
        for (var i = 0; i < items.Count; i++)
        {
            // The step may change within a file. A longer interval that stands alone is a hole.
            heldS = Gap(i) is { } gapS && (gapS < heldS || (gapS <= Math.Max(3600, samples.StepS) && gapS == Gap(i + 1))) ? gapS : heldS;
            if (heldS > 0 && !items[i].IsBlank)
                spans.Add((sign > 0 ? items[i].AtS : items[i].AtS - heldS, heldS, items[i].Value));
        }

        if (spans.Count == 0)
            throw account.Fault(items[0].Line, "The column has no values", "Choose another");
        var startS = spans.Min(span => span.FromS);
        var stepS = (long)
            spans.Aggregate(new BigInteger(900), (step, span) =>
                BigInteger.GreatestCommonDivisor(step, BigInteger.GreatestCommonDivisor(span.FromS - startS, span.LengthS))
            );
        var values = EvenSteps.Room((spans.Max(span => span.FromS + span.LengthS) - startS) / stepS, samples.Items[^1].Line, account);
        Array.Fill(values, double.NaN);
        foreach (var (fromS, lengthS, value) in spans)
            Array.Fill(values, isEnergy ? value * stepS / lengthS : value, (int)((fromS - startS) / stepS), (int)(lengthS / stepS));
        return new(Instant.FromUnixTimeSeconds(startS), Duration.FromSeconds(stepS), values);
    }
}
