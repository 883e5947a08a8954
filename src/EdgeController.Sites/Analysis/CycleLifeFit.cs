using EdgeController.Control.Components;
using MathNet.Numerics;

namespace EdgeController.Sites.Analysis;

/// <summary>A cycle life fitted to a datasheet, by least squares on the logarithm of the cycles.</summary>
/// <param name="WorstError">Relative, at the point that it misses most.</param>
public sealed record CycleLifeFit(CycleLife Life, double WorstError)
{
    internal static CycleLifeFit Of((double Depth, double Cycles)[] points, double cost, double capacityKwh)
    {
        var (depths, logs) = (Array.ConvertAll(points, point => point.Depth), Array.ConvertAll(points, point => Math.Log(point.Cycles)));
        var b = Fit.LinearCombination(depths, logs, _ => 1, depth => -Math.Log(depth), depth => 1 - depth);

        // A negative b1 or b2 has no physical meaning; the plain power law is then the best that remains.
        b = b[1] >= 0.01 && b[2] >= 0 ? b : [.. Fit.LinearCombination(depths, logs, _ => 1, depth => -Math.Log(depth)), 0];
        var life = new CycleLife(Math.Exp(b[0]), b[1], b[2], cost, capacityKwh);
        return new(life, points.Max(point => Math.Abs(life.Cycles(point.Depth) / point.Cycles - 1)));
    }
}
