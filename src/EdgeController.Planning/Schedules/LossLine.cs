namespace EdgeController.Planning.Schedules;

internal readonly record struct LossPoint(double PowerKw, double LossKw);

/// <summary>Loss against signed power: nothing at rest, else linear between the points of that direction. It need not be convex.</summary>
internal sealed class LossLine
{
    private readonly (double[] Kw, double[] LossKw) _source;
    private readonly (double[] Kw, double[] LossKw) _sink;

    /// <param name="source">Two points or more, rising from a power of zero; as is <paramref name="sink"/>.</param>
    public LossLine(IReadOnlyList<LossPoint> source, IReadOnlyList<LossPoint> sink)
    {
        static (double[], double[]) Columns(IReadOnlyList<LossPoint> points) =>
            ([.. points.Select(point => point.PowerKw)], [.. points.Select(point => point.LossKw)]);
        (Source, Sink, _source, _sink) = (source, sink, Columns(source), Columns(sink));
        IsNone = source.Concat(sink).All(point => point.LossKw == 0);
    }

    public static LossLine None { get; } = new([new(0, 0), new(1, 0)], [new(0, 0), new(1, 0)]);

    public IReadOnlyList<LossPoint> Source { get; }

    public IReadOnlyList<LossPoint> Sink { get; }

    public bool IsNone { get; }

    /// <summary>Sampled more closely at low power, where the curves bend.</summary>
    public static LossLine Of(Func<double, double> lossKwAt, double sourceKw, double sinkKw)
    {
        const int Pieces = 16;
        LossPoint[] Sample(int sign, double mostKw) =>
            [
                .. Enumerable
                    .Range(0, Pieces + 1)
                    .Select(i => Math.Max(mostKw, 1e-3) * Math.Pow((double)i / Pieces, 2))
                    .Select(kw => new LossPoint(kw, lossKwAt(sign * Math.Max(kw, 1e-9)))),
            ];
        return new(Sample(+1, sourceKw), Sample(-1, sinkKw));
    }

    /// <summary>The power on the far side: at the cells, or at the meter.</summary>
    public double Behind(double powerKw)
    {
        if (IsNone || powerKw == 0)
            return powerKw;
        var ((kw, lossKw), loadKw, i) = (powerKw > 0 ? _source : _sink, Math.Abs(powerKw), 1);
        while (i < kw.Length - 1 && kw[i] < loadKw)
            i++;
        return powerKw + lossKw[i - 1] + (lossKw[i] - lossKw[i - 1]) * (loadKw - kw[i - 1]) / (kw[i] - kw[i - 1]);
    }

    /// <summary>The inverse of <see cref="Behind"/>; zero where even idling takes more.</summary>
    public double Before(double farKw)
    {
        if (IsNone || farKw == 0)
            return farKw;
        var ((kw, lossKw), sign, i) = (farKw > 0 ? _source : _sink, Math.Sign(farKw), 1);
        while (i < kw.Length - 1 && kw[i] + sign * lossKw[i] < sign * farKw)
            i++;
        var (low, high) = (kw[i - 1] + sign * lossKw[i - 1], kw[i] + sign * lossKw[i]);
        return sign * Math.Max(0, double.Lerp(kw[i - 1], kw[i], (sign * farKw - low) / (high - low)));
    }
}
