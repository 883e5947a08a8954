namespace EdgeController.Simulation.Plant;

/// <summary>True once for each spell of wrong that outlasts the reaction time.</summary>
internal sealed class SpellWatch(SitePlant plant, TimeSpan reactionTime)
{
    private TimeSpan? _since;
    private bool _isCounted;

    public bool Begins(bool isWrong)
    {
        var wasCounted = _isCounted;
        _since = isWrong ? _since ?? plant.Now : null;
        _isCounted = plant.Now - _since >= reactionTime;
        return _isCounted && !wasCounted;
    }
}

/// <summary>
/// Judges an excess by its integral over three reaction times. A controller may let its largest excess stand for one reaction time in
/// all, so an oscillation counts although it is never wrong for long. An unbroken spell counts too, however it shrinks.
/// </summary>
internal sealed class ExcessWatch(SitePlant plant, TimeSpan reactionTime)
{
    private readonly RecentValues _excess = new(3 * reactionTime);
    private readonly SpellWatch _spell = new(plant, reactionTime);
    private bool _isCounted;

    /// <param name="excess">Zero or less while all is well.</param>
    /// <param name="isNewLimit">A new limit has its own reaction time.</param>
    public bool Begins(double excess, bool isNewLimit = false)
    {
        _excess.Add(Math.Max(0, excess), plant.Now);
        var hasLasted = _spell.Begins(excess > 0 && !isNewLimit);
        var begins = !_isCounted && (hasLasted || _excess.Integral > _excess.Most * reactionTime.TotalSeconds);
        _isCounted = begins || (_isCounted && _excess.Most > 0);
        return begins;
    }
}

/// <summary>True once when something has happened too often.</summary>
internal sealed class RateWatch(SitePlant plant, int most, TimeSpan window)
{
    private readonly Queue<TimeSpan> _times = [];

    public bool Begins(bool happens)
    {
        if (!happens)
            return false;

        _times.Enqueue(plant.Now);
        while (plant.Now - _times.Peek() >= window)
            _times.Dequeue();
        if (_times.Count <= most)
            return false;

        Forget();
        return true;
    }

    public void Forget() => _times.Clear();
}
