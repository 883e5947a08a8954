using EdgeController.Planning.Forecasts;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Planning.Tariffs;

/// <param name="Energy">Bought less sold.</param>
/// <param name="Credits">Storage discounts and certificates.</param>
/// <param name="PeakKw">The highest quarter-hour mean of import.</param>
internal readonly record struct Bill(double Energy, double Demand, double Credits, double PeakKw)
{
    public double Total => Energy + Demand - Credits;
}

/// <summary>A tariff laid over the steps of a series.</summary>
internal sealed class Billing
{
    private readonly Tariff _tariff;
    private readonly Instant _start;
    private readonly Duration _step;
    private readonly Rates[] _rates;

    /// <exception cref="InputException">A dynamic price is missing.</exception>
    public Billing(Tariff tariff, Feeds feeds, double batteryKwh, Instant start, Duration step, int count)
    {
        (_tariff, _start, _step) = (tariff, start, step);
        _rates =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                    Mean([
                        .. QuartersOf(i)
                            .Select(quarter =>
                                tariff.RatesAt(quarter, feeds, batteryKwh)
                                ?? throw tariff.Unpriced(
                                    quarter,
                                    feeds,
                                    "Give prices for all of the data, or choose a part with --from and --days"
                                )
                            ),
                    ])
                ),
        ];
        var months = Enumerable.Range(0, count).CountBy(i => tariff.Calendar.Local(Quarter.Of(start + i * step)).Date.ToYearMonth());
        var first = 0;
        Months =
        [
            .. months.Select(month => (new Range(first, first += month.Value), Math.Min(1, month.Value * step / LengthOf(month.Key)))),
        ];
    }

    public ReadOnlyMemory<Rates> Rates => _rates;

    /// <summary>The steps of each month, and the part of the month that they cover; it pays that part of its demand charge.</summary>
    public IReadOnlyList<(Range Steps, double Part)> Months { get; }

    /// <param name="meterKw">Positive for import.</param>
    /// <param name="batteryKw">Positive for discharge.</param>
    public Bill Of(ReadOnlySpan<double> meterKw, ReadOnlySpan<double> batteryKw)
    {
        var (energy, credits, demand, highestKw) = (0.0, 0.0, 0.0, 0.0);
        foreach (var (steps, part) in Months)
        {
            var (peakKw, monthCredits) = (PeakKw(meterKw, steps), 0.0);
            for (var i = steps.Start.Value; i < steps.End.Value; i++)
            {
                (energy, monthCredits) = (
                    energy + _rates[i].EnergyPerHour(meterKw[i]),
                    monthCredits + _rates[i].CreditPerHour(meterKw[i], batteryKw[i])
                );
            }

            (demand, highestKw) = (demand + part * peakKw * _tariff.DemandChargePerKw, Math.Max(highestKw, peakKw));
            credits += Math.Max(0, monthCredits);
        }

        return new Bill(energy * _step.TotalHours, demand, credits * _step.TotalHours, highestKw);
    }

    private static Rates Mean(Rates[] parts) =>
        parts is [var only]
            ? only
            : new(
                parts.Average(part => part.Buy),
                parts.Average(part => part.Sell),
                parts.Average(part => part.PerDischarge),
                parts.Average(part => part.PerGridCharge),
                parts.Average(part => part.PerStoredSurplus)
            );

    private double PeakKw(ReadOnlySpan<double> meterKw, Range steps)
    {
        var (peakKw, sumKw, count) = (0.0, 0.0, 0);
        for (var i = steps.Start.Value; i < steps.End.Value; i++)
        {
            (sumKw, count) = (sumKw + Math.Max(0, meterKw[i]), count + 1);
            if (i + 1 == steps.End.Value || Quarter.Of(_start + (i + 1) * _step) != Quarter.Of(_start + i * _step))
                (peakKw, sumKw, count) = (Math.Max(peakKw, sumKw / count), 0, 0);
        }

        return peakKw;
    }

    private IEnumerable<int> QuartersOf(int step) => Quarter.Between(_start + step * _step, _start + (step + 1) * _step);

    private Duration LengthOf(YearMonth month) =>
        Quarter.Length
        * (_tariff.Calendar.FirstQuarterOf(month.PlusMonths(1).OnDayOfMonth(1)) - _tariff.Calendar.FirstQuarterOf(month.OnDayOfMonth(1)));
}
