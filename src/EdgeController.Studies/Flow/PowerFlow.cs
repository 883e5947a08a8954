using EdgeController.Control.Equipment;
using EdgeController.Simulation.Plant.Dc;
using EdgeController.Simulation.Plant.Network;

namespace EdgeController.Studies.Flow;

public enum NodeStatus
{
    Supplied,

    /// <summary>Below the bus's minimum.</summary>
    LowVoltage,

    HighVoltage,

    /// <summary>The network cannot carry its load's power at any usable voltage.</summary>
    Collapsed,

    /// <summary>No cable leads to a source.</summary>
    CutOff,
}

/// <summary>What a network is asked to do, by node.</summary>
/// <param name="SourceV">Open-circuit voltages.</param>
public sealed record FlowCase(
    IReadOnlyDictionary<int, double> SourceV,
    IReadOnlyDictionary<int, double> LoadW,
    IReadOnlyList<int> LostSources,
    IReadOnlyList<int> OpenSegments
);

/// <param name="CurrentA">Positive into the network.</param>
public sealed record NodeFlow(string Name, double VoltageV, double CurrentA, NodeStatus Status);

/// <param name="CurrentA">Positive from its first node to its second.</param>
public sealed record SegmentFlow(string Name, double CurrentA, double LossW);

/// <summary>The steady state of a network, from the simulator's own circuit.</summary>
/// <param name="LowestV">Of the nodes that a source feeds.</param>
/// <param name="Unsupplied">The loads that do not get their power within the bus's band.</param>
public sealed record PowerFlow(
    IReadOnlyList<NodeFlow> Nodes,
    IReadOnlyList<SegmentFlow> Segments,
    double LowestV,
    double CirculatingA,
    IReadOnlyList<NodeFlow> Unsupplied
)
{
    // A step so long that the capacitors carry nothing.
    private const double ForEverS = 1e6;

    public double CableLossW => Segments.Sum(segment => segment.LossW);

    public static PowerFlow Solve(SiteSpec site, FlowCase asked)
    {
        var network = site.Network!;
        var circuit = new NetworkCircuit(site, capacitanceF: 1, node => new Battery(
            asked.SourceV[node],
            network.Nodes[node].Source!.Battery.InternalOhm
        ));
        foreach (var node in asked.LostSources)
            circuit.SetBreaker(node, isClosed: false);
        foreach (var segment in asked.OpenSegments)
            circuit.SetSegment(segment, isClosed: false);
        var isFed = circuit.FindFed();
        foreach (var (node, demandW) in asked.LoadW)
            circuit.SetDemand(node, isFed[node] ? demandW : 0);
        for (var round = 0; round < 3; round++)
            circuit.Step(ForEverS);

        NodeFlow NodeAt(NodeSpec node, int i) =>
            !isFed[i]
                ? new(node.Name, 0, 0, NodeStatus.CutOff)
                : new(
                    node.Name,
                    circuit.VoltageV(i),
                    circuit.SourceA(i) - circuit.LoadA(i),
                    circuit.VoltageV(i) * circuit.LoadA(i) < 0.9999 * asked.LoadW.GetValueOrDefault(i) ? NodeStatus.Collapsed
                        : circuit.VoltageV(i) < site.Bus.MinV ? NodeStatus.LowVoltage
                        : circuit.VoltageV(i) > site.Bus.MaxV ? NodeStatus.HighVoltage
                        : NodeStatus.Supplied
                );
        NodeFlow[] nodes = [.. network.Nodes.Select(NodeAt)];
        return new PowerFlow(
            nodes,
            [
                .. network.Segments.Select(
                    (segment, i) => new SegmentFlow(network.NameOf(i), circuit.SegmentA(i), segment.Ohm * Math.Pow(circuit.SegmentA(i), 2))
                ),
            ],
            nodes.Where(node => node.Status != NodeStatus.CutOff).Select(node => node.VoltageV).DefaultIfEmpty().Min(),
            asked.SourceV.Keys.Sum(node => Math.Max(0, -circuit.SourceA(node))),
            [.. nodes.Where((node, i) => asked.LoadW.GetValueOrDefault(i) > 0 && node.Status != NodeStatus.Supplied)]
        );
    }

    private sealed class Battery(double openCircuitV, double ohm) : INetworkElement
    {
        public double CurrentA(double voltageV, out double conductanceS) => (openCircuitV - voltageV) * (conductanceS = 1 / ohm);
    }
}
