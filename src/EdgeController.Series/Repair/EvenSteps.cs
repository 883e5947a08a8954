using EdgeController.Series.Cells;
using NodaTime;

namespace EdgeController.Series.Repair;

/// <summary>Gives each of evenly spaced readings its step, and fills the steps that have none.</summary>
internal sealed class EvenSteps(Readings readings, long stepS, Account account)
{
    public const int LongestBridgeS = 2 * Seconds.Hour;

    private readonly long _firstS = readings.First.AtS;
    private readonly int _stepsPerDay = (int)Math.Max(1, Seconds.Day / stepS);

    /// <param name="isQuantity">Where no power is recorded, there may have been none; a price is never zero for that reason.</param>
    public Steps Place(StampPlace stamps, bool isQuantity)
    {
        var room = readings.ValuesWithRoom(Spacing.Allowed(StepOf(readings.Count - 1) + 1, readings, account));
        var values = room.Span;
        MoveToSteps(values);
        if (isQuantity && readings.SinceS(readings.Count - 1) < Seconds.Day)
            ZeroWhatNoDayHas(values);

        var missing = 0;
        var measuredSum = 0.0;
        foreach (var value in values)
        {
            missing += double.IsNaN(value) ? 1 : 0;
            measuredSum += double.IsNaN(value) ? 0 : value;
        }

        if (missing > values.Length / 2)
        {
            var gap = values.Length > readings.Count ? $"; the widest gap is {Spacing.DescribeWidestGap(readings)}" : "";
            throw account.Fault(
                readings.First.Line,
                $"Of {values.Length} steps, {missing} have no reading{gap}",
                "Look for a wrong date, or export a span that is mostly whole"
            );
        }

        for (var first = values.IndexOf(double.NaN); missing > 0 && first >= 0 && first < values.Length; first++)
            first = double.IsNaN(values[first]) ? Fill(values, first) : first;
        var startS = _firstS - (stamps == StampPlace.End ? stepS : 0);
        return new(new PowerSeries(Instant.FromUnixTimeSeconds(startS), Duration.FromSeconds(stepS), room), missing, measuredSum);
    }

    private long StepOf(int reading) => (readings.AtS(reading) - _firstS + stepS / 2) / stepS;

    private int LineOf(int step) => readings.LineNear(_firstS + step * stepS - stepS / 2);

    /// <summary>The values begin the array. No reading's step is below its own index, so they are moved from the last one back.</summary>
    private void MoveToSteps(Span<double> values)
    {
        var end = values.Length;
        for (var i = readings.Count - 1; end > i + 1; i--)
        {
            var step = (int)StepOf(i);
            values[step] = values[i];
            values[(step + 1)..end].Fill(double.NaN);
            end = step;
        }
    }

    /// <summary>Some exports leave out the night. A time of day that no day has is zero, and no gap.</summary>
    private void ZeroWhatNoDayHas(Span<double> values)
    {
        for (var slot = 0; Seconds.Day % stepS == 0 && values.Length > 2 * _stepsPerDay && slot < _stepsPerDay; slot++)
        {
            var firstKnown = slot;
            while (firstKnown < values.Length && double.IsNaN(values[firstKnown]))
                firstKnown += _stepsPerDay;
            if (firstKnown < values.Length)
                continue;
            for (var step = slot; step < values.Length; step += _stepsPerDay)
                values[step] = 0;
            account.Repaired("A time of day that no day has was taken as zero", LineOf(slot), (firstKnown - slot) / _stepsPerDay);
        }
    }

    /// <summary>
    /// A short gap is bridged by a line.
    /// A long one takes the same hours of the day before, or at the start, of a later day.
    /// </summary>
    /// <returns>The step after the gap.</returns>
    private int Fill(Span<double> values, int first)
    {
        var end = first;
        while (end < values.Length && double.IsNaN(values[end]))
            end++;
        var before = values[first > 0 ? first - 1 : end];
        var after = values[end < values.Length ? end : first - 1];
        var isShort = (end - first) * stepS <= LongestBridgeS;
        for (var i = first; i < end; i++)
        {
            var other = i >= _stepsPerDay ? i - _stepsPerDay : i + (end - i + _stepsPerDay - 1) / _stepsPerDay * _stepsPerDay;
            values[i] =
                !isShort && other < values.Length && !double.IsNaN(values[other])
                    ? values[other]
                    : double.Lerp(before, after, (i - first + 1.0) / (end - first + 1));
        }

        account.Repaired(
            isShort ? "A missing step was bridged by a line" : "A missing step was copied from another day",
            LineOf(end),
            end - first
        );
        return end;
    }
}
