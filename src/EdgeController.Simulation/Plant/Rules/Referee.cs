using EdgeController.Control.Equipment;

namespace EdgeController.Simulation.Plant;

/// <summary>Counts violations from the plant's own state, once each time one begins. It takes nothing from the controller.</summary>
internal sealed class Referee(SitePlant plant)
{
    private const int MostKept = 100;

    private readonly List<Violation> _violations = [];
    private Rule[] _rules = [];

    public IExpectable Expectable { get; set; } = new Flawless();

    public int Count { get; private set; }

    /// <summary>The first hundred.</summary>
    public IReadOnlyList<Violation> Violations => _violations;

    public void Begin() =>
        _rules = [
            .. plant.Spec.Topology == Topology.Rack ? Array.Empty<Rule>() : [new BusRule(plant)],
            new RatingsRule(plant),
            .. plant.Batteries.Select(battery => new BmsRule(plant, battery)),
            new ConductRule(plant),
            new EnergyRule(plant),
        ];

    public void Inspect()
    {
        foreach (var rule in _rules)
            rule.Inspect();
    }

    public void Record(Violation violation)
    {
        if (++Count <= MostKept)
            _violations.Add(violation);
    }
}
