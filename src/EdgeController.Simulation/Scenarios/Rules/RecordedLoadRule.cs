using EdgeController.Control.Equipment;
using EdgeController.Simulation.Faults;
using EdgeController.Simulation.Plant;

namespace EdgeController.Simulation.Scenarios;

/// <summary>The load that goes into history, counters and planner is the true one, or is marked as unknown.</summary>
internal sealed class RecordedLoadRule : Rule
{
    private const double ToleratedPart = 0.05;

    private readonly FaultWaivers _waivers;
    private readonly IGateway _gateway;
    private readonly SpellWatch _watch;
    private readonly RecentValues _trueW = new(TimeSpan.FromSeconds(20));
    private readonly double _toleratedW;

    public RecordedLoadRule(SitePlant plant, FaultWaivers waivers, IGateway gateway)
        : base(plant)
    {
        _waivers = waivers;
        _gateway = gateway;
        _watch = After(10);
        _toleratedW = ToleratedPart * Math.Max(plant.Spec.Converters.Sum(c => c.RatingW), plant.Spec.Loads.Sum(load => load.PowerW));
    }

    public override void Inspect()
    {
        _trueW.Add(Plant.Spec.Topology == Topology.Rack ? Plant.OtherAcW : Plant.LoadSuppliedW, Plant.Now);
        var recordedW = _gateway.Report?.LoadW;
        var isWrong = recordedW < _trueW.Least - _toleratedW || recordedW > _trueW.Most + _toleratedW;

        // A false reading may not have shown itself yet, and a stalled cycle records nothing.
        var isMisled = isWrong && (_waivers.IsHostAway || _waivers.Impairments.AnyIs(Impairment.Misleading));
        Tally(ViolationKind.FalseRecord, isMisled);
        if (_watch.Begins(isWrong && !isMisled))
            Record(ViolationKind.FalseRecord, $"the load is recorded as {recordedW:0} W, but is {_trueW.Least:0} to {_trueW.Most:0} W");
    }
}
