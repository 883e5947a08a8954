using EdgeController.Control.Equipment;
using EdgeController.Runtime.Cycle;
using EdgeController.Runtime.Monitoring;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Plant;
using EdgeController.Simulation.VirtualTime;
using EdgeController.Sites;

namespace EdgeController.Commissioning.Benches;

/// <summary>The simulated plant in virtual time, under a small steady load and no sun.</summary>
public sealed class SimulatedBench(Site site, PlantedFault? fault) : IBench
{
    private SnapshotExchange? _snapshots;
    private TimeSpan _resetReleasedAt;
    private long _cycles;

    public Site Site => site;

    public bool IsSimulated => true;

    internal VirtualBench Virtual { get; } =
        new(
            site,
            DemandProfile.Constant(
                site.Spec.Topology == Topology.Rack ? site.Spec.Grid.FuseLimitW / 4 : site.Spec.Bus.LargestLoadStepW / 10,
                0
            ),
            fault
        );

    public ControlLoop Connect(bool observeOnly)
    {
        Virtual.StartController(observeOnly);
        _snapshots = new SnapshotExchange(Virtual.Loop!);
        return Virtual.Loop!;
    }

    public SiteSnapshot RunCycle()
    {
        Virtual.Plant.Panel.IsResetPressed = Virtual.Now < _resetReleasedAt;
        Virtual.Run(Virtual.Period);
        _snapshots!.Post(++_cycles, 0);
        return _snapshots.Collect()!;
    }

    public void Expect(HandAction action)
    {
        Virtual.Plant.Panel.IsEmergencyPressed = action == HandAction.PressEmergencyStop;
        _resetReleasedAt = action == HandAction.PressReset ? Virtual.Now + 5 * Virtual.Period : default;
    }

    public void Dispose() => Virtual.KillController();
}
