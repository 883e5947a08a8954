using EdgeController.Control.Components;

namespace EdgeController.Control.Measure;

/// <summary>Notices a demand that swings to and fro faster than the site should follow it, such as a hob's, and gives its range.</summary>
internal sealed class DemandSwings(double leastSwingW)
{
    private const int TurnsOfAPulse = 3;
    private static readonly TimeSpan TurnsWithin = TimeSpan.FromSeconds(22);
    private static readonly TimeSpan RangeOver = TimeSpan.FromSeconds(15);

    private readonly PowerHistory _history = new(RangeOver, TimeSpan.FromSeconds(1));
    private readonly TimeSpan?[] _turnedAt = new TimeSpan?[TurnsOfAPulse];
    private int _oldestTurn;
    private PowerRange? _sinceTurn;
    private int _direction;

    public bool IsPulsing { get; private set; }

    /// <summary>Of the last seconds while it pulses; otherwise the present demand alone.</summary>
    public PowerRange RangeW { get; private set; }

    public void Update(double demandW, TimeSpan now)
    {
        _history.Add(demandW, now);
        var since = _sinceTurn ?? new PowerRange(demandW, demandW);
        var direction =
            _direction <= 0 && demandW - since.MinW > leastSwingW ? 1
            : _direction >= 0 && since.MaxW - demandW > leastSwingW ? -1
            : _direction;

        _sinceTurn = direction == _direction ? new(Math.Min(since.MinW, demandW), Math.Max(since.MaxW, demandW)) : new(demandW, demandW);
        if (direction != _direction)
        {
            _turnedAt[_oldestTurn] = now;
            _oldestTurn = (_oldestTurn + 1) % TurnsOfAPulse;
            _direction = direction;
        }

        IsPulsing = now - _turnedAt[_oldestTurn] < TurnsWithin;
        RangeW = IsPulsing ? _history.Since(now - RangeOver) : new PowerRange(demandW, demandW);
    }
}
