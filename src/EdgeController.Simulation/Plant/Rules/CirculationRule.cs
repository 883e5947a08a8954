using EdgeController.Control.Equipment;

namespace EdgeController.Simulation.Plant;

/// <summary>Converters that hold the bus at one voltage do not feed each other.</summary>
internal sealed class CirculationRule : Rule
{
    private const double LeastToleratedW = 50;
    private const double ToleratedPart = 0.005;

    private readonly ExcessWatch _watch;
    private readonly double _toleratedW;

    public CirculationRule(SitePlant plant)
        : base(plant)
    {
        _watch = ExcessAfter(10);
        _toleratedW = Math.Max(LeastToleratedW, ToleratedPart * plant.Converters.Max(converter => converter.Spec.RatingW));
    }

    public override void Inspect()
    {
        var fedW = 0.0;
        var takenW = 0.0;
        var isBroken = false;
        foreach (var converter in Plant.Converters)
        {
            // An island's batteries exchange energy on purpose, until they are in their fallback.
            if (!converter.IsInVoltageMode || (Plant.Spec.Topology == Topology.Droop && !converter.IsInFallback))
                continue;
            fedW += Math.Max(0, converter.PowerW);
            takenW += Math.Max(0, -converter.PowerW);
            isBroken |= !Waivers.Works(converter);
        }

        var circulatingW = Math.Min(fedW, takenW);
        Tally(ViolationKind.Circulation, isBroken && circulatingW > 0);
        if (_watch.Begins(isBroken ? 0 : circulatingW - _toleratedW))
            Record(ViolationKind.Circulation, $"{circulatingW:0} W flow from one holder of the bus into another");
    }
}
