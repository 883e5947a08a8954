namespace EdgeController.Control.Measure;

/// <summary>By how much one converter's voltmeter reads too high: the mean of its differences from the others, without the outliers.</summary>
/// <param name="savedV">From an earlier run.</param>
internal sealed class VoltmeterOffset(double nominalV, double? savedV)
{
    // Of the nominal voltage. A larger difference is a fault, not an error of the voltmeter.
    private const double LargestPart = 0.03;

    // Once it is known, a larger difference is an open cable or an old reading.
    private const double OutlierPart = 0.001;

    // Setpoints follow in steps, because some converters keep them in EEPROM.
    private const double LeastChangePart = 0.00003;
    private const double LeastChangeV = 0.006;

    private static readonly TimeSpan KnownAfter = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LongestMean = TimeSpan.FromMinutes(10);

    // Outliers without end mean that the converter has been replaced.
    private static readonly TimeSpan StartsAgainAfter = TimeSpan.FromMinutes(5);

    private TimeSpan _learnedFor = IsPlausible(savedV, nominalV) ? LongestMean : default;
    private TimeSpan _rejectedFor;

    /// <summary>Null until something has been learned.</summary>
    public double? LearnedV { get; private set; } = IsPlausible(savedV, nominalV) ? savedV : null;

    /// <summary>What is taken off its readings and added to its setpoints.</summary>
    public double AppliedV { get; private set; } = IsPlausible(savedV, nominalV) ? savedV!.Value : 0;

    public bool IsKnown => _learnedFor >= KnownAfter;

    /// <param name="differenceV">Its corrected reading less the true voltage.</param>
    /// <param name="cableDropV">Which the site file may have wrong by half.</param>
    public void Learn(double differenceV, double cableDropV, TimeSpan step)
    {
        var sampleV = AppliedV + differenceV;
        if (!IsPlausible(sampleV, nominalV))
            return;

        var errorV = sampleV - (LearnedV ?? 0);
        var isOutlier = IsKnown && Math.Abs(errorV) > OutlierPart * nominalV + Math.Abs(cableDropV) / 2;
        _rejectedFor = isOutlier ? _rejectedFor + step : default;
        if (_rejectedFor > StartsAgainAfter)
            _learnedFor = default;
        if (isOutlier)
            return;

        _learnedFor = _learnedFor < LongestMean ? _learnedFor + step : _learnedFor;
        LearnedV = (LearnedV ?? 0) + errorV * (step / _learnedFor);
    }

    /// <param name="commonV">The part that all offsets share, which says nothing of any one voltmeter.</param>
    public void Settle(double commonV)
    {
        LearnedV -= commonV;
        if (LearnedV is { } learnedV && Math.Abs(learnedV - AppliedV) > Math.Max(LeastChangeV, LeastChangePart * nominalV))
            AppliedV = learnedV;
    }

    private static bool IsPlausible(double? offsetV, double nominalV) => offsetV is { } knownV && Math.Abs(knownV) <= LargestPart * nominalV;
}
