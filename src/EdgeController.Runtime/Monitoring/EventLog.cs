using EdgeController.Control.Supervision;
using EdgeController.Fieldbus.Links;
using EdgeController.Runtime.Operators;
using EdgeController.Text;
using EdgeController.Text.Yaml;
using Microsoft.Extensions.Logging;

namespace EdgeController.Runtime.Monitoring;

/// <summary>Logs what changes between snapshots, so a lasting fault is one line. Event ids are stable.</summary>
public sealed partial class EventLog(ILogger logger)
{
    private static readonly TimeSpan OverrunReportInterval = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan TroubleMustLast = TimeSpan.FromMilliseconds(500);

    private readonly Dictionary<string, (string? Reported, string? Seen, TimeSpan Since)> _troubles = [];
    private SiteState? _state;
    private Faults _latched;
    private string _notices = "";
    private long _overruns;
    private TimeSpan _nextOverrunReportAt;
    private string? _lastError;

    public void Report(SiteSnapshot snapshot, Exception? error)
    {
        var state = snapshot.Control.State;
        foreach (var device in snapshot.Devices.Where(_ => state != SiteState.Starting))
            ReportDevice(device.Spec.Name, device.Spec.Endpoint, Explanations.Of(device), snapshot.At);
        if (state != _state || snapshot.Control.Latched != _latched)
        {
            var level =
                snapshot.Control.Faults == Faults.None || state == SiteState.Starting || snapshot.Control.HasEnded
                    ? LogLevel.Information
                    : LogLevel.Warning;
            var (name, reason) = (state.ToString(), Explanations.Of(snapshot.Control));
            StateChanged(level, name, reason);
        }

        if (Explanations.Notices(snapshot) is var notices && notices != _notices)
            Noticed((_notices = notices) == "" ? "All loads are on, and the network is whole" : notices);
        if (snapshot.Overruns > _overruns && snapshot.At >= _nextOverrunReportAt)
        {
            Overran(snapshot.Overruns - _overruns);
            (_overruns, _nextOverrunReportAt) = (snapshot.Overruns, snapshot.At + OverrunReportInterval);
        }

        if (error is not null && error.Message != _lastError)
            ControlFailed(error);
        (_state, _latched, _lastError) = (state, snapshot.Control.Latched, error?.Message);
    }

    internal void MonitorFailed(Exception error)
    {
        if (error.Message != _lastError)
            WatchingFailed(error);
        _lastError = error.Message;
    }

    internal void Report(AuditEntry entry)
    {
        var (command, outcome) = (Field.Word(entry.Command), Field.Word(entry.Result.Verdict));
        var (arguments, message) = (UserText.Printable(entry.Arguments), UserText.Printable(entry.Result.Message));
        Commanded(
            entry.Result.Verdict == Verdict.Done ? LogLevel.Information : LogLevel.Warning,
            command,
            arguments,
            entry.Source,
            outcome,
            message
        );
    }

    [LoggerMessage(1, LogLevel.Information, "{Verb} {Site} every {PeriodMs} ms")]
    public partial void Began(string verb, string site, double periodMs);

    [LoggerMessage(
        2,
        LogLevel.Information,
        "Real-time priority is not permitted, so cycles may wake late. Grant CAP_SYS_NICE or LimitRTPRIO to have it"
    )]
    public partial void NoRealTimePriority();

    [LoggerMessage(8, LogLevel.Error, "The worker of {Endpoint} failed and carries on")]
    public partial void WorkerFailed(Exception error, Endpoint endpoint);

    [LoggerMessage(9, LogLevel.Warning, "Not every converter confirmed its fallback; their own timeouts apply")]
    public partial void FallbackUnconfirmed();

    private void ReportDevice(string name, Endpoint endpoint, string? trouble, TimeSpan now)
    {
        var (reported, seen, since) = _troubles.GetValueOrDefault(name);
        since = trouble == seen ? since : now;

        // One lost reply is no news.
        var isNews = trouble != reported && now - since >= TroubleMustLast;
        _troubles[name] = (isNews ? trouble : reported, trouble, since);
        if (isNews && trouble is null)
            DeviceRecovered(name);
        else if (isNews)
            DeviceFailed(name, endpoint, trouble!);
    }

    [LoggerMessage(EventId = 3, Message = "{State}: {Reason}")]
    private partial void StateChanged(LogLevel level, string state, string reason);

    [LoggerMessage(EventId = 20, Message = "Command {Command} {Arguments} from {Source}, {Outcome}: {Message}")]
    private partial void Commanded(LogLevel level, string command, string arguments, string source, string outcome, string message);

    [LoggerMessage(21, LogLevel.Error, "The monitor failed, and control goes on")]
    private partial void WatchingFailed(Exception error);

    [LoggerMessage(4, LogLevel.Warning, "{Device} on {Endpoint}: {Trouble}")]
    private partial void DeviceFailed(string device, Endpoint endpoint, string trouble);

    [LoggerMessage(5, LogLevel.Information, "{Device} is back")]
    private partial void DeviceRecovered(string device);

    [LoggerMessage(12, LogLevel.Warning, "{Notices}")]
    private partial void Noticed(string notices);

    [LoggerMessage(6, LogLevel.Warning, "{Count} cycles missed their deadline and were skipped")]
    private partial void Overran(long count);

    [LoggerMessage(7, LogLevel.Error, "The controller failed; the converters go to their fallback")]
    private partial void ControlFailed(Exception error);
}
