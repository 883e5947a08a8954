using EdgeController.Text;
using NodaTime;

namespace EdgeController.Series.Repair;

/// <summary>Puts readings on even steps. The values keep the file's unit: for energy, that of one step.</summary>
internal static class EvenSteps
{
    private const int ResampledStepS = 900;
    private const int LongestBridgeS = 2 * 3600;

    public static (PowerSeries Series, int Filled, double MeasuredSum) Of(
        Samples samples,
        SeriesUnit? unit,
        ValueKind? kind,
        Account account
    )
    {
        var (items, stepS) = (samples.Items, samples.StepS);
        List<Sample> known = [.. items.Where(sample => !double.IsNaN(sample.Value) && !sample.IsBlank)];
        var isEven =
            items.All(sample => Math.Abs(Math.IEEERemainder(sample.AtS - items[0].AtS, stepS)) <= 0.2 * stepS)
            && Enumerable.Range(1, items.Count - 1).All(i => items[i].AtS - items[i - 1].AtS > stepS / 2)
            && !ChangesStep(items, stepS);
        if (kind == ValueKind.Counter || (kind is null && unit?.IsEnergy() != false && Counter.Resembles(known)))
        {
            if (unit?.IsEnergy() == false || known.Count < 2)
                throw account.Fault(items[0].Line, "A counter needs two readings of energy", "Check --unit and --kind");
            account.Understood(
                $"The column is a counter, from {known[0].Value:0.##} to {known[^1].Value:0.##}; if not, give --kind interval."
            );
            return Resample(Counter.Accumulate(known, account), isEven ? stepS : ResampledStepS, account);
        }

        if (kind is null && unit?.IsEnergy() == true && Counter.MightBe(known))
        {
            throw account.Fault(
                known[0].Line,
                "These few values only rise, as a meter's readings do",
                "Add --kind counter or --kind interval"
            );
        }

        if (unit?.IsEnergy() == true)
            account.Understood("Each value is the energy of its own step; if it is a running total, give --kind counter.");
        account.Understood(
            samples.Stamps == StampPlace.End
                ? "Each stamp ends its step; if not, give --stamps start."
                : "Each stamp begins its step; if not, give --stamps end."
        );
        return isEven
            ? Place(samples, isQuantity: unit is not null, account)
            : Resample(Integrate(samples, unit?.IsEnergy() == true, account), ResampledStepS, account);
    }

    /// <summary>Six like intervals in a row that are longer than the usual one are no gaps: the meter was set otherwise.</summary>
    private static bool ChangesStep(IReadOnlyList<Sample> items, long stepS) =>
        Enumerable
            .Range(6, Math.Max(0, items.Count - 6))
            .Any(last =>
                items[last].AtS - items[last - 1].AtS is var intervalS
                && intervalS > 1.5 * stepS
                && Enumerable.Range(last - 5, 5).All(i => items[i].AtS - items[i - 1].AtS == intervalS)
            );

    /// <summary>Some exports leave out the night. A time of day that no day has is zero, and no gap.</summary>
    private static void ZeroWhatNoDayHas(double[] values, int[] lines, long stepS, Account account)
    {
        var stepsPerDay = (int)(86_400 / stepS);
        for (var slot = 0; 86_400 % stepS == 0 && values.Length > 2 * stepsPerDay && slot < stepsPerDay; slot++)
        {
            int[] steps =
            [
                .. Enumerable.Range(0, (values.Length - slot + stepsPerDay - 1) / stepsPerDay).Select(day => day * stepsPerDay + slot),
            ];
            if (!Array.TrueForAll(steps, step => lines[step] == 0))
                continue;
            Array.ForEach(steps, step => values[step] = 0);
            account.Repaired(
                "A time of day that no day has was taken as zero",
                Array.FindLast(lines[..slot], line => line > 0),
                steps.Length
            );
        }
    }

    public static double[] Room(long steps, int line, Account account) =>
        steps <= SeriesFile.MostRows
            ? new double[steps]
            : throw account.Fault(
                line,
                $"The stamps span more than {SeriesFile.MostRows} steps",
                "Look for a wrong date, or export a shorter span"
            );

    private static (PowerSeries, int, double) Place(Samples samples, bool isQuantity, Account account)
    {
        var (items, stepS) = (samples.Items, samples.StepS);
        long IndexOf(Sample sample) => (sample.AtS - items[0].AtS + stepS / 2) / stepS;
        var values = Room(IndexOf(items[^1]) + 1, items[^1].Line, account);
        var lines = new int[values.Length];
        Array.Fill(values, double.NaN);
        foreach (var sample in items)
        {
            (values[IndexOf(sample)], lines[IndexOf(sample)]) = (sample.Value, sample.Line);
            if (sample is { IsBlank: true, Value: 0 })
                account.Repaired("A blank was taken as zero (else give --blanks missing)", sample.Line);
        }

        if (isQuantity && items[^1].AtS - items[^2].AtS < 86_400)
            ZeroWhatNoDayHas(values, lines, stepS, account);
        var (missing, measuredSum) = (values.Count(double.IsNaN), values.Where(value => !double.IsNaN(value)).Sum());
        if (missing > values.Length / 2)
        {
            throw account.Fault(
                items[0].Line,
                $"Of {values.Length} steps, {missing} have no reading",
                "Look for a wrong date, or export a span that is mostly whole"
            );
        }

        Fill(values, lines, stepS, account);
        var startS = items[0].AtS - (samples.Stamps == StampPlace.End ? stepS : 0);
        return (new PowerSeries(Instant.FromUnixTimeSeconds(startS), Duration.FromSeconds(stepS), values), missing, measuredSum);
    }

    /// <summary>A short gap is bridged by a line. A long one takes the same hours of the day before, or at the start, of a later day.</summary>
    private static void Fill(double[] values, int[] lines, long stepS, Account account)
    {
        var stepsPerDay = (int)Math.Max(1, 86_400 / stepS);
        for (var first = Array.IndexOf(values, double.NaN); first >= 0; first = Array.IndexOf(values, double.NaN, first))
        {
            var end = Array.FindIndex(values, first, value => !double.IsNaN(value)) is >= 0 and var next ? next : values.Length;
            var (before, after, isShort) = (
                values[first > 0 ? first - 1 : end],
                values[end < values.Length ? end : first - 1],
                (end - first) * stepS <= LongestBridgeS
            );
            for (var i = first; i < end; i++)
            {
                var other = i >= stepsPerDay ? i - stepsPerDay : i + (end - i + stepsPerDay - 1) / stepsPerDay * stepsPerDay;
                values[i] =
                    !isShort && other < values.Length && !double.IsNaN(values[other])
                        ? values[other]
                        : double.Lerp(before, after, (i - first + 1.0) / (end - first + 1));
            }

            account.Repaired(
                isShort ? "A missing step was bridged by a line" : "A missing step was copied from another day",
                lines[Math.Min(end, values.Length - 1)],
                end - first
            );
        }
    }

    /// <summary>Uneven readings as a running total: a power holds until the next stamp, or since the last; but not across an outage, which gets the mean.</summary>
    private static List<Sample> Integrate(Samples samples, bool isEnergy, Account account)
    {
        List<Sample> known = [.. samples.Items.Where(sample => !double.IsNaN(sample.Value))];
        if (known.Count < 2)
            throw account.Fault(samples.Items[0].Line, "The column has fewer than two readings", "Choose another");
        var isEnd = samples.Stamps == StampPlace.End;
        known.Insert(
            isEnd ? 0 : known.Count,
            isEnd ? known[0] with { AtS = known[0].AtS - samples.StepS } : known[^1] with { AtS = known[^1].AtS + samples.StepS }
        );
        var longestS = samples.StepS > 7 * 86_400 ? 1.5 * samples.StepS : Math.Max(LongestBridgeS, 10 * samples.StepS);
        var spans = Enumerable
            .Range(1, known.Count - 1)
            .Select(i =>
            {
                // A sensor that reports only changes is silent for as long as it reads zero.
                var (value, wholeS) = (known[isEnd ? i : i - 1].Value, known[i].AtS - known[i - 1].AtS);
                var heldS = wholeS > longestS && value != 0 ? samples.StepS : wholeS;
                return (End: known[i], HeldS: heldS, GapS: wholeS - heldS, Amount: isEnergy ? value : value * heldS / ResampledStepS);
            })
            .ToList();
        var meanPerS = spans.Sum(span => span.Amount) / spans.Sum(span => span.HeldS);
        List<Sample> totals = [known[0] with { Value = 0 }];
        foreach (var span in spans)
        {
            totals.Add(span.End with { Value = totals[^1].Value + span.Amount + meanPerS * span.GapS });
            if (span.GapS > 0)
                account.Repaired("An outage was filled with the file's mean, which the total includes", span.End.Line);
        }

        return totals;
    }

    private static (PowerSeries, int, double) Resample(List<Sample> totals, long stepS, Account account)
    {
        var startS = totals[0].AtS - (stepS == ResampledStepS ? totals[0].AtS % stepS : 0);
        var (values, next, before) = (Room((totals[^1].AtS - startS + stepS - 1) / stepS, totals[^1].Line, account), 1, totals[0].Value);
        for (var i = 0; i < values.Length; i++)
        {
            var endS = startS + (i + 1) * stepS;
            while (next < totals.Count - 1 && totals[next].AtS < endS)
                next++;
            var (from, to) = (totals[next - 1], totals[next]);
            var total = double.Lerp(from.Value, to.Value, Math.Clamp((endS - from.AtS) / (double)(to.AtS - from.AtS), 0, 1));
            (values[i], before) = (total - before, total);
        }

        account.Understood(
            $"What lies between two readings is spread evenly over steps of {Durations.Format(TimeSpan.FromSeconds(stepS))}."
        );
        return (new PowerSeries(Instant.FromUnixTimeSeconds(startS), Duration.FromSeconds(stepS), values), 0, values.Sum());
    }
}
