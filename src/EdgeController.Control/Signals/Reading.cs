namespace EdgeController.Control.Signals;

public enum Quality : byte
{
    /// <summary>Never heard.</summary>
    Missing,
    Good,
    Stale,

    /// <summary>The device sent a sentinel or an implausible value, or refused the read.</summary>
    Unavailable,
}

/// <summary>A value, its time and its quality. Only a good value can be taken out.</summary>
public readonly record struct Reading
{
    private readonly double _value;

    private Reading(double value, TimeSpan sampledAt, Quality quality) => (_value, SampledAt, Quality) = (value, sampledAt, quality);

    public TimeSpan SampledAt { get; }

    public Quality Quality { get; }

    public bool IsGood => Quality == Quality.Good;

    public double? Value => IsGood ? _value : null;

    public static Reading Of(double? value, TimeSpan sampledAt) =>
        value is { } number && double.IsFinite(number) ? new(number, sampledAt, Quality.Good) : new(0, sampledAt, Quality.Unavailable);

    /// <summary>A value worked out from two others, and as old as the older.</summary>
    public static Reading Combine(Reading a, Reading b, Func<double, double, double> combine) =>
        !a.IsGood ? a
        : !b.IsGood ? b
        : Of(combine(a._value, b._value), a.SampledAt < b.SampledAt ? a.SampledAt : b.SampledAt);

    public Reading AsOf(TimeSpan now, TimeSpan lifetime) =>
        Quality != Quality.Missing && now - SampledAt > lifetime ? new(0, SampledAt, Quality.Stale) : this;
}
