using EdgeController.Control.Components;

namespace EdgeController.Control.Measure;

/// <summary>The least and the most that a power has been lately, in buckets of time.</summary>
internal sealed class PowerHistory(TimeSpan length, TimeSpan bucketSpan)
{
    private readonly (TimeSpan EndsAt, PowerRange Range)[] _buckets = new (TimeSpan, PowerRange)[
        (int)Math.Ceiling(length / bucketSpan) + 1
    ];
    private int _newest;

    public void Add(double powerW, TimeSpan now)
    {
        if (now >= _buckets[_newest].EndsAt)
        {
            _newest = (_newest + 1) % _buckets.Length;
            _buckets[_newest] = (now + bucketSpan, new PowerRange(powerW, powerW));
        }

        ref var range = ref _buckets[_newest].Range;
        range = new PowerRange(Math.Min(range.MinW, powerW), Math.Max(range.MaxW, powerW));
    }

    public PowerRange Since(TimeSpan start)
    {
        var range = _buckets[_newest].Range;
        for (var age = 1; age < _buckets.Length; age++)
        {
            var (endsAt, older) = _buckets[(_newest - age + _buckets.Length) % _buckets.Length];
            if (endsAt <= start || endsAt == TimeSpan.Zero)
                break;
            range = new PowerRange(Math.Min(range.MinW, older.MinW), Math.Max(range.MaxW, older.MaxW));
        }

        return range;
    }

    public void Clear() => Array.Clear(_buckets);
}
