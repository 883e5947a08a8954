using EdgeController.Control.Supervision;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;
using EdgeController.Runtime.Cycle;
using EdgeController.Runtime.Monitoring;
using EdgeController.Sites;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeController.Runtime.Hosting;

/// <summary>Controls a site in real time: a thread for the cycle, one for each bus, and a monitor that does all the logging.</summary>
public sealed class ControlService : BackgroundService
{
    private static readonly TimeSpan MonitorInterval = TimeSpan.FromMilliseconds(100);

    private readonly Site _site;
    private readonly MonotonicClock _clock = new();
    private readonly ControlLoop _loop;
    private readonly CycleScheduler _scheduler;
    private readonly SnapshotExchange _snapshots;
    private readonly EventLog _log;
    private volatile SiteSnapshot? _latest;
    private volatile Exception? _cycleError;
    private volatile bool _hasRealTimePriority;
    private volatile bool _isStopping;
    private SiteState _stateBeforeStop;

    public ControlService(Site site, bool observeOnly, ILogger logger)
    {
        _site = site;
        _loop = new ControlLoop(site, observeOnly);
        _scheduler = new CycleScheduler(_clock, Period);
        _snapshots = new SnapshotExchange(_loop);
        _log = new EventLog(logger);
    }

    /// <summary>Null before the first cycle. Any thread may ask.</summary>
    public SiteSnapshot? Latest => _latest;

    /// <summary>Null until the service has stopped.</summary>
    public RunReport? Report { get; private set; }

    private TimeSpan Period => _site.Spec.Settings.Period;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        _log.Began(_loop.Image.Observing ? "Observing" : "Controlling", _site.Name, Period.TotalMilliseconds);
        using var busesStop = new CancellationTokenSource();
        using var onStop = stoppingToken.Register(RequestStop);
        BusThread[] buses = [.. _loop.Endpoints.Select(e => new BusThread(_loop.CreateWorker(e, ByteLinks.To(e, _clock), _clock), _clock, _log))];
        var busesDone = Task.WhenAll(buses.Select(bus => bus.RunAsync(busesStop.Token)));
        var cycleDone = DedicatedThread.Run("cycle", RunCycles);

        using var timer = new PeriodicTimer(MonitorInterval);
        while (!cycleDone.IsCompleted && await timer.WaitForNextTickAsync(CancellationToken.None))
            Monitor();
        Monitor();
        await busesStop.CancelAsync();
        await Task.WhenAll(cycleDone, busesDone);

        Report = Summarise(buses);
        if (!Report.FallbackConfirmed && !_loop.Image.Observing && _stateBeforeStop != SiteState.Starting)
            _log.FallbackUnconfirmed();
    }

    private void RequestStop()
    {
        _isStopping = true;
        _loop.RequestStop();
    }

    private void RunCycles()
    {
        _hasRealTimePriority = RealTimePriority.TryRaiseThisThread();
        while (_loop.Controller.Status.State != SiteState.Stopped)
        {
            var now = _scheduler.AwaitCycle();
            try
            {
                _loop.Step(now);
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
        var snapshot = _snapshots.Collect() ?? _latest;
        if (snapshot is null)
            return;
        if (_latest is null && !_hasRealTimePriority)
            _log.NoRealTimePriority();
        _latest = snapshot;
        _log.Report(snapshot, _cycleError ?? _loop.Controller.StrategyError);
    }

    private RunReport Summarise(BusThread[] buses)
    {
        return new RunReport(
            _stateBeforeStop,
            _loop.Controller.Status.FallbackConfirmed && !_loop.Image.Observing,
            _scheduler.Cycles,
            _scheduler.Overruns,
            Period,
            _scheduler.Lateness,
            _hasRealTimePriority,
            _scheduler.AllocatedBytes,
            Count(e => e.Protocol == WireProtocol.ModbusTcp),
            Count(e => e.Protocol == WireProtocol.ModbusRtu),
            Count(e => e.IsCan));

        long Count(Func<Endpoint, bool> isKind) => buses.Where(bus => isKind(bus.Worker.Endpoint)).Sum(bus => bus.Worker.Transactions);
    }
}
