namespace EdgeController.Simulation.Plant;

/// <summary>The least, the most and the integral of a value over a sliding window.</summary>
internal sealed class RecentValues(TimeSpan window)
{
    private const int Buckets = 24;

    private readonly (double Least, double Most, double Integral)[] _buckets = new (double, double, double)[Buckets];
    private (double Least, double Most, double Integral) _older;
    private int _newest;
    private TimeSpan _addedAt;
    private TimeSpan? _bucketEndsAt;

    public double Least => Math.Min(_older.Least, _buckets[_newest].Least);

    public double Most => Math.Max(_older.Most, _buckets[_newest].Most);

    /// <summary>In the value's unit times seconds.</summary>
    public double Integral => _older.Integral + _buckets[_newest].Integral;

    public void Add(double value, TimeSpan now)
    {
        if (_bucketEndsAt is null)
        {
            Array.Fill(_buckets, (value, value, 0));
            _addedAt = now;
        }

        if (!(now < _bucketEndsAt))
            BeginBucket(value, now);
        ref var bucket = ref _buckets[_newest];
        bucket = (Math.Min(bucket.Least, value), Math.Max(bucket.Most, value), bucket.Integral + value * (now - _addedAt).TotalSeconds);
        _addedAt = now;
    }

    private void BeginBucket(double value, TimeSpan now)
    {
        _newest = (_newest + 1) % Buckets;
        _bucketEndsAt = now + window / Buckets;
        _older = _buckets[_newest] = (value, value, 0);
        foreach (var (least, most, integral) in _buckets)
            _older = (Math.Min(_older.Least, least), Math.Max(_older.Most, most), _older.Integral + integral);
    }
}
