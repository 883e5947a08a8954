using System.Runtime.InteropServices;
using NodaTime;

namespace EdgeController.Series;

/// <summary>Mean power over equal steps. Each value holds from its stamp to the next.</summary>
public sealed record PowerSeries(Instant Start, Duration Step, ReadOnlyMemory<double> Watts)
{
    public Instant End => Start + Step * Watts.Length;

    public double TotalKwh => Sum * Step.TotalHours / 1000;

    internal double Sum => Values.Sum();

    /// <summary>The values without a copy, which for ten years of minutes would take 42 MB.</summary>
    internal IEnumerable<double> Values => MemoryMarshal.ToEnumerable(Watts);

    /// <summary>The series repeats after its end.</summary>
    public double At(TimeSpan sinceStart) => Watts.Span[(int)(sinceStart.Ticks / Step.BclCompatibleTicks % Watts.Length)];

    /// <summary>The steps that overlap the span, which must lie within the series.</summary>
    public PowerSeries Between(Instant from, Instant until)
    {
        var first = (int)Math.Floor((from - Start) / Step);
        return new(Start + Step * first, Step, Watts[first..(int)Math.Ceiling((until - Start) / Step)]);
    }

    /// <summary>A typical year, laid over the span of another series by the time of year.</summary>
    public PowerSeries RepeatedOver(PowerSeries other)
    {
        static Duration SinceNewYear(Instant time) => time - Instant.FromUtc(time.InUtc().Year, 1, 1, 0, 0);
        var (count, yearSteps) = ((int)Math.Ceiling((other.End - other.Start) / Step), (int)(Duration.FromDays(365) / Step));
        double At(int i) =>
            (int)((SinceNewYear(other.Start + Step * i) - SinceNewYear(Start)) / Step + yearSteps) % yearSteps is var index
            && index < Watts.Length
                ? Watts.Span[index]
                : 0;
        return new(other.Start, Step, Enumerable.Range(0, count).Select(At).ToArray());
    }

    public PowerSeries Times(double factor) => (this with { Watts = Watts.ToArray() }).ScaleInPlace(factor);

    /// <summary>Only for a series that nobody else holds.</summary>
    internal PowerSeries ScaleInPlace(double factor)
    {
        foreach (ref var watts in MemoryMarshal.AsMemory(Watts).Span)
            watts *= factor;
        return this;
    }

    /// <summary>Only for a series that nobody else holds.</summary>
    internal PowerSeries ZeroNegativesInPlace()
    {
        foreach (ref var watts in MemoryMarshal.AsMemory(Watts).Span)
            watts = Math.Max(0, watts);
        return this;
    }
}
