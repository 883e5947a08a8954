using EdgeController.Control.Components;

namespace EdgeController.Control.Equipment;

public enum ConverterRole
{
    Grid,
    Battery,
    Pv,
}

public sealed record ConverterSpec(string Name, ConverterRole Role, double RatingW, LossCurve Loss)
{
    public double RampWPerS { get; init; } = RatingW / 2;

    /// <summary>From off to running.</summary>
    public TimeSpan StartDelay { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>Rest switched off, not in standby, whenever the reserve allows.</summary>
    public bool MayRestOff { get; init; }

    public double StandbyDrawW { get; init; }

    public PowerRange Rated => PowerRange.Of(RatingW, Role == ConverterRole.Pv ? 0 : RatingW);
}
