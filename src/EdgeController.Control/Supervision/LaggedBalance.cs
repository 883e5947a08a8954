using EdgeController.Control.Signals;

namespace EdgeController.Control.Supervision;

/// <summary>
/// Finds the unknown part of <c>total = own + other</c> from a total that lags, such as a meter's. The total saw our own power at some
/// unknown moment of its lag, so a reading only bounds the other part, and the estimate moves only when the bounds exclude it.
/// Our own steps can then never look like load, and nothing hunts.
/// </summary>
/// <param name="steadyW">While our own power varies by less, no step of ours can be hiding in a new total, and it counts at once.</param>
/// <param name="echoW">A greater move that an older step of ours would explain may be its echo from a total that is later than it should be.
/// One is believed. Then more lag is allowed for until they end, or each would call up the next.</param>
internal sealed class LaggedBalance(TimeSpan lag, TimeSpan period, double steadyW = 0, double? echoW = null)
{
    private const int BucketsPerLag = 7;
    private static readonly TimeSpan EchoLag = TimeSpan.FromSeconds(4);

    private readonly TimeSpan _bucketSpan = BucketSpan(lag, period);
    private readonly (TimeSpan EndsAt, double Least, double Most)[] _own = new (TimeSpan, double, double)[
        BucketsPerLag + 1 + (echoW is null ? 0 : (int)Math.Ceiling(EchoLag / BucketSpan(lag, period)))
    ];
    private int _newest;
    private TimeSpan _waryUntil;
    private Reading _pending;
    private TimeSpan _lastSampledAt = TimeSpan.MinValue;
    private double? _otherW;

    /// <param name="ownSampledAt">Of the oldest reading in <paramref name="ownW"/>. A total is used only once all of them are newer than it.</param>
    /// <returns>Null while the total is missing.</returns>
    public double? Update(Reading totalW, double ownW, TimeSpan ownSampledAt, TimeSpan now)
    {
        if (now >= _own[_newest].EndsAt)
            _own[_newest = (_newest + 1) % _own.Length] = (now + _bucketSpan, ownW, ownW);
        _own[_newest] = (_own[_newest].EndsAt, Math.Min(_own[_newest].Least, ownW), Math.Max(_own[_newest].Most, ownW));
        if (totalW.Value is not { } firstW)
            return _otherW = null;

        _otherW ??= firstW - ownW;
        if (!_pending.IsGood && totalW.SampledAt != _lastSampledAt)
            (_pending, _lastSampledAt) = (totalW, totalW.SampledAt);
        if (_pending.Value is { } pendingW && ownSampledAt > _pending.SampledAt + TimeSpan.FromMilliseconds(50))
        {
            (_otherW, _pending) = (Corrected(_otherW.Value, pendingW, _pending.SampledAt), default);
            if (steadyW > 0 && totalW.SampledAt != _lastSampledAt)
                (_pending, _lastSampledAt) = (totalW, totalW.SampledAt);
        }

        return steadyW > 0 && OwnSince(totalW.SampledAt - lag - period) is var (lowW, highW) && highW - lowW < steadyW
            ? Math.Clamp(_otherW.Value, firstW - highW, firstW - lowW)
            : _otherW;
    }

    /// <summary>For when a converter joins or leaves what counts as own, which is no step of power.</summary>
    public void Restart()
    {
        Array.Clear(_own);
        (_otherW, _pending) = (null, default);
    }

    private static TimeSpan BucketSpan(TimeSpan lag, TimeSpan period) => (lag + TimeSpan.FromSeconds(1) + 2 * period) / BucketsPerLag;

    private double Corrected(double otherW, double totalW, TimeSpan sampledAt)
    {
        if (echoW is null)
            return Bounded(lag);
        var (promptW, lateW) = (Bounded(lag), Bounded(lag + EchoLag));
        var isWary = sampledAt < _waryUntil;
        if (Math.Abs(promptW - lateW) > echoW)
            _waryUntil = sampledAt + 2 * (lag + EchoLag);
        return isWary ? lateW : promptW;

        double Bounded(TimeSpan lateness)
        {
            var (leastW, mostW) = OwnSince(sampledAt - lateness - period);
            return Math.Clamp(otherW, totalW - mostW, totalW - leastW);
        }
    }

    private (double LeastW, double MostW) OwnSince(TimeSpan start)
    {
        var (_, leastW, mostW) = _own[_newest];
        foreach (var bucket in _own)
        {
            if (bucket.EndsAt > start && bucket.EndsAt > TimeSpan.Zero)
                (leastW, mostW) = (Math.Min(leastW, bucket.Least), Math.Max(mostW, bucket.Most));
        }

        return (leastW, mostW);
    }
}
