namespace EdgeController.Control.Components;

/// <summary>The power that a source may feed into the bus (positive) or take from it (negative).</summary>
public readonly record struct PowerRange(double MinW, double MaxW)
{
    public double SourceW => Math.Max(0, MaxW);

    public double SinkW => Math.Max(0, -MinW);

    internal double SpanW => MaxW - MinW;

    public static PowerRange Of(double sourceW, double sinkW) => new(-Math.Max(0, sinkW), Math.Max(0, sourceW));

    public static PowerRange Symmetric(double powerW) => Of(powerW, powerW);

    public bool Contains(double powerW) => MinW <= powerW && powerW <= MaxW;

    public double Clamp(double powerW) => Math.Clamp(powerW, MinW, MaxW);

    /// <summary>The magnitude available in the direction of <paramref name="powerW"/>.</summary>
    public double Toward(double powerW) => powerW < 0 ? SinkW : SourceW;

    /// <summary>A range can only be narrowed, so no later stage widens an earlier limit.</summary>
    public PowerRange Within(PowerRange limit) => new(limit.Clamp(MinW), limit.Clamp(MaxW));

    public PowerRange Scaled(double factor) => new(MinW * factor, MaxW * factor);

    public PowerRange Less(PowerRange taken) => Of(SourceW - taken.SourceW, SinkW - taken.SinkW);

    public PowerRange Plus(PowerRange other) => new(MinW + other.MinW, MaxW + other.MaxW);
}
