using EdgeController.Planning.Forecasts;

namespace EdgeController.Runtime.Plans;

/// <summary>The mean demand of the last minutes. A forecast must not take a kettle, or the readings of a start, for the day's level.</summary>
internal sealed class RecentDemand
{
    private static readonly TimeSpan Memory = TimeSpan.FromMinutes(7.5);
    private static readonly TimeSpan Least = TimeSpan.FromSeconds(3);

    private Demand _mean;
    private TimeSpan _seen;
    private TimeSpan? _lastAt;

    /// <summary>Null until enough has been seen.</summary>
    public Demand? Mean => _seen >= Least ? _mean : null;

    public void Add(Demand? demand, TimeSpan now)
    {
        if (demand is { } known && now - _lastAt is { Ticks: > 0 } step)
        {
            _seen += step;
            var part = Math.Min(1, step / (_seen < Memory ? _seen : Memory));
            _mean = new(
                double.Lerp(_mean.LoadKw, known.LoadKw, part),
                double.Lerp(_mean.PvKw, known.PvKw, part),
                double.Lerp(_mean.OtherKw, known.OtherKw, part)
            );
        }

        _lastAt = now;
    }
}
