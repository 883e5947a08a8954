using EdgeController.Control.Equipment;

namespace EdgeController.Simulation.Plant;

/// <summary>Counts violations from the plant's own state, once each time one begins. It believes nothing that the controller says.</summary>
internal sealed class Referee(SitePlant plant)
{
    private const int MostKept = 100;

    private readonly List<Violation> _violations = [];
    private readonly List<Rule> _rules = [];
    private readonly (TimeSpan? Total, TimeSpan Until)[] _waived = new (TimeSpan?, TimeSpan)[Enum.GetValues<ViolationKind>().Length];
    private TimeSpan _inspectedAt;

    public IRuleWaivers Waivers { get; set; } = new NoWaivers();

    /// <summary>
    /// Whether a controller is following its own strategy, and no test. The plant cannot see that, so whoever runs the bench must say.
    /// Only then is it judged on how well it dispatches.
    /// </summary>
    public Func<bool> IsDispatching { get; set; } = () => false;

    public int Count { get; private set; }

    /// <summary>The first hundred.</summary>
    public IReadOnlyList<Violation> Violations => _violations;

    /// <summary>For each rule of this site that a fault can relax, how long one did.</summary>
    public IReadOnlyDictionary<ViolationKind, TimeSpan> Waived =>
        _waived
            .Index()
            .Where(entry => entry.Item.Total is not null)
            .ToDictionary(entry => (ViolationKind)entry.Index, entry => entry.Item.Total!.Value);

    public void Begin()
    {
        var site = plant.Spec;
        if (site.Topology != Topology.Rack)
            Add(new BusRule(plant));
        if (site.GridConverters.Any())
            Add(new GridRule(plant));
        if (site.IsHeldByConverters)
            Add(new CirculationRule(plant));
        if (site.IsHeldByConverters && site.Converters.Any(converter => converter.IsPv))
            Add(new SpilledPvRule(plant));
        foreach (var battery in plant.Batteries)
        {
            Add(new BatteryRule(plant, battery));
            Add(new SocWindowRule(plant, battery));
        }

        _rules.AddRange([new RatingsRule(plant), new ConductRule(plant), new HuntingRule(plant), new EnergyRule(plant)]);
    }

    public void Add(Rule rule) => _rules.Add(rule);

    public void Inspect()
    {
        foreach (var rule in _rules)
            rule.Inspect();
        _inspectedAt = plant.Now;
    }

    public void Record(Violation violation)
    {
        if (++Count <= MostKept)
            _violations.Add(violation);
    }

    /// <summary>A step counts once, also where the rule has several subjects.</summary>
    public void Tally(ViolationKind kind, bool isWaived)
    {
        ref var waived = ref _waived[(int)kind];
        waived.Total ??= TimeSpan.Zero;
        if (isWaived && waived.Until < plant.Now)
            waived = (waived.Total + plant.Now - _inspectedAt, plant.Now);
    }
}
