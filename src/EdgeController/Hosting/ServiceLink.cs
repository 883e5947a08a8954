using EdgeController.Runtime.History;
using EdgeController.Runtime.Hosting;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.Operators;

namespace EdgeController.Hosting;

/// <summary>The running service, as the web server and MQTT may use it.</summary>
/// <param name="simulation">What a demo's data is; null on real devices.</param>
internal sealed class ServiceLink(ControlService service, string? simulation)
{
    public static string Version { get; } = typeof(ServiceLink).Assembly.GetName().Version!.ToString(3);

    public string? Simulation => simulation;

    /// <summary>Null before the first cycle.</summary>
    public SiteView? View => service.Monitor.View;

    public HistoryKeeper History => service.Monitor.History;

    public bool IsObserving => service.IsObserving;

    public bool IsCycling => service.IsCycling;

    /// <summary>The cycle advances, and the view follows it.</summary>
    public bool IsHealthy => service.IsCycling && service.IsWatching;

    public TimeSpan CycleAge => service.CycleAge;

    public TimeSpan LongestPause => service.LongestPause;

    public Task<CommandResult> SubmitAsync(OperatorCommand command) => service.Monitor.Commands.SubmitAsync(command);

    /// <param name="trouble">Null when that part is well again.</param>
    public void Report(string part, string? trouble, string remedy = "") =>
        service.Monitor.Report(part, trouble is null ? null : new Alarm(part, "", Severity.Warning, trouble, remedy));
}
