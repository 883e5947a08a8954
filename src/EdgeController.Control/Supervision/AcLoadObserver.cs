using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Supervision;

/// <summary>
/// Finds the AC load beside our converters from a meter that lags. The meter saw our own power at some unknown
/// moment of its lag, so a reading only bounds the other load, and the estimate moves only when the bounds exclude it.
/// Our own steps can then never look like load, and nothing hunts.
/// </summary>
internal sealed class AcLoadObserver(GridSpec grid, TimeSpan period)
{
    private readonly TimeSpan _window = grid.MeterLag + TimeSpan.FromSeconds(1) + period;

    // Two buckets give the extremes of at least one window in constant time.
    private (double Least, double Most) _older = (double.PositiveInfinity, double.NegativeInfinity);
    private (double Least, double Most) _newer = (double.PositiveInfinity, double.NegativeInfinity);
    private TimeSpan _bucketEndsAt;
    private TimeSpan _lastSampledAt = TimeSpan.MinValue;
    private double _otherW;

    /// <returns>Null while the meter is silent.</returns>
    public double? Update(Reading meterW, double ownW, TimeSpan now)
    {
        if (now >= _bucketEndsAt)
            (_older, _newer, _bucketEndsAt) = (_newer, (ownW, ownW), now + _window);
        _newer = (Math.Min(_newer.Least, ownW), Math.Max(_newer.Most, ownW));
        if (meterW.Value is not { } totalW)
            return null;
        if (meterW.SampledAt != _lastSampledAt)
            _otherW = Math.Clamp(_otherW, totalW - Math.Max(_older.Most, _newer.Most), totalW - Math.Min(_older.Least, _newer.Least));
        _lastSampledAt = meterW.SampledAt;
        return _otherW;
    }
}
