using EdgeController.Control;
using EdgeController.Fieldbus.Timing;
using EdgeController.Runtime.Cycle;
using EdgeController.Runtime.Hosting;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.Operators;
using EdgeController.Runtime.State;
using EdgeController.Sites;
using Microsoft.Extensions.Logging;

namespace EdgeController.Commissioning.Benches;

/// <summary>The site's own wires. It owns the site as the service would, and adds to the same operating hours.</summary>
public sealed class RealBench : IBench
{
    private readonly MonotonicClock _clock = new();
    private readonly EventLog _log;
    private readonly StateKeeper _state;
    private (ControlLoop Loop, RealTimeBuses Buses, SnapshotExchange Snapshots)? _running;
    private long _cycles;

    /// <exception cref="IOException">The service owns the site, it cannot be told whether it does, or an operator's order stands in the way.</exception>
    public RealBench(Site site, string stateFolder, ILogger logger)
    {
        (Site, _log, _state) = (site, new EventLog(logger), new StateKeeper(stateFolder, site, observeOnly: false, logger));
        if (!_state.OwnsSite)
        {
            throw new IOException(
                $"Without access to {stateFolder} it cannot be known whether the service is running. Use sudo, or --state"
            );
        }

        if (ObstacleIn(_state.LoadOrders(), site) is { } obstacle)
        {
            _state.Dispose();
            throw new IOException(obstacle);
        }
    }

    public Site Site { get; }

    public bool IsSimulated => false;

    public ControlLoop Connect(bool observeOnly)
    {
        _running?.Buses.Dispose();
        var loop = new ControlLoop(Site, observeOnly, new Controller(Site.Spec, _state.Memory));
        _running = (loop, new RealTimeBuses(loop, _clock, _log.WorkerFailed), new SnapshotExchange(loop));
        return loop;
    }

    public SiteSnapshot RunCycle()
    {
        var (loop, _, snapshots) = _running!.Value;
        _clock.SleepUntil(Times.NextSlot(_clock.Now, Site.Spec.Settings.Period));
        loop.Step(_clock.Now, WallTime.OfHost() is { } now ? WallTime.OfWeek(now, Site.Zone) : null);
        snapshots.Post(++_cycles, 0);
        var snapshot = snapshots.Collect()!;
        if (!loop.Image.Observing)
            _state.Keep(snapshot);

        // The steps prove the latch, so a reset from outside is answered with how things stand, and not carried out.
        if (_state.IsResetRequested)
            _state.AnswerReset(snapshot);
        return snapshot;
    }

    public void Expect(HandAction action) { }

    public void Dispose()
    {
        _running?.Buses.Dispose();
        _state.Dispose();
    }

    // Somebody may be working on what an order keeps off.
    private static string? ObstacleIn(StandingOrders orders, Site site) =>
        orders.IsHalted
            ? "Dispatch is stopped by an operator's order, or the orders were lost. Run the service, and start dispatch there first"
        : site.Spec.Converters.FirstOrDefault(module => !module.IsLockedOut && orders.LockedOut.Contains(module.Name)) is { } locked
            ? $"An operator has locked {locked.Name} out. Lift that in the service, or give it 'locked_out: true' in the site file"
        : null;
}
