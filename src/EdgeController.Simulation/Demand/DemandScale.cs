using EdgeController.Control.Equipment;
using EdgeController.Sites;

namespace EdgeController.Simulation.Demand;

/// <summary>How large invented load and sun are for a site.</summary>
internal readonly record struct DemandScale(double LoadStepW, double MostLoadW, double PvRatingW)
{
    public static DemandScale Of(Site site)
    {
        var spec = site.Spec;
        var (stepW, mostW) = spec.Topology switch
        {
            Topology.Rack => (0.6 * spec.Converters.Sum(c => c.RatingW), 1.6 * spec.Converters.Sum(c => c.RatingW)),
            Topology.Network => (spec.Loads.Sum(load => load.PowerW), spec.Loads.Sum(load => load.PowerW)),
            _ => (spec.Bus.LargestLoadStepW, 1.5 * spec.Bus.LargestLoadStepW),
        };
        var pvW =
            site.Simulation.PvRatingW
            + spec.Converters.Where(c => c.IsPv).Sum(c => c.RatingW)
            + (spec.Network?.Nodes.Sum(node => node.Source?.PvWp ?? 0) ?? 0);
        return new(stepW, mostW, pvW);
    }
}
