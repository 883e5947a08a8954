using EdgeController.Runtime.Hosting;
using EdgeController.Sites;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Core;

namespace EdgeController.Hosting;

/// <summary>Runs until SIGTERM, Ctrl-C or the end of a given time.</summary>
internal static class ServiceHost
{
    /// <param name="show">Runs beside the service until it has stopped.</param>
    public static async Task<RunReport> ControlAsync(
        Site site,
        ServiceSettings settings,
        TimeSpan? duration,
        Logger log,
        Func<ControlService, CancellationToken, Task>? show = null
    )
    {
        var builder = Builder();
        builder
            .Services.AddSerilog(log, dispose: true)
            .AddSingleton(services => new ControlService(site, settings, services.GetRequiredService<ILogger<ControlService>>()))
            .AddHostedService(services => services.GetRequiredService<ControlService>());
        using var host = builder.Build();
        var service = host.Services.GetRequiredService<ControlService>();
        await RunAsync(host, duration, stop => show?.Invoke(service, stop) ?? Task.CompletedTask);
        return service.Report ?? throw new IOException("The service ended before its first cycle, or failed; see its log");
    }

    public static async Task WaitAsync(TimeSpan? duration, Func<CancellationToken, Task> show)
    {
        using var host = Builder().Build();
        await RunAsync(host, duration, show);
    }

    private static HostApplicationBuilder Builder()
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);

        // The controller bounds its own stop; cutting it short would abandon a handover.
        builder.Services.AddSystemd().Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromMinutes(2));
        return builder;
    }

    private static async Task RunAsync(IHost host, TimeSpan? duration, Func<CancellationToken, Task> show)
    {
        await host.StartAsync();
        using var timeUp = new CancellationTokenSource(duration ?? Timeout.InfiniteTimeSpan);
        using var stopped = new CancellationTokenSource();
        var showing = Task.Run(() => show(stopped.Token));
        await host.WaitForShutdownAsync(timeUp.Token);
        await stopped.CancelAsync();
        await showing;
    }
}
