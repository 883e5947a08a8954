using EdgeController.Control.Components;

namespace EdgeController.Control.Equipment;

public enum ConverterRole
{
    Grid,
    Battery,
    Pv,

    /// <summary>A PV charger that can only be switched.</summary>
    Charger,

    /// <summary>One AC module of a rack. Its bus side is the AC side.</summary>
    Module,
}

public sealed record ConverterSpec(string Name, ConverterRole Role, double RatingW, LossCurve Loss)
{
    public double RampWPerS { get; init; } = RatingW / 2;

    /// <summary>From off to running.</summary>
    public TimeSpan StartDelay { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>Rest switched off, not in standby, whenever the reserve allows.</summary>
    public bool MayRestOff { get; init; }

    public double StandbyDrawW { get; init; }

    public double SinkRatingW { get; init; } = Role is ConverterRole.Pv or ConverterRole.Charger ? 0 : RatingW;

    /// <summary>Of a module, on its DC side.</summary>
    public double MaxCurrentA { get; init; } = double.MaxValue;

    /// <summary>To the bus, both conductors.</summary>
    public double CableOhm { get; init; }

    /// <summary>Out of service: it is kept off, and its silence is no fault.</summary>
    public bool IsLockedOut { get; init; }

    public PowerRange Rated => PowerRange.Of(RatingW, SinkRatingW);

    internal bool IsPv => Role is ConverterRole.Pv or ConverterRole.Charger;

    /// <summary>A module's ratings, as far as its DC current allows them.</summary>
    internal PowerRange RatedAt(double batteryV) => Rated.Within(PowerRange.Symmetric(MaxCurrentA * batteryV));
}
