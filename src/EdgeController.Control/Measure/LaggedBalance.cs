using EdgeController.Control.Components;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Measure;

/// <summary>
/// Finds the unknown part of <c>total = own + other</c> from a total that lags, such as a meter's. The total saw our own power at some
/// unknown moment of its lag, so a reading only bounds the other part, and the estimate moves only when the bounds exclude it.
/// Our own steps can then never look like load, and nothing hunts.
/// </summary>
/// <param name="steadyW">While our own power varies by less, no step of ours can be hiding in a new total, and it counts at once.</param>
/// <param name="echoW">A late total makes our own step look like a change of load. The first such change above this size is accepted.
/// Then more lag is assumed for a while, so that the loop cannot oscillate.</param>
internal sealed class LaggedBalance(TimeSpan declaredLag, TimeSpan period, double steadyW = 0, double? echoW = null)
{
    private const int BucketsPerLag = 7;
    private static readonly TimeSpan EchoLag = TimeSpan.FromSeconds(4);

    // Two devices are never read at quite the same moment.
    private static readonly TimeSpan Skew = TimeSpan.FromMilliseconds(50);

    private readonly PowerHistory _own = new(
        declaredLag + StepTrial.LongestDelay + EchoLag + 2 * period,
        (declaredLag + TimeSpan.FromSeconds(1) + 2 * period) / BucketsPerLag
    );
    private TimeSpan _waryUntil;
    private Reading _pending;
    private TimeSpan _lastSampledAt = TimeSpan.MinValue;
    private double? _otherW;

    public TimeSpan Lag { get; set; } = declaredLag;

    /// <summary>Totals from this time on are not used, because they have not answered a step of ours.</summary>
    public TimeSpan? DistrustedFrom { get; set; }

    /// <summary>Our own power may be this much more than its readings say.</summary>
    public double OwnDoubtW { get; set; }

    /// <param name="ownSampledAt">Of the oldest reading in <paramref name="ownW"/>. A total is used only once all of them are newer than it.</param>
    /// <returns>Null while the total is missing.</returns>
    public double? Update(Reading totalW, double ownW, TimeSpan ownSampledAt, TimeSpan now)
    {
        _own.Add(ownW, now);
        _own.Add(ownW + OwnDoubtW, now);
        if (totalW.Value is not { } newestW)
            return _otherW = null;

        _otherW ??= newestW - ownW;
        Await(totalW);
        if (_pending.Value is { } pendingW && ownSampledAt > _pending.SampledAt + Skew)
        {
            _otherW = _pending.SampledAt > DistrustedFrom ? _otherW : Corrected(_otherW.Value, pendingW, _pending.SampledAt);
            _pending = default;
            if (steadyW > 0)
                Await(totalW);
        }

        var isSteady = steadyW > 0 && DistrustedFrom is null && OwnWithin(Lag, totalW.SampledAt).SpanW < steadyW;
        return isSteady ? Bounded(_otherW.Value, newestW, Lag, totalW.SampledAt) : _otherW;
    }

    /// <summary>For when a converter joins or leaves what counts as own, which is no step of power.</summary>
    public void Restart()
    {
        _own.Clear();
        _otherW = null;
        _pending = default;
    }

    private void Await(Reading totalW)
    {
        if (_pending.IsGood || totalW.SampledAt == _lastSampledAt)
            return;
        _pending = totalW;
        _lastSampledAt = totalW.SampledAt;
    }

    private double Corrected(double otherW, double totalW, TimeSpan sampledAt)
    {
        var promptW = Bounded(otherW, totalW, Lag, sampledAt);
        if (echoW is null)
            return promptW;

        var lateW = Bounded(otherW, totalW, Lag + EchoLag, sampledAt);
        var isWary = sampledAt < _waryUntil;
        if (Math.Abs(promptW - lateW) > echoW)
            _waryUntil = sampledAt + 2 * (Lag + EchoLag);
        return isWary ? lateW : promptW;
    }

    private double Bounded(double otherW, double totalW, TimeSpan lag, TimeSpan sampledAt)
    {
        var own = OwnWithin(lag, sampledAt);
        return Math.Clamp(otherW, totalW - own.MaxW, totalW - own.MinW);
    }

    private PowerRange OwnWithin(TimeSpan lag, TimeSpan sampledAt) => _own.Since(sampledAt - lag - period);
}
