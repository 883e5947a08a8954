using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Simulation.Demand;
using EdgeController.Sites;

namespace EdgeController.Simulation.Plant;

/// <summary>The physical site: each converter on its own cable to the bus, where the load is. It knows nothing of the controller.</summary>
internal sealed class DcPlant
{
    private readonly DcNetwork _network;
    private readonly ConstantPowerLoad _load;
    private readonly (PvString String, double Share)[] _strings;
    private readonly int _busNode;
    private readonly double _speed;

    /// <param name="speed">Of the demand profile, charge and heat. Timeouts and delays keep their time.</param>
    public DcPlant(Site site, DemandProfile demand, double speed = 1)
    {
        (Spec, Demand, _speed) = (site.Spec, demand, speed);
        Battery = Spec.Battery is null ? null : new PlantBattery(Spec.Battery, site.Simulation.StartSoc);
        ISupply[] supplies = [.. Spec.Converters.Select<ConverterSpec, ISupply>(c => c.Role switch { ConverterRole.Grid => Grid, ConverterRole.Pv => new PvString(c.Loss), _ => Battery! })];
        Converters = [.. Spec.Converters.Zip(supplies, (c, supply) => new PlantConverter(c, Spec.Bus, supply, DeclaredFallback.For(Spec, c)))];
        var pvRatingW = Spec.Converters.Where(c => c.Role == ConverterRole.Pv).Sum(c => c.RatingW);
        _strings = [.. supplies.Zip(Spec.Converters).Where(pair => pair.First is PvString).Select(pair => ((PvString)pair.First, pair.Second.RatingW / pvRatingW))];

        // Converter i is node i.
        _network = new DcNetwork(Spec.Bus.NominalV);
        foreach (var converter in Converters)
            _network.Attach(_network.AddNode(), converter);
        _busNode = _network.AddNode(site.Simulation.BusCapacitanceF);
        _network.Attach(_busNode, _load = new ConstantPowerLoad(Spec.Bus.NominalV));
        for (var node = 0; node < _busNode; node++)
            _network.AddCable(node, _busNode, site.Simulation.CableOhm);
        Referee = new Referee(this);
    }

    public SiteSpec Spec { get; }

    public DemandProfile Demand { get; set; }

    public PlantConverter[] Converters { get; }

    public AcGrid Grid { get; } = new();

    public PlantBattery? Battery { get; }

    public Referee Referee { get; }

    public TimeSpan Now { get; private set; }

    public TimeSpan ProfileTime => Now * _speed;

    public double BusV => _network[_busNode];

    public double LoadDemandW => _load.DemandW;

    public double LoadSuppliedW => -BusV * _load.CurrentA(BusV, out _);

    public double PvAvailableW { get; private set; }

    public double UnservedWh { get; private set; }

    public PlantConverter this[string name] => Converters.First(converter => converter.Spec.Name == name);

    public void AdvanceTo(TimeSpan now)
    {
        if (now <= Now)
            return;
        var (step, slowStep) = (now - Now, (now - Now) * _speed);
        Now = now;
        (_load.DemandW, PvAvailableW) = (Math.Max(0, Demand.Load.At(ProfileTime)), Math.Max(0, Demand.Pv.At(ProfileTime)));
        foreach (var (pv, share) in _strings)
            pv.AvailableW = PvAvailableW * share;
        foreach (var converter in Converters)
            converter.BeforeSolve(now);

        _network.Step(step.TotalSeconds);

        var (gridW, batteryW) = (0.0, 0.0);
        for (var i = 0; i < Converters.Length; i++)
        {
            var converter = Converters[i];
            converter.AfterSolve(_network[i], slowStep);
            gridW += converter.Spec.Role == ConverterRole.Grid ? converter.PowerW + converter.LossW : 0;
            batteryW += converter.Spec.Role == ConverterRole.Battery ? converter.PowerW + converter.LossW : 0;
        }

        Grid.Carry(gridW, slowStep);
        Battery?.Carry(batteryW, now, slowStep);
        UnservedWh += (LoadDemandW - LoadSuppliedW) * slowStep.TotalHours;
        Referee.Inspect();
    }
}
