namespace EdgeController.Control.Components;

public readonly record struct EfficiencyPoint(double LoadW, double Efficiency)
{
    public double LossW => LoadW / Efficiency - LoadW;
}

/// <summary>
/// A datasheet's efficiency against load for each direction, in rising order of load. The loss is interpolated, not the
/// efficiency; below the first point it stays at that point's, and above the last the efficiency does.
/// </summary>
public sealed record TableLoss : LossCurve
{
    private readonly EfficiencyPoint[] _source;
    private readonly EfficiencyPoint[] _sink;

    public TableLoss(IEnumerable<EfficiencyPoint> source, IEnumerable<EfficiencyPoint> sink) => (_source, _sink) = ([.. source], [.. sink]);

    public override double RunningLossW(double busW)
    {
        var (points, loadW) = (busW < 0 ? _sink : _source, Math.Abs(busW));
        if (loadW <= points[0].LoadW)
            return points[0].LossW;
        for (var i = 1; i < points.Length; i++)
        {
            var (below, above) = (points[i - 1], points[i]);
            if (loadW <= above.LoadW)
                return double.Lerp(below.LossW, above.LossW, (loadW - below.LoadW) / (above.LoadW - below.LoadW));
        }

        return (points[^1] with { LoadW = loadW }).LossW;
    }

    public bool Equals(TableLoss? other) => other is not null && _source.SequenceEqual(other._source) && _sink.SequenceEqual(other._sink);

    public override int GetHashCode() => HashCode.Combine(_source[0], _sink[0]);

    // A broken line has its minimum at a corner or an end.
    internal override double BestLoadW(double price, int direction, double lowW, double highW)
    {
        var (bestW, least) = (lowW, RunningLossW(direction * lowW) - price * lowW);
        foreach (var point in direction < 0 ? _sink : _source)
        {
            if (point.LoadW > lowW && point.LoadW < highW && point.LossW - price * point.LoadW is var cost && cost < least)
                (bestW, least) = (point.LoadW, cost);
        }

        return RunningLossW(direction * highW) - price * highW < least ? highW : bestW;
    }
}
