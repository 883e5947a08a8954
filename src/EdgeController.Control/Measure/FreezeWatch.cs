namespace EdgeController.Control.Measure;

/// <summary>A device on a bus is frozen if its readings stand still while the other voltmeters show that the bus has moved away.</summary>
internal sealed class FreezeWatch(double nominalV, TimeSpan patience)
{
    // Of the nominal voltage: the least move that counts, and what is assumed of a voltmeter whose resolution is not yet known.
    private const double LeastMovePart = 0.0006;
    private const double CoarsestResolutionPart = 0.005;

    private readonly Stillness _stillness = new();
    private double _resolutionV = CoarsestResolutionPart * nominalV;
    private double? _lastV;
    private double? _witnessAtChangeV;
    private TimeSpan _updatedAt;
    private TimeSpan _contradictedFor;

    public bool IsFrozen { get; private set; }

    /// <param name="voltageV">As it reports it.</param>
    /// <param name="flow">Its power or its current.</param>
    /// <param name="ownBusV">The voltage of the bus that follows from its readings.</param>
    /// <param name="witnessV">The voltage of the bus by the other devices; null if there is none.</param>
    public void Update(double voltageV, double flow, double ownBusV, double? witnessV, TimeSpan now)
    {
        if (_stillness.Update(voltageV, flow, now))
        {
            _resolutionV = _lastV is { } lastV && lastV != voltageV ? Math.Min(_resolutionV, Math.Abs(voltageV - lastV)) : _resolutionV;
            _lastV = voltageV;
            _witnessAtChangeV = null;
            IsFrozen = false;
        }

        _witnessAtChangeV ??= witnessV;
        var leastMoveV = Math.Max(LeastMovePart * nominalV, 2 * _resolutionV);
        var isContradicted =
            witnessV is { } busV && Math.Abs(busV - ownBusV) > leastMoveV && Math.Abs(busV - _witnessAtChangeV!.Value) > leastMoveV;

        // A pulsing load contradicts it only now and then, so the times add up.
        var step = now - _updatedAt;
        _contradictedFor = _stillness.ChangedAt == now ? default : _contradictedFor + (isContradicted ? step : default);
        _updatedAt = now;
        IsFrozen |= _contradictedFor > patience;
    }

    /// <summary>An operator says that it is repaired.</summary>
    public void Forgive()
    {
        IsFrozen = false;
        _contradictedFor = default;
    }

    /// <summary>While it is not heard.</summary>
    public void Pause(TimeSpan now)
    {
        _updatedAt = now;
        _contradictedFor = default;
    }
}
