using EdgeController.Control.Equipment;
using EdgeController.Simulation.Demand;
using EdgeController.Sites;

namespace EdgeController.Simulation.Plant.Network;

/// <summary>Solar sources and load banks on a network. The profile's PV is what all panels would give with cells at 25 C, which fixes the irradiance.</summary>
internal sealed class NetworkPlant : SitePlant
{
    private readonly NodeSpec[] _nodes;
    private readonly double _peakW;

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
    }

    public NetworkCircuit Circuit { get; }

    /// <summary>By node.</summary>
    public IReadOnlyDictionary<int, SolarSource> Sources { get; }

    public override PlantConverter[] Converters => [];

    /// <summary>At the lowest node that a source feeds.</summary>
    public override double BusV =>
        Circuit.FindFed().Index().Where(node => node.Item).Select(node => Circuit.VoltageV(node.Index)).DefaultIfEmpty().Min();

    public override double LoadSuppliedW => Enumerable.Range(0, _nodes.Length).Sum(node => Circuit.VoltageV(node) * Circuit.LoadA(node));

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
    }
}
