namespace EdgeController.Simulation.Emulators;

/// <summary>A value that is sampled when it is read, and shown at most a given time late. A reader that is slower than that gets the present value.</summary>
internal sealed class DelayLine
{
    private readonly Queue<(TimeSpan At, double Value)> _history = [];
    private TimeSpan _lastSampledAt;

    /// <param name="delay">The longest of all freezes it.</param>
    public double Pass(double value, TimeSpan now, TimeSpan delay)
    {
        if (delay == TimeSpan.Zero)
        {
            _history.Clear();
            return value;
        }

        if (_history.Count == 0 || (_lastSampledAt != now && delay != TimeSpan.MaxValue))
            _history.Enqueue((_lastSampledAt = now, value));
        while (now - _history.Peek().At > delay)
            _history.Dequeue();
        return _history.Peek().Value;
    }
}
