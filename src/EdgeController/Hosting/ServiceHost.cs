using System.Runtime.InteropServices;
using EdgeController.Mqtt;
using EdgeController.Runtime.Hosting;
using EdgeController.Runtime.Operators;
using EdgeController.Runtime.State;
using EdgeController.Sites;
using EdgeController.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Core;

namespace EdgeController.Hosting;

/// <summary>What a demo adds to the service.</summary>
/// <param name="Show">Runs beside the service until it has stopped. It is given the page's address.</param>
internal sealed record Demonstration(string Title, IEnumerable<Route> Routes, Func<ControlService, string?, CancellationToken, Task> Show);

/// <summary>Runs until SIGTERM, Ctrl-C or the end of a given time.</summary>
internal static class ServiceHost
{
    /// <param name="mustListen">Somebody has just asked for the address, so failing to get it ends the run before it commands anything.</param>
    public static async Task<RunReport> ControlAsync(
        Site site,
        ServiceSettings settings,
        TimeSpan? duration,
        bool mustListen,
        Logger log,
        Demonstration? demo = null
    )
    {
        var builder = Builder();
        builder
            .Services.AddSerilog(log, dispose: true)
            .AddSingleton(services => new ControlService(site, settings, services.GetRequiredService<ILogger<ControlService>>()))
            .AddHostedService(services => services.GetRequiredService<ControlService>());
        using var host = builder.Build();
        var (service, logger) = (
            host.Services.GetRequiredService<ControlService>(),
            host.Services.GetRequiredService<ILogger<ControlService>>()
        );
        var (link, store) = (
            new ServiceLink(service, demo?.Title),
            settings.StateFolder is { } folder ? new StateStore(folder, site.Name) : null
        );
        await using var web = new WebKeeper(site.Outlets.Web, store, link, demo?.Routes ?? [], logger);
        await (mustListen ? web.StartAsync() : web.TryStartAsync());

        // A demo or an observer must not speak for the real site.
        var suffix =
            demo is not null ? "-demo"
            : settings.ObserveOnly ? "-observer"
            : "";
        using var mqtt = site.Outlets.Mqtt is { } broker ? new MqttBridge(broker with { Id = broker.Id + suffix }, link, logger) : null;
        var hasTerminal = !Console.IsInputRedirected;
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal => OnHangUp(signal, hasTerminal, host, link));
        await RunAsync(host, duration, stop =>
            Task.WhenAll(
                web.KeepAsync(stop),
                mqtt?.RunAsync(stop) ?? Task.CompletedTask,
                demo?.Show(service, web.Link, stop) ?? Task.CompletedTask,
                Watchdog.FeedAsync(host.Services.GetService<ISystemdNotifier>(), link, Watchdog.Interval, stop)
            )
        );
        return service.Report ?? throw new IOException("The service ended before its first cycle, or failed; see its log");
    }

    public static async Task WaitAsync(TimeSpan? duration, Func<CancellationToken, Task> show)
    {
        using var host = Builder().Build();
        await RunAsync(host, duration, show);
    }

    // On a terminal the signal means that the terminal has gone.
    private static void OnHangUp(PosixSignalContext signal, bool hasTerminal, IHost host, ServiceLink link)
    {
        signal.Cancel = true;
        if (hasTerminal)
            host.Services.GetRequiredService<IHostApplicationLifetime>().StopApplication();
        else
            _ = link.SubmitAsync(new OperatorCommand(CommandKind.Reload, "SIGHUP"));
    }

    private static HostApplicationBuilder Builder()
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);

        // The controller bounds its own stop; cutting it short would abandon a handover.
        builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromMinutes(2));

        // AddSystemd looks for systemd in /proc, which the unit's sandbox hides.
        if (OperatingSystem.IsLinux() && Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is not (null or ""))
            builder.Services.AddSingleton<ISystemdNotifier, SystemdNotifier>().AddSingleton<IHostLifetime, SystemdLifetime>();
        return builder;
    }

    private static async Task RunAsync(IHost host, TimeSpan? duration, Func<CancellationToken, Task> beside)
    {
        using var timeUp = new CancellationTokenSource(duration ?? Timeout.InfiniteTimeSpan);
        await host.StartAsync();
        using var stopped = new CancellationTokenSource();
        var running = Task.Run(() => beside(stopped.Token));
        await host.WaitForShutdownAsync(timeUp.Token);
        await stopped.CancelAsync();
        await running;
    }
}
