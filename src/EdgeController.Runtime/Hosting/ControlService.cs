using EdgeController.Control;
using EdgeController.Control.Equipment;
using EdgeController.Control.Supervision;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;
using EdgeController.Runtime.Cycle;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.Recording;
using EdgeController.Runtime.State;
using EdgeController.Sites;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Instant = NodaTime.Instant;

namespace EdgeController.Runtime.Hosting;

/// <param name="StateFolder">Null to remember nothing.</param>
/// <param name="WallClock">Null for the host's.</param>
public sealed record ServiceSettings(bool ObserveOnly, string? StateFolder, Func<Instant?>? WallClock = null)
{
    /// <summary>How much faster than real time energy flows, in a demo.</summary>
    internal double Speed { get; init; } = 1;
}

/// <summary>Controls a site in real time: a thread for the cycle, one for each bus, and a monitor that does the logging and the disk.</summary>
public sealed class ControlService : BackgroundService
{
    private static readonly TimeSpan MonitorInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan MonitorPatience = TimeSpan.FromSeconds(15);

    private readonly Site _site;
    private readonly MonotonicClock _clock = new();
    private readonly ControlLoop _loop;
    private readonly CycleScheduler _scheduler;
    private readonly SnapshotExchange _snapshots;
    private readonly EventLog _log;
    private readonly StateKeeper _state;
    private readonly WeekClock _week;
    private readonly GarbagePacer _garbage = new();
    private volatile SiteSnapshot? _latest;
    private volatile CycleFailure? _failure;
    private volatile bool _hasRealTimePriority;
    private volatile bool _isStopping;
    private long _lastWatchTicks;
    private SiteState _stateBeforeStop;
    private long _lastCycleTicks = long.MinValue / 2;

    /// <exception cref="IOException">Another process commands the site.</exception>
    public ControlService(Site site, ServiceSettings settings, ILogger logger)
    {
        _site = site;
        _state = new StateKeeper(settings.StateFolder, site, settings.ObserveOnly, logger);
        _week = new WeekClock(settings.WallClock ?? WallTime.OfHost, site.Zone);
        var recorder = new FlightRecorder(site.Spec);
        _loop = new ControlLoop(site, settings.ObserveOnly, new Controller(site.Spec, _state.Memory)) { Tap = recorder };
        _scheduler = new CycleScheduler(_clock, Period);
        _snapshots = new SnapshotExchange(_loop);
        _log = new EventLog(logger);
        Monitor = new SiteMonitor(_loop, settings, _state, recorder, logger);
    }

    /// <summary>Null before the first cycle. Any thread may ask.</summary>
    public SiteSnapshot? Latest => _latest;

    /// <summary>Null until the service has stopped.</summary>
    public RunReport? Report { get; private set; }

    internal SiteMonitor Monitor { get; }

    internal Controller Controller => _loop.Controller;

    internal bool IsObserving => _loop.Image.Observing;

    /// <summary>Since the last cycle ended well. Any thread may ask.</summary>
    internal TimeSpan CycleAge => _clock.Now - TimeSpan.FromTicks(Volatile.Read(ref _lastCycleTicks));

    internal TimeSpan LongestPause => _garbage.LongestPause;

    /// <summary>False while the monitor hangs, as on a dying disk. What it last showed or told the cycle is then old.</summary>
    internal bool IsWatching => _clock.Now - TimeSpan.FromTicks(Volatile.Read(ref _lastWatchTicks)) < MonitorPatience;

    internal bool IsCycling => CycleAge <= StallAfter(_site.Spec);

    // Forgotten after a while, so that it does not hide the next fault.
    private Exception? CycleError => _failure is { } failure && _clock.Now - failure.At < MonitorPatience ? failure.Error : null;

    private TimeSpan Period => _site.Spec.Settings.Period;

    /// <summary>Ends once a cycle has run, so that whoever is then told that we are ready is told the truth.</summary>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await base.StartAsync(cancellationToken);
        while (!IsCycling && ExecuteTask is { IsCompleted: false } && !cancellationToken.IsCancellationRequested && _failure is null)
            await Task.Delay(5, CancellationToken.None);
    }

    public override void Dispose()
    {
        Monitor.Dispose();
        _state.Dispose();
        base.Dispose();
    }

    internal static TimeSpan StallAfter(SiteSpec site) => TimeSpan.FromSeconds(1) + 3 * site.Settings.Period;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        _log.Began(_loop.Image.Observing ? "Observing" : "Controlling", _site.Name, Period.TotalMilliseconds);
        _week.Update();
        using var onStop = stoppingToken.Register(RequestStop);
        using var buses = new RealTimeBuses(_loop, _clock, _log.WorkerFailed);
        var cycleDone = DedicatedThread.Run("cycle", RunCycles);

        Func<CycleAccount> account = () => new(_scheduler.Lateness, _hasRealTimePriority, buses.Counts);
        await DedicatedThread.Run("monitor", () =>
        {
            // Just after a cycle, and so as far as can be from the next.
            for (var isLast = false; !isLast; Watch(account))
            {
                _clock.SleepUntil(Times.NextSlot(_clock.Now, MonitorInterval, TimeSpan.FromMilliseconds(1)));
                isLast = cycleDone.IsCompleted;
            }
        });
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
        _garbage.Settle();
        _hasRealTimePriority = RealTimePriority.TryRaiseThisThread();
        while (!_loop.Controller.Status.HasEnded)
        {
            var now = _scheduler.AwaitCycle();
            try
            {
                _loop.Step(now, IsWatching ? _week.TimeOfWeek : null);
            }
            catch (Exception e)
            {
                // No command went out, and silence is safe: the devices time out into their fallback.
                _failure = new(e, now);
                if (_isStopping)
                    return;
                continue;
            }

            _stateBeforeStop = _loop.Image.StopRequested ? _stateBeforeStop : _loop.Controller.Status.State;
            _scheduler.EndCycle();
            Volatile.Write(ref _lastCycleTicks, now.Ticks);
            _snapshots.Post(_scheduler.Cycles, _scheduler.Overruns);
        }
    }

    private void Watch(Func<CycleAccount> account)
    {
        _week.Update();
        Volatile.Write(ref _lastWatchTicks, _clock.Now.Ticks);
        _garbage.CollectIfDue();
        var snapshot = _snapshots.Collect() ?? _latest;
        if (snapshot is null)
            return;
        if (_latest is null && !_hasRealTimePriority)
            _log.NoRealTimePriority();
        _latest = snapshot;
        try
        {
            Monitor.Watch(snapshot, _clock.Now, _scheduler.Cycles, CycleError, account);
        }
        catch (Exception e)
        {
            // Nothing that only watches may end the control of a site.
            _log.MonitorFailed(e);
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

    private sealed record CycleFailure(Exception Error, TimeSpan At);
}
