using EdgeController.Fieldbus.Links;
using EdgeController.Runtime.Cycle;
using EdgeController.Runtime.Plans;
using EdgeController.Sites;
using NodaTime;

namespace EdgeController.Runtime.Monitoring;

/// <summary>All that the page, the API, MQTT and the metrics show. It never changes, so any thread may read it.</summary>
/// <param name="Site">With the settings of the last reload.</param>
/// <param name="EnergyKwh">By <see cref="Counter"/>, since the history began; null while that cannot be read.</param>
internal sealed record SiteView(
    Site Site,
    SiteSnapshot Snapshot,
    Instant Time,
    Flows Flows,
    IReadOnlyList<double>? EnergyKwh,
    IReadOnlyList<Alarm> Alarms,
    PlanStatus Plan,
    TimeSpan? SetpointLeft,
    CycleAccount Cycle
)
{
    public double? Energy(Counter counter) => EnergyMeter.Counts(Site.Spec, counter) ? EnergyKwh?[(int)counter] : null;
}

/// <param name="Transactions">For each bus.</param>
internal sealed record CycleAccount(
    Lateness Lateness,
    bool HasRealTimePriority,
    IReadOnlyList<(Endpoint Endpoint, long Count)> Transactions
);
