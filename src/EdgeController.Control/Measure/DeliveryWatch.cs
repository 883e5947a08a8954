using EdgeController.Control.Components;
using EdgeController.Control.Equipment;

namespace EdgeController.Control.Measure;

/// <summary>Compares the power that a converter reports with the setpoints that it has lately been given.</summary>
internal sealed class DeliveryWatch(ConverterSpec spec, TimeSpan period)
{
    // What a sound converter may be off by: a part of its rating, and a part of its setpoint.
    private const double ToleratedRatingPart = 0.025;
    private const double ToleratedSetpointPart = 0.1;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan Smoothing = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Following = TimeSpan.FromSeconds(2);

    private readonly TimeSpan _timeToFollow = Following + 2 * period;
    private readonly PowerHistory _orders = new(Following + 2 * period, Following / 8);
    private TimeSpan _wrongFor;
    private (double ReportedW, double OrderedW)? _lastChange;

    /// <summary>The setpoint less what is delivered, while that is steady.</summary>
    public double ShortfallW { get; private set; }

    /// <summary>By how much the setpoint has moved since the reported power last did. The true power may have moved that far too.</summary>
    public double UnshownW { get; private set; }

    /// <summary>The setpoint less the reported power, if a sound converter that reports at once would differ by less.</summary>
    public double UnconfirmedW { get; private set; }

    public bool HasFailed => _wrongFor > Patience;

    /// <param name="capacity">What it says that it can do.</param>
    /// <param name="isFree">A voltage, and not the setpoint, decides its power just now.</param>
    public void Update(double orderedW, double reportedW, PowerRange capacity, bool isFree, TimeSpan now)
    {
        _orders.Add(capacity.Clamp(orderedW), now);
        if (isFree)
            _orders.Add(reportedW, now);

        if (isFree || spec.IsPv || _lastChange?.ReportedW != reportedW)
            _lastChange = (reportedW, capacity.Clamp(orderedW));
        UnshownW = capacity.Clamp(orderedW) - _lastChange.Value.OrderedW;

        // PV's setpoint is only a ceiling.
        var expected = _orders.Since(now - _timeToFollow);
        var missingW = spec.IsPv ? Math.Min(0, expected.MaxW - reportedW) : expected.Clamp(reportedW) - reportedW;
        var toleratedW = ToleratedRatingPart * spec.RatingW;
        var isStuck = Math.Abs(UnshownW) > toleratedW;
        var isWrong = Math.Abs(missingW) > toleratedW + (isStuck ? 0 : ToleratedSetpointPart * Math.Abs(orderedW));

        var gapW = capacity.Clamp(orderedW) - reportedW;
        UnconfirmedW = isFree || Math.Abs(gapW) < toleratedW ? 0 : gapW;

        // Being right takes off less than being wrong adds, so a stuck power is noticed under a moving setpoint too.
        _wrongFor = isWrong ? _wrongFor + period : TimeSpan.FromTicks(Math.Max(0, (_wrongFor - period / 4).Ticks));
        ShortfallW = double.Lerp(ShortfallW, missingW, Math.Min(1, period / Smoothing));
    }

    public void Forget()
    {
        _wrongFor = default;
        _lastChange = null;
        ShortfallW = 0;
        UnshownW = 0;
        UnconfirmedW = 0;
    }
}
