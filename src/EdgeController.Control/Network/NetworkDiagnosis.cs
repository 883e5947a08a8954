using EdgeController.Control.Equipment;

namespace EdgeController.Control.Network;

/// <summary>What the currents and voltages of a network say is wrong with it.</summary>
/// <param name="CirculatingA">Flowing into sources, from other sources.</param>
/// <param name="LostSource">The index of a node.</param>
public readonly record struct NetworkFindings(double CirculatingA, int? OpenSegment, int? LostSource);

/// <summary>
/// Checks Kirchhoff's current law at every node, with each segment's current worked out from the voltages at its ends. If it fails, the
/// one open segment or lost source that makes it hold is named. A break that no current would cross anyway cannot be seen.
/// </summary>
internal sealed class NetworkDiagnosis(NetworkSpec network)
{
    private const double IdleA = 0.3;

    // What the voltmeters may disagree by.
    private const double VoltageErrorV = 0.025;

    private readonly Segment[] _segments = [.. network.Segments];
    private readonly double _toleranceA = 4 * VoltageErrorV / network.Segments.Min(segment => segment.Ohm);
    private readonly double[] _excessA = new double[network.Nodes.Count];

    /// <param name="fedA">Positive into the network.</param>
    public (int? OpenSegment, int? LostSource) Find(Span<double> voltageV, ReadOnlySpan<double> fedA)
    {
        var intactA = WorstExcessA(voltageV, fedA, open: -1);
        var (best, leastA) = (default((int?, int?)), intactA > _toleranceA ? 0.4 * intactA : 0);
        for (var segment = 0; segment < _segments.Length; segment++)
        {
            if (WorstExcessA(voltageV, fedA, segment) is var excessA && excessA < leastA)
                (best, leastA) = ((segment, null), excessA);
        }

        for (var node = 0; node < voltageV.Length; node++)
        {
            if (network.Nodes[node].Source is null || Math.Abs(fedA[node]) > IdleA)
                continue;

            // Cut off, a source shows its own battery's voltage, while its node lies between its neighbours'.
            var ownV = voltageV[node];
            voltageV[node] = BetweenNeighboursV(node, voltageV);
            if (WorstExcessA(voltageV, fedA, open: -1) is var excessA && excessA < leastA)
                (best, leastA) = ((null, node), excessA);
            voltageV[node] = ownV;
        }

        return best;
    }

    private double WorstExcessA(ReadOnlySpan<double> voltageV, ReadOnlySpan<double> fedA, int open)
    {
        fedA.CopyTo(_excessA);
        for (var i = 0; i < _segments.Length; i++)
        {
            var (from, to, ohm) = _segments[i];
            var currentA = i == open ? 0 : (voltageV[from] - voltageV[to]) / ohm;
            (_excessA[from], _excessA[to]) = (_excessA[from] - currentA, _excessA[to] + currentA);
        }

        var worstA = 0.0;
        foreach (var excessA in _excessA)
            worstA = Math.Max(worstA, Math.Abs(excessA));
        return worstA;
    }

    private double BetweenNeighboursV(int node, ReadOnlySpan<double> voltageV)
    {
        var (weightedV, conductanceS) = (0.0, 0.0);
        foreach (var (from, to, ohm) in _segments)
        {
            if (from == node || to == node)
                (weightedV, conductanceS) = (weightedV + voltageV[from + to - node] / ohm, conductanceS + 1 / ohm);
        }

        return weightedV / conductanceS;
    }
}
