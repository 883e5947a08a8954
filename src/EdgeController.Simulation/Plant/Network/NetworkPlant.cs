using EdgeController.Control.Equipment;
using EdgeController.Simulation.Demand;
using EdgeController.Sites;

namespace EdgeController.Simulation.Plant.Network;

/// <summary>Solar sources and load banks on a network. The profile's PV is what all panels would give with cells at 25 C, which fixes the irradiance.</summary>
internal sealed class NetworkPlant : SitePlant
{
    private readonly NodeSpec[] _nodes;
    private readonly double _peakW;
    private double _busV;
    private double _loadSuppliedW;

    public NetworkPlant(Site site, DemandProfile demand, double speed)
        : base(site, demand, speed)
    {
        _nodes = [.. Spec.Network!.Nodes];
        _peakW = Math.Max(1, _nodes.Sum(node => node.Source?.PvWp ?? 0));
        Sources = _nodes
            .Index()
            .Where(node => node.Item.Source is not null)
            .ToDictionary(
                node => node.Index,
                node => new SolarSource(node.Item.Source!, site.Simulation.StartSocs[node.Item.Name], site.Simulation.AmbientC)
            );
        Circuit = new NetworkCircuit(Spec, site.Simulation.BusCapacitanceF, node => Sources[node]);
        Total();
    }

    public NetworkCircuit Circuit { get; }

    /// <summary>By node.</summary>
    public IReadOnlyDictionary<int, SolarSource> Sources { get; }

    public override PlantConverter[] Converters => [];

    /// <summary>At the lowest node that a source feeds.</summary>
    public override double BusV => _busV;

    public override double LoadSuppliedW => _loadSuppliedW;

    public override double PvW => Sources.Values.Sum(source => source.VoltageV * source.ChargerA);

    public override double StorageW => Sources.Values.Sum(source => source.VoltageV * source.BatteryA);

    public override double StoredWh => Sources.Values.Sum(source => source.StoredWh);

    public override double LossW => Circuit.CableLossW + Sources.Values.Sum(source => source.LossW);

    public override double? Soc => Sources.Values.Average(source => source.Soc);

    protected override void Solve(TimeSpan step, TimeSpan slowStep)
    {
        for (var node = 0; node < _nodes.Length; node++)
            Circuit.SetDemand(node, _nodes[node].Load is { } load ? WholeDemandW * Panel.ConnectedShareOf(load) : 0);
        foreach (var source in Sources.Values)
            source.IrradianceWPerM2 = 1000 * PvAvailableW / _peakW;
        Circuit.Step(step.TotalSeconds);
        foreach (var (node, source) in Sources)
            source.AfterSolve(Circuit.TerminalV(node), slowStep);
        Total();
    }

    private void Total()
    {
        var isFed = Circuit.FindFed();
        double? lowestV = null;
        _loadSuppliedW = 0;
        for (var node = 0; node < _nodes.Length; node++)
        {
            var voltageV = Circuit.VoltageV(node);
            lowestV = isFed[node] ? Math.Min(voltageV, lowestV ?? voltageV) : lowestV;
            _loadSuppliedW += voltageV * Circuit.LoadA(node);
        }

        _busV = lowestV ?? 0;
    }
}
