using System.Numerics;
using EdgeController.Series.Cells;
using NodaTime;

namespace EdgeController.Series.Repair;

/// <summary>For prices and forecasts, where nothing may be invented: each value holds for its own step, and all else is NaN.</summary>
internal static class HeldSteps
{
    public static Steps Of(Timeline timeline, bool isEnergy, Account account)
    {
        var spans = Spans(timeline);
        if (!spans.Any())
            throw account.Fault(timeline.Readings.First.Line, "The column has no values", "Choose another");
        var startS = spans.Min(span => span.FromS);
        var stepS = (long)
            spans.Aggregate(new BigInteger(Steps.QuarterHourS), (step, span) =>
                BigInteger.GreatestCommonDivisor(step, BigInteger.GreatestCommonDivisor(span.FromS - startS, span.LengthS))
            );
        var values = new double[
            Spacing.Allowed((spans.Max(span => span.FromS + span.LengthS) - startS) / stepS, timeline.Readings, account)
        ];
        Array.Fill(values, double.NaN);
        foreach (var (fromS, lengthS, value) in spans)
            Array.Fill(values, isEnergy ? value * stepS / lengthS : value, (int)((fromS - startS) / stepS), (int)(lengthS / stepS));
        return new(new PowerSeries(Instant.FromUnixTimeSeconds(startS), Duration.FromSeconds(stepS), values), 0, double.NaN);
    }

    private static IEnumerable<(long FromS, long LengthS, double Value)> Spans(Timeline timeline)
    {
        // Walked away from the stamp's own end of its step, so that both kinds of stamp read alike.
        var readings = timeline.Readings;
        var areEnds = timeline.Stamps == StampPlace.End;
        Reading At(int i) => readings[areEnds ? readings.Count - 1 - i : i];
        long? GapAfter(int i) => i + 1 < readings.Count ? Math.Abs(At(i + 1).AtS - At(i).AtS) : null;
        var heldS = timeline.StepS;
        for (var i = 0; i < readings.Count; i++)
        {
            // The step may change within a file. A longer interval that stands alone is a hole.
            if (GapAfter(i) is { } gapS && (gapS < heldS || (gapS <= Math.Max(Seconds.Hour, timeline.StepS) && gapS == GapAfter(i + 1))))
                heldS = gapS;
            if (!At(i).IsBlank)
                yield return (areEnds ? At(i).AtS - heldS : At(i).AtS, heldS, At(i).Value);
        }
    }
}
