using EdgeController.Series.Cells;

namespace EdgeController.Series.Repair;

/// <summary>
/// Puts readings at uneven times on quarter hours.
/// A power holds until the next stamp, or since the last; an outage gets the mean.
/// </summary>
/// <param name="isLogOfChanges">Silence then means that the value has not changed.</param>
internal sealed class UnevenSteps(Timeline timeline, SeriesUnit? unit, bool isLogOfChanges, Account account)
{
    /// <summary>Silence for so many usual steps is an outage.</summary>
    private const int StepsOfOutage = 10;

    /// <summary>Readings further apart than a week are of months, which differ in length by less than this factor.</summary>
    private const double LongestMonthOverUsual = 1.5;

    private readonly Readings _readings = timeline.Readings;
    private readonly bool _isEnergy = unit?.IsEnergy() == true;
    private readonly double _longestSilenceS =
        timeline.StepS > 7 * Seconds.Day
            ? LongestMonthOverUsual * timeline.StepS
            : Math.Max(EvenSteps.LongestBridgeS, StepsOfOutage * timeline.StepS);

    /// <summary>By quarter hour of the day: on some day, the sensor gave power then.</summary>
    private readonly bool[] _isEverAwake = new bool[Seconds.Day / Steps.QuarterHourS];

    private enum Cover
    {
        Measured,
        Asleep,

        /// <summary>The file has no rows for it.</summary>
        Outage,

        /// <summary>The file says that there was no reading.</summary>
        Unavailable,
    }

    public Steps Place()
    {
        if (_readings.Values.Count(double.NaN) > _readings.Count - 2)
            throw account.Fault(_readings.First.Line, "The column has fewer than two readings", "Choose another");
        var measured = (Amount: 0.0, LengthS: 0L);
        foreach (var span in Spans().Where(span => span.Cover == Cover.Measured))
        {
            measured = (measured.Amount + span.Amount, measured.LengthS + span.LengthS);
            MarkAwake(span);
        }

        var fromS = Spans().First().FromS;
        var untilS = SpanOf(_readings.Count - 1).UntilS;
        var sums = new StepSums(fromS, untilS, Steps.QuarterHourS, _readings, account);
        var asleepS = Spans().Where(IsAsleep).Sum(span => span.LengthS);
        var meanPerS = measured.Amount / (measured.LengthS + asleepS);
        if (2 * (measured.LengthS + asleepS) < untilS - fromS)
        {
            throw account.Fault(
                _readings.First.Line,
                $"More than half of the time has no reading; the widest gap is {Spacing.DescribeWidestGap(_readings)}",
                "Look for a wrong date, or export a span that is mostly whole"
            );
        }

        var unavailableS = 0L;
        foreach (var span in Spans())
        {
            var cover = IsAsleep(span) ? Cover.Asleep : span.Cover;
            sums.Spread(span.FromS, span.UntilS, cover is Cover.Measured or Cover.Asleep ? span.Amount : meanPerS * span.LengthS);
            unavailableS += cover == Cover.Unavailable ? span.LengthS : 0;
            Report(span, cover);
        }

        return new(sums.Series, (int)(unavailableS / Steps.QuarterHourS), sums.Series.Sum - meanPerS * unavailableS);
    }

    private void Report(Stretch span, Cover cover)
    {
        var repair = cover switch
        {
            Cover.Asleep => "A silence at a time of day that no day has was taken as zero",
            Cover.Outage => "An outage was filled with the file's mean, which the total includes",
            Cover.Unavailable => "A time without readings was filled with the file's mean",
            _ when isLogOfChanges && span.LengthS > Seconds.Day && span.Amount != 0 => "A value was held for more than a day",
            _ => null,
        };
        if (repair is not null)
            account.Repaired(repair, span.Line);
    }

    private static int QuarterOfDay(long atS) => (int)((atS % Seconds.Day + Seconds.Day) % Seconds.Day / Steps.QuarterHourS);

    private void MarkAwake(Stretch span)
    {
        for (var atS = span.FromS; span.Amount != 0 && atS < Math.Min(span.UntilS, span.FromS + Seconds.Day); atS += Steps.QuarterHourS)
            _isEverAwake[QuarterOfDay(atS)] = true;
    }

    /// <summary>
    /// An inverter that sleeps says nothing, and makes nothing.
    /// Its silence is shorter than a day, and it never works at those hours.
    /// </summary>
    private bool IsAsleep(Stretch span) =>
        span.Cover != Cover.Measured
        && unit is not null
        && span.LengthS < Seconds.Day
        && !_isEverAwake[QuarterOfDay(span.FromS + span.LengthS / 2)]
        && (span.Cover == Cover.Unavailable || _readings.Last.AtS - _readings.First.AtS > Seconds.Day);

    private (long FromS, long UntilS) SpanOf(int i)
    {
        var atS = _readings.AtS(i);
        var edgeS = double.IsNaN(_readings.Values[i]) ? 0 : timeline.StepS;
        return timeline.Stamps == StampPlace.End
            ? (i > 0 ? _readings.AtS(i - 1) : atS - edgeS, atS)
            : (atS, i + 1 < _readings.Count ? _readings.AtS(i + 1) : atS + edgeS);
    }

    private IEnumerable<Stretch> Spans()
    {
        for (var i = 0; i < _readings.Count; i++)
        {
            var (fromS, untilS) = SpanOf(i);
            var value = _readings.Values[i];
            var line = _readings.LineOf(i);
            if (double.IsNaN(value))
            {
                // Several such rows in a row are one silence.
                while (i + 1 < _readings.Count && double.IsNaN(_readings.Values[i + 1]))
                    untilS = SpanOf(++i).UntilS;
                if (untilS > fromS)
                    yield return new(fromS, untilS, 0, Cover.Unavailable, line);
                continue;
            }

            // A sensor that reports only changes is silent for as long as it reads zero, whatever its file calls it.
            var heldS = untilS - fromS > _longestSilenceS && value != 0 && !isLogOfChanges ? timeline.StepS : untilS - fromS;
            var heldFromS = timeline.Stamps == StampPlace.End ? untilS - heldS : fromS;
            if (heldFromS > fromS)
                yield return new(fromS, heldFromS, 0, Cover.Outage, line);
            yield return new(heldFromS, heldFromS + heldS, _isEnergy ? value : value * heldS / Steps.QuarterHourS, Cover.Measured, line);
            if (heldFromS + heldS < untilS)
                yield return new(heldFromS + heldS, untilS, 0, Cover.Outage, line);
        }
    }

    /// <param name="Amount">What it adds to the values of the steps, together.</param>
    private readonly record struct Stretch(long FromS, long UntilS, double Amount, Cover Cover, int Line)
    {
        public long LengthS => UntilS - FromS;
    }
}
