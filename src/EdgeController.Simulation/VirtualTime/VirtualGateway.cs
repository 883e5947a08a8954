using EdgeController.Control;
using EdgeController.Control.Measure;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Runtime.Cycle;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.Plans;
using EdgeController.Runtime.State;
using EdgeController.Simulation.Faults;
using Microsoft.Extensions.Logging;

namespace EdgeController.Simulation.VirtualTime;

/// <summary>The service on a virtual bench, with its own log and saved state in a scratch folder.</summary>
/// <param name="tap">Put into the cycle of every run.</param>
internal sealed class VirtualGateway(VirtualBench bench, ICycleTap? tap, Guards guards = Guards.All) : IGateway, ILogger
{
    private static readonly TimeSpan MonitorInterval = TimeSpan.FromMilliseconds(500);

    private readonly List<(TimeSpan, string)> _log = [];
    private (StateKeeper State, SnapshotExchange Snapshots, EventLog Events, PlanKeeper Plans)? _service;
    private (TimeSpan At, SiteState State, Control.Supervision.Faults Latched) _monitored;
    private AlarmBook _alarms = new((_, _) => { });
    private Orders _orders;
    private bool _strategyThrows;

    public SiteState? State => bench.Loop?.Controller.Status.State;

    public IReadOnlyList<(TimeSpan At, string Line)> Log => _log;

    public GatewayReport? Report { get; private set; }

    public string StateFolder { get; } = Directory.CreateTempSubdirectory("edgectl-bench-").FullName;

    public void Start()
    {
        if (_service is not null)
            return;
        var state = new StateKeeper(StateFolder, bench.Site, observeOnly: false, this);
        var controller = new Controller(bench.Site.Spec, state.Memory) { BeforeDispatch = ThrowIfTold, Guards = guards };
        var loop = new ControlLoop(bench.Site, observeOnly: false, controller) { Tap = tap };
        loop.Instruct(_orders, TimeSpan.MaxValue);
        bench.AddController(loop);
        _alarms = new AlarmBook((_, _) => { });
        _service = (state, new SnapshotExchange(loop), new EventLog(this), new PlanKeeper(state, work => Task.FromResult(work()), this));
    }

    public void Stop() => bench.Loop?.RequestStop();

    public void Reset() => bench.Loop?.RequestReset();

    public void Instruct(Orders orders)
    {
        _orders = orders;
        bench.Loop?.Instruct(orders, TimeSpan.MaxValue);
    }

    public void Kill()
    {
        Report = null;
        bench.KillController();
        _service?.State.Dispose();
        _service = null;
    }

    public void Suffer(Fault fault, bool isActive)
    {
        if (fault.Kind == FaultKind.Stall)
            bench.IsCycleStalled = isActive;
        else if (fault.Kind == FaultKind.ClockUnset)
            bench.IsClockSet = !isActive;
        else if (fault.Kind == FaultKind.ClockJump)
            bench.ClockError = NodaTime.Duration.FromSeconds(isActive ? fault.Amount : 0);
        else
            _strategyThrows = isActive;
    }

    /// <summary>The work of the service's monitor thread.</summary>
    public void Monitor()
    {
        if (
            _service is not var (state, snapshots, events, plans)
            || bench.Loop!.Controller is not { Status: var status } controller
            || (bench.Now < _monitored.At + MonitorInterval && (status.State, status.Latched) == (_monitored.State, _monitored.Latched))
        )
        {
            return;
        }

        _monitored = (bench.Now, status.State, status.Latched);
        snapshots.Post(0, 0);
        var snapshot = snapshots.Collect()!;
        events.Report(snapshot, controller.StrategyError);
        state.Keep(snapshot);
        var flows = Flows.Of(snapshot);
        _alarms.Update(Alarms.In(snapshot, plans.Status), snapshot.At, default);
        Report = new GatewayReport(_alarms.Active, flows.LoadW);
        if (bench.Site.Spec.IsPlanned)
        {
            plans.Keep(bench.Site, snapshot, flows, bench.WallClock);
            bench.Loop.Guide(plans.Guidance, snapshot.At);
        }

        if (status.HasEnded)
            Kill();
    }

    public void Dispose()
    {
        Kill();
        Directory.Delete(StateFolder, recursive: true);
    }

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) => _log.Add((bench.Now, formatter(state, exception)));

    private void ThrowIfTold()
    {
        if (_strategyThrows)
            throw new InvalidOperationException("The bench made the strategy throw.");
    }
}
