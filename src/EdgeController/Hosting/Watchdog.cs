using System.Globalization;
using EdgeController.Output;
using EdgeController.Runtime.Monitoring;
using EdgeController.Text;
using EdgeController.Text.Yaml;
using Microsoft.Extensions.Hosting.Systemd;

namespace EdgeController.Hosting;

/// <summary>Feeds systemd's watchdog only while the cycle advances, and gives <c>systemctl status</c> its line.</summary>
internal static class Watchdog
{
    /// <summary>A quarter of what systemd allows, and at most two seconds.</summary>
    public static TimeSpan Interval =>
        TimeSpan.FromMicroseconds(
            long.TryParse(Environment.GetEnvironmentVariable("WATCHDOG_USEC"), CultureInfo.InvariantCulture, out var limitUs)
                ? Math.Clamp(limitUs / 4, 10_000, 2_000_000)
                : 2_000_000
        );

    public static Task FeedAsync(ISystemdNotifier? systemd, ServiceLink service, TimeSpan interval, CancellationToken stop)
    {
        if (systemd is not { IsEnabled: true })
            return Task.CompletedTask;
        return ViewTiming.RepeatAsync(
            interval,
            () =>
            {
                if (service is { IsCycling: true, View.Snapshot.Control: var status })
                    systemd.Notify(new($"WATCHDOG=1\nSTATUS={Field.Word(status.State)}: {UserText.Printable(Explanations.Of(status))}"));
            },
            stop
        );
    }
}
