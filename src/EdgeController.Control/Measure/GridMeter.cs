using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Measure;

/// <summary>What is known of the AC loads beside our converters, from a meter that is checked against our own steps.</summary>
internal sealed class GridMeter
{
    // Of the converters' ratings. Smaller changes are lost in the errors of the instruments.
    private const double StepPart = 0.01;

    private readonly SiteSpec _site;
    private readonly LaggedBalance _balance;
    private readonly CheckedTotal _total;
    private readonly DemandSwings _swings;
    private TimeSpan _settledAt;
    private double? _beforeChangeW;
    private double _changedRatingW;

    public GridMeter(SiteSpec site, Tuning tuning)
    {
        var stepW = StepPart * site.GridConverters.Sum(converter => converter.RatingW);

        // A rack's power changes only when we say so, and its dispatch waits on the meter.
        _balance = new LaggedBalance(site.Grid.MeterLag, site.Settings.Period, steadyW: site.Topology == Topology.Rack ? stepW : 0);
        _site = site;
        _total = new CheckedTotal(_balance, stepW, site.Grid.MeterLag, StepTrial.LongestDelay, tuning);
        _swings = new DemandSwings(2 * stepW);
    }

    public Symptom Symptom => _total.Symptom;

    /// <summary>It is silent, frozen or reversed.</summary>
    public bool IsLost => _site.Grid.HasMeter && _total.OtherW is null;

    /// <summary>Positive when the site imports. Null, like the other load, while the meter is not believed.</summary>
    public double? PowerW { get; private set; }

    public double? OtherLoadW { get; private set; }

    /// <summary>The last other load that was known, and when.</summary>
    public (double PowerW, TimeSpan At) LastSeen { get; private set; }

    /// <summary>Between these two lies the other load; without the meter, as far as the site file says.</summary>
    public PowerRange OtherLoadRange =>
        OtherLoadW is null ? new PowerRange(Math.Min(0, LastSeen.PowerW), _site.Grid.OtherLoadW) : _swings.RangeW;

    /// <summary>Converters have joined or left those that are accounted for.</summary>
    /// <param name="ratingW">Their ratings together.</param>
    public void Restart(double ratingW, TimeSpan now)
    {
        _changedRatingW = now < _settledAt ? Math.Max(_changedRatingW, ratingW) : ratingW;
        _total.Restart();
        _swings.Forget();
        _beforeChangeW = OtherLoadW is null ? null : LastSeen.PowerW;

        // The meter may still show a power that this converter had before we heard it. A rack's modules keep theirs.
        _settledAt = _site.Topology == Topology.Rack ? now : now + _site.Grid.MeterLag + CheckedTotal.Polling;
    }

    public void Forgive() => _total.Forgive();

    public void Update(Reading meterW, TrackedConverter[] converters, TimeSpan now)
    {
        var ownW = 0.0;
        var sampledAt = now;
        var isOwnFree = false;
        _balance.OwnDoubtW = 0;
        foreach (var converter in converters)
        {
            isOwnFree |= converter.MayMoveUnseen;
            if (!converter.IsAccountedFor)
                continue;

            var isModule = converter.Spec.Role == ConverterRole.Module;
            ownW += isModule ? -converter.RunningW : converter.SupplyW;
            _balance.OwnDoubtW += isModule ? -converter.UnshownW : converter.UnshownW;
            sampledAt = converter.SampledAt < sampledAt ? converter.SampledAt : sampledAt;
        }

        _total.Update(meterW, ownW, sampledAt, now, isOwnFree);
        var isSettling = now < _settledAt;
        OtherLoadW =
            _total.IsDoubted || _total.OtherW is null ? null
            : isSettling ? WhileSettlingW(_total.OtherW.Value)
            : _total.OtherW;
        PowerW = _total.IsDoubted || IsLost ? null : meterW.Value;
        if (OtherLoadW is not { } knownW)
            return;

        LastSeen = isOwnFree || isSettling ? LastSeen : (knownW, now);
        _swings.Update(knownW, now);
    }

    // Those converters explain no more than their rating. Otherwise a link that comes and goes would hide any load from the fuse limit.
    private double? WhileSettlingW(double measuredW) =>
        _beforeChangeW is { } beforeW ? Math.Clamp(beforeW, measuredW - _changedRatingW, measuredW + _changedRatingW) : null;
}
