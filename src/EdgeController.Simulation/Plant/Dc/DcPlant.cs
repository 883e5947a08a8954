using EdgeController.Control.Equipment;
using EdgeController.Simulation.Demand;
using EdgeController.Sites;

namespace EdgeController.Simulation.Plant.Dc;

/// <summary>Each converter on its own cable to the bus, where the load is, and the battery too if it has no converter.</summary>
internal sealed class DcPlant : SitePlant
{
    // Gives a converter a voltage of its own when its cable is open.
    private const double OutputCapacitanceF = 1e-5;

    private readonly DcConverter[] _converters;
    private readonly DcNetwork _network;
    private readonly ConstantPowerLoad _load;
    private readonly (PvString String, double Share)[] _strings;
    private readonly int[] _converterOfBattery;
    private readonly int _busNode;

    public DcPlant(Site site, DemandProfile demand, double speed)
        : base(site, demand, speed)
    {
        ISupply[] supplies = [.. Spec.Converters.Select(SupplyOf)];
        _converterOfBattery = [.. Batteries.Select(battery => Array.IndexOf(supplies, battery))];
        _converters =
        [
            .. Spec.Converters.Zip(supplies, DcConverter (c, supply) =>
                IsBatteryOnBus ? new ChargingConverter(site, c, supply) : new DroopConverter(site, c, supply)
            ),
        ];
        var strings = supplies.Zip(Spec.Converters).Where(pair => pair.First is PvString).ToList();
        _strings = [.. strings.Select(pair => ((PvString)pair.First, pair.Second.RatingW / strings.Sum(other => other.Second.RatingW)))];

        // Converter i is node i, on cable i.
        _network = new DcNetwork(Spec.Bus.NominalV);
        foreach (var converter in _converters)
            _network.Attach(_network.AddNode(OutputCapacitanceF), converter);
        _busNode = _network.AddNode(site.Simulation.BusCapacitanceF);
        _network.Attach(_busNode, _load = new ConstantPowerLoad(Spec.Bus.NominalV));
        if (IsBatteryOnBus)
            _network.Attach(_busNode, new DirectBattery(Battery!));
        for (var node = 0; node < _busNode; node++)
            _network.AddCable(node, _busNode, Spec.Converters[node].CableOhm);
    }

    public override PlantConverter[] Converters => _converters;

    public override double BusV => _network[_busNode];

    public override double LoadSuppliedW => -BusV * _load.CurrentA(BusV, out _);

    public override double PvW => _converters.Where(c => c.Spec.IsPv).Sum(c => c.PowerW);

    public override double LossW => base.LossW + _network.CableLossW;

    private bool IsBatteryOnBus => Spec.Topology == Topology.BatteryBus;

    protected override void Solve(TimeSpan step, TimeSpan slowStep)
    {
        _load.DemandW = LoadDemandW;
        foreach (var (pv, share) in _strings)
            pv.AvailableW = PvAvailableW * share;
        for (var i = 0; i < _converters.Length; i++)
        {
            (_converters[i] as ChargingConverter)?.IsCutOff = Panel.CutsOff(i);
            _network.Switch(i, isClosed: !_converters[i].IsCableOpen);
            _converters[i].BeforeSolve(Now);
        }

        _network.Step(step.TotalSeconds);

        var gridW = 0.0;
        for (var i = 0; i < _converters.Length; i++)
        {
            var converter = _converters[i];
            converter.AfterSolve(_network[i], slowStep);
            gridW += converter.Spec.Role == ConverterRole.Grid ? converter.PowerW + converter.LossW : 0;
        }

        Grid.Carry(gridW, 0, slowStep);
        for (var i = 0; i < Batteries.Length; i++)
        {
            var converter = IsBatteryOnBus ? null : _converters[_converterOfBattery[i]];
            Batteries[i].Carry(converter is null ? BusV * Batteries[i].CurrentAt(BusV) : converter.PowerW + converter.LossW, Now, slowStep);
        }
    }

    private ISupply SupplyOf(ConverterSpec converter) =>
        converter.Role switch
        {
            ConverterRole.Grid => Grid,
            ConverterRole.Battery => Batteries.First(battery => battery.Spec.Converter == converter.Name),
            _ => new PvString(converter.Loss),
        };

    private sealed class DirectBattery(PlantBattery battery) : INetworkElement
    {
        public double CurrentA(double voltageV, out double conductanceS)
        {
            conductanceS = battery.IsPresent ? 1 / battery.ResistanceOhm : 0;
            return battery.CurrentAt(voltageV);
        }
    }
}
