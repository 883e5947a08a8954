using EdgeController.Control;
using EdgeController.Control.Supervision;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;
using EdgeController.Runtime.Cycle;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.Plans;
using EdgeController.Runtime.Recording;
using EdgeController.Runtime.State;
using EdgeController.Sites;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Instant = NodaTime.Instant;

namespace EdgeController.Runtime.Hosting;

/// <param name="StateFolder">Null to remember nothing.</param>
/// <param name="WallClock">Null for the host's.</param>
public sealed record ServiceSettings(bool ObserveOnly, string? StateFolder, Func<Instant?>? WallClock = null);

/// <summary>Controls a site in real time: a thread for the cycle, one for each bus, and a monitor that does the logging and the disk.</summary>
public sealed class ControlService : BackgroundService
{
    private static readonly TimeSpan MonitorInterval = TimeSpan.FromMilliseconds(100);

    private readonly Site _site;
    private readonly MonotonicClock _clock = new();
    private readonly ControlLoop _loop;
    private readonly CycleScheduler _scheduler;
    private readonly SnapshotExchange _snapshots;
    private readonly EventLog _log;
    private readonly StateKeeper _state;
    private readonly RecordingKeeper _recordings;
    private readonly WeekClock _week;
    private readonly PlanKeeper _plans;
    private readonly Func<Instant?> _trustedClock;
    private volatile SiteSnapshot? _latest;
    private volatile Exception? _cycleError;
    private volatile bool _hasRealTimePriority;
    private volatile bool _isStopping;
    private SiteState _stateBeforeStop;
    private long? _resetDoneAtCycle;

    /// <exception cref="IOException">Another process commands the site.</exception>
    public ControlService(Site site, ServiceSettings settings, ILogger logger)
    {
        _site = site;
        _state = new StateKeeper(settings.StateFolder, site, settings.ObserveOnly, logger);
        _week = new WeekClock(settings.WallClock ?? WallTime.OfHost, site.Zone);
        var recorder = new FlightRecorder(site.Spec);
        _recordings = new RecordingKeeper(site, recorder, _state, logger);
        _loop = new ControlLoop(site, settings.ObserveOnly, new Controller(site.Spec, _state.Memory)) { Tap = recorder };
        _scheduler = new CycleScheduler(_clock, Period);
        _snapshots = new SnapshotExchange(_loop);
        _log = new EventLog(logger);
        _plans = new PlanKeeper(_state, work => Task.Run(work), logger);
        _trustedClock = settings.WallClock
            ?? (() => site.Planning?.TrustsClock == true || WallTime.IsSynchronised() ? WallTime.OfHost() : null);
    }

    /// <summary>Null before the first cycle. Any thread may ask.</summary>
    public SiteSnapshot? Latest => _latest;

    /// <summary>Null until the service has stopped.</summary>
    public RunReport? Report { get; private set; }

    private TimeSpan Period => _site.Spec.Settings.Period;

    public override void Dispose()
    {
        _state.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        _log.Began(_loop.Image.Observing ? "Observing" : "Controlling", _site.Name, Period.TotalMilliseconds);
        _week.Update();
        using var onStop = stoppingToken.Register(RequestStop);
        using var buses = new RealTimeBuses(_loop, _clock, _log.WorkerFailed);
        var cycleDone = DedicatedThread.Run("cycle", RunCycles);

        using var timer = new PeriodicTimer(MonitorInterval);
        while (!cycleDone.IsCompleted && await timer.WaitForNextTickAsync(CancellationToken.None))
            Monitor();
        Monitor();
        await cycleDone;

        Report = Summarise(buses);
        if (!Report.FallbackConfirmed && !_loop.Image.Observing && _stateBeforeStop is not (SiteState.Starting or SiteState.Stopped))
            _log.FallbackUnconfirmed();
    }

    private void RequestStop()
    {
        _isStopping = true;
        _loop.RequestStop();
    }

    private void RunCycles()
    {
        Rehearsal.Run(_site.Spec);
        _hasRealTimePriority = RealTimePriority.TryRaiseThisThread();
        while (!_loop.Controller.Status.HasEnded)
        {
            var now = _scheduler.AwaitCycle();
            try
            {
                _loop.Step(now, _week.TimeOfWeek);
            }
            catch (Exception e)
            {
                // No command went out, and silence is safe: the devices time out into their fallback.
                _cycleError = e;
                if (_isStopping)
                    return;
                continue;
            }

            _stateBeforeStop = _loop.Image.StopRequested ? _stateBeforeStop : _loop.Controller.Status.State;
            _scheduler.EndCycle();
            _snapshots.Post(_scheduler.Cycles, _scheduler.Overruns);
        }
    }

    private void Monitor()
    {
        _week.Update();
        var snapshot = _snapshots.Collect() ?? _latest;
        if (snapshot is null)
            return;
        if (_latest is null && !_hasRealTimePriority)
            _log.NoRealTimePriority();
        _latest = snapshot;
        _log.Report(snapshot, _cycleError ?? _loop.Controller.StrategyError);
        _state.Keep(snapshot);
        _recordings.Watch(snapshot, _cycleError);
        _plans.Keep(_site, snapshot, _trustedClock());
        _loop.Guide(_plans.Guidance, snapshot.At);
        ServeReset(snapshot);
    }

    // The cycle that follows this snapshot may be under way already, so only a later one is sure to have seen the request.
    private void ServeReset(SiteSnapshot snapshot)
    {
        if (_resetDoneAtCycle is null && _state.IsResetRequested)
        {
            _loop.RequestReset();
            _resetDoneAtCycle = _scheduler.Cycles + 3;
        }
        else if (snapshot.Cycles >= _resetDoneAtCycle)
        {
            _state.AnswerReset(snapshot);
            _resetDoneAtCycle = _state.IsResetRequested ? long.MaxValue : null; // A request that cannot be removed must not clear every later stop.
        }
    }

    private RunReport Summarise(RealTimeBuses buses) =>
        new(
            _stateBeforeStop,
            _loop.Controller.Status.FallbackConfirmed && !_loop.Image.Observing,
            _scheduler.Cycles,
            _scheduler.Overruns,
            Period,
            _scheduler.Lateness,
            _hasRealTimePriority,
            _scheduler.AllocatedBytes,
            buses.Transactions(endpoint => endpoint.Protocol == WireProtocol.ModbusTcp),
            buses.Transactions(endpoint => endpoint.Protocol == WireProtocol.ModbusRtu),
            buses.Transactions(endpoint => endpoint.IsCan)
        );
}
