using EdgeController.Runtime.Cycle;
using EdgeController.Runtime.History;
using EdgeController.Runtime.Hosting;
using EdgeController.Runtime.Operators;
using EdgeController.Runtime.Plans;
using EdgeController.Runtime.Recording;
using EdgeController.Runtime.State;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace EdgeController.Runtime.Monitoring;

/// <summary>All that follows a cycle and may wait or allocate: the log, the disk, the planner, operators' commands and the view.</summary>
internal sealed class SiteMonitor : IDisposable
{
    private static readonly TimeSpan ViewInterval = TimeSpan.FromMilliseconds(450);

    private readonly ControlLoop _loop;
    private readonly ServiceSettings _settings;
    private readonly EventLog _log;
    private readonly StateKeeper _state;
    private readonly RecordingKeeper _recordings;
    private readonly PlanKeeper _plans;
    private readonly Desk _desk;
    private readonly AlarmBook _alarms;
    private readonly EnergyMeter _energy;
    private readonly Sampler _sampler;
    private readonly Dictionary<string, Alarm?> _outside = [];
    private TimeSpan? _countedUntil;
    private TimeSpan _viewAt;
    private bool _isDisposed;
    private volatile SiteView? _view;

    public SiteMonitor(ControlLoop loop, ServiceSettings settings, StateKeeper state, FlightRecorder recorder, ILogger logger)
    {
        (_loop, _settings, _state, _log) = (loop, settings, state, new EventLog(logger));
        (_recordings, _plans) = (
            new RecordingKeeper(loop.Site, recorder, state, logger),
            new PlanKeeper(state, work => Task.Run(work), logger, settings.Speed)
        );
        (_desk, _energy, _sampler) = (new Desk(loop, state, _plans), new EnergyMeter(loop.Site.Spec), new Sampler(loop.Site.Spec));
        History = new HistoryKeeper(state.OwnedFolder?.HistoryPath, loop.Site.Outlets.History, _sampler.Signals, logger);
        (Commands, _alarms) = (new CommandQueue(loop, state, _desk, Audit), new AlarmBook(History.Note));
    }

    public CommandQueue Commands { get; }

    public HistoryKeeper History { get; }

    /// <summary>Null before the first cycle.</summary>
    public SiteView? View => _view;

    private Instant Now => _settings.WallClock?.Invoke() ?? SystemClock.Instance.GetCurrentInstant();

    /// <summary>For any thread: what is wrong with a part outside the runtime, or null when it is well again.</summary>
    public void Report(string part, Alarm? alarm)
    {
        lock (_outside)
            _outside[part] = alarm;
    }

    /// <param name="now">Later than the snapshot, if the cycle has stalled.</param>
    public void Watch(SiteSnapshot snapshot, TimeSpan now, long cycles, Exception? cycleError, Func<CycleAccount> account)
    {
        _log.Report(snapshot, cycleError ?? _loop.Controller.StrategyError);
        Commands.Serve(snapshot, cycles, now);
        _state.Keep(snapshot);
        _recordings.Use(_desk.Site);
        _recordings.Watch(snapshot, cycleError);

        var (flows, time, plausible) = (Flows.Of(snapshot), Now, _settings.WallClock is null ? WallTime.OfHost() : _settings.WallClock());
        var isTrusted = _settings.WallClock is not null || _desk.Site.Planning?.TrustsClock == true || WallTime.IsSynchronised();
        _plans.Keep(_desk.Site, snapshot, flows, isTrusted ? plausible : null);
        _loop.Guide(_plans.Guidance, snapshot.At);
        if (snapshot.At != _countedUntil)
            Count(snapshot, flows, plausible, isTrusted);
        if (now < _viewAt && snapshot.Control.Orders == _view?.Snapshot.Control.Orders)
            return;

        _viewAt = now + ViewInterval;
        _alarms.Update(Alarms.In(snapshot, _plans.Status).Concat(OwnAlarms(now - snapshot.At)), now, time);
        var setpointLeft = snapshot.Control.Orders.SetpointW is null ? null : _desk.SetpointUntil - now;
        _view = new(
            _desk.Site,
            snapshot,
            time,
            flows,
            History.WithEarlier(_energy.Kwh),
            _alarms.Active,
            _plans.Status,
            setpointLeft,
            account()
        );
    }

    public void Dispose()
    {
        if (_isDisposed)
            return;
        _isDisposed = true;
        Commands.Close();
        foreach (var alarm in _alarms.Active)
            History.Note(alarm, Now);
        if (_sampler.Close() is { } last)
            History.Note(last, _energy.Kwh, isClockTrusted: false);
        History.Dispose();
    }

    // Nothing is known of a gap in the cycles.
    private void Count(SiteSnapshot snapshot, Flows flows, Instant? time, bool isTrusted)
    {
        if (snapshot.At - _countedUntil is { } step && step < ControlService.StallAfter(snapshot.Spec))
            _energy.Add(snapshot, flows, step * _settings.Speed);
        _countedUntil = snapshot.At;
        if (time is { } known && _sampler.Add(snapshot, flows, known) is { } sample)
            History.Note(sample, _energy.Kwh, isTrusted);
    }

    private List<Alarm> OwnAlarms(TimeSpan age)
    {
        List<Alarm> alarms;
        lock (_outside)
            alarms = [.. _outside.Values.OfType<Alarm>()];
        if (age > ControlService.StallAfter(_loop.Site.Spec))
        {
            alarms.Add(
                new(
                    "cycle-stalled",
                    "",
                    Severity.Critical,
                    "the cycle has stalled, and the converters are on their own timeouts",
                    "restart the service"
                )
            );
        }

        if (_state.Problem is { } state)
        {
            alarms.Add(
                new(
                    "disk",
                    "state",
                    Severity.Warning,
                    $"the state cannot be kept: {state}",
                    "free some space, or make the state folder writable"
                )
            );
        }

        if (History.Problem is { } history)
            alarms.Add(Alarm.From("disk", "history", history, ""));
        if (_desk.ReloadProblem is { } reload)
        {
            alarms.Add(
                new(
                    "reload",
                    "",
                    Severity.Warning,
                    $"the old settings stay: {reload}",
                    "mend the site file and reload, or the next start will fail"
                )
            );
        }

        if (_desk.NeedsRestart is [_, ..] changed)
        {
            alarms.Add(
                new(
                    "restart",
                    "",
                    Severity.Warning,
                    $"these changes of the site file are not in force: {string.Join(", ", changed)}",
                    "restart the service"
                )
            );
        }

        if (_desk.HasLostOrders)
        {
            alarms.Add(
                new(
                    "orders-lost",
                    "",
                    Severity.Critical,
                    "the saved orders were damaged, so dispatch is stopped",
                    "lock out again whatever is being serviced, then start"
                )
            );
        }

        return alarms;
    }

    private void Audit(AuditEntry entry)
    {
        _log.Report(entry);
        History.Note(entry, Now);
    }
}
