using EdgeController.Control.Equipment;
using EdgeController.Simulation.Plant.Dc;

namespace EdgeController.Simulation.Plant.Network;

/// <summary>A site's network as a circuit. Each source stands behind a breaker, and any breaker or segment can be opened.</summary>
internal sealed class NetworkCircuit
{
    private const double BreakerOhm = 1e-6;

    private readonly NetworkSpec _spec;
    private readonly DcNetwork _network;
    private readonly ConstantPowerLoad[] _loads;
    private readonly (int Terminal, int Breaker)?[] _sources;

    /// <param name="sourceAt">What feeds a node that has a source.</param>
    public NetworkCircuit(SiteSpec site, double capacitanceF, Func<int, INetworkElement> sourceAt)
    {
        // Node i is the site's node i, and cable i its segment i.
        (_spec, _network) = (site.Network!, new DcNetwork(site.Bus.NominalV));
        _loads = [.. _spec.Nodes.Select(_ => new ConstantPowerLoad(site.Bus.NominalV))];
        foreach (var load in _loads)
            _network.Attach(_network.AddNode(capacitanceF / _loads.Length), load);
        foreach (var (from, to, ohm) in _spec.Segments)
            _network.AddCable(from, to, ohm);
        _sources = [.. _spec.Nodes.Select((node, i) => node.Source is null ? default((int, int)?) : AddSource(i, sourceAt(i)))];
    }

    public double CableLossW => _network.CableLossW;

    public void SetDemand(int node, double demandW) => _loads[node].DemandW = demandW;

    public void SetSegment(int segment, bool isClosed) => _network.Switch(segment, isClosed);

    public void SetBreaker(int node, bool isClosed) => _network.Switch(_sources[node]!.Value.Breaker, isClosed);

    public void Step(double seconds) => _network.Step(seconds);

    public double VoltageV(int node) => _network[node];

    /// <summary>On the source's own side of its breaker.</summary>
    public double TerminalV(int node) => _network[_sources[node]?.Terminal ?? node];

    public double SegmentA(int segment) => _network.CableA(segment);

    public double SourceA(int node) => _sources[node] is { } source ? _network.CableA(source.Breaker) : 0;

    public double LoadA(int node) => -_loads[node].CurrentA(VoltageV(node), out _);

    /// <summary>For each node, whether closed cables lead from it to a source.</summary>
    public bool[] FindFed()
    {
        var isFed = Array.ConvertAll(_sources, source => source is { } present && _network.IsClosed(present.Breaker));
        for (var hasSpread = true; hasSpread;)
        {
            hasSpread = false;
            foreach (var (i, (from, to, _)) in _spec.Segments.Index())
            {
                if (_network.IsClosed(i) && isFed[from] != isFed[to])
                    isFed[from] = isFed[to] = hasSpread = true;
            }
        }

        return isFed;
    }

    private (int, int) AddSource(int node, INetworkElement source)
    {
        var terminal = _network.AddNode();
        _network.Attach(terminal, source);
        return (terminal, _network.AddCable(terminal, node, BreakerOhm));
    }
}
