using EdgeController.Series;
using NodaTime;

namespace EdgeController.Simulation.Demand;

/// <summary>What the loads take from the bus, and what the sun offers at the PV converters' inputs.</summary>
/// <param name="Source">Where the figures come from, for the user.</param>
public sealed record DemandProfile(PowerSeries Load, PowerSeries Pv, string Source, bool IsSynthetic)
{
    public static DemandProfile Constant(double loadW, double pvW) =>
        new(
            new(default, Duration.FromDays(1), new[] { loadW }),
            new(default, Duration.FromDays(1), new[] { pvW }),
            "constant",
            IsSynthetic: true
        );
}
