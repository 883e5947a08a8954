using EdgeController.Control.Components;

namespace EdgeController.Control.Measure;

/// <summary>Notices a demand that swings to and fro faster than the site should follow it, such as a hob's, and gives its range.</summary>
internal sealed class DemandSwings(double leastSwingW)
{
    private const int TurnsOfAPulse = 3;

    // Readings of different ages overshoot a single step by up to this part of it.
    private const double OvershootPart = 0.25;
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
        var recent = _history.Since(now - RangeOver);
        var swingW = Math.Max(leastSwingW, OvershootPart * recent.SpanW);
        var direction =
            _direction <= 0 && demandW - since.MinW > swingW ? 1
            : _direction >= 0 && since.MaxW - demandW > swingW ? -1
            : _direction;

        _sinceTurn = direction == _direction ? new(Math.Min(since.MinW, demandW), Math.Max(since.MaxW, demandW)) : new(demandW, demandW);
        if (direction != _direction)
        {
            _turnedAt[_oldestTurn] = now;
            _oldestTurn = (_oldestTurn + 1) % TurnsOfAPulse;
            _direction = direction;
        }

        IsPulsing = now - _turnedAt[_oldestTurn] < TurnsWithin;
        RangeW = IsPulsing ? recent : new PowerRange(demandW, demandW);
    }

    public void Forget()
    {
        _history.Clear();
        Array.Clear(_turnedAt);
        _sinceTurn = null;
        _direction = 0;
    }
}
