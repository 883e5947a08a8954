using System.Net.Sockets;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;
using EdgeController.Runtime.Cycle;
using EdgeController.Runtime.Hosting;
using EdgeController.Runtime.State;
using EdgeController.Sites;

namespace EdgeController.Runtime.Diagnosis;

internal enum Health
{
    Ok,
    Warning,
    Failed,
}

/// <param name="Remedy">Null where all is well.</param>
internal sealed record Finding(string Name, Health Health, string Found, string? Remedy = null)
{
    public static Finding Ok(string name, string found) => new(name, Health.Ok, found);
}

/// <summary>Checks the gateway itself, as the user who asks. It sends nothing to any device.</summary>
/// <param name="site">Null to check only what every site needs.</param>
internal sealed class Doctor(Site? site, string stateFolder)
{
    private const long LeastFreeBytes = 300_000_000;
    private static readonly TimeSpan TestPeriod = TimeSpan.FromMilliseconds(10);

    public Lateness Lateness { get; private set; }

    public IEnumerable<Finding> Examine(TimeSpan jitterFor)
    {
        var isRunning = site is not null && IsCommanded(new StateStore(stateFolder, site.Name));
        return
        [
            Finding.Ok(
                "service",
                site is null ? "no site was given"
                    : isRunning ? "it is running, so its ports are left alone"
                    : "it is not running"
            ),
            CheckFolder(),
            CheckClock(),
            .. MeasureJitter(jitterFor),
            .. site is { Outlets.Web.IsOff: false } && !isRunning ? CheckWeb(site.Outlets.Web) : [],
            .. SecretPaths().Select(CheckSecret),
            .. site?.Buses.Select(bus => PortChecks.Of(bus[0], mayOpen: !isRunning)) ?? [],
        ];
    }

    private static bool IsCommanded(StateStore store)
    {
        try
        {
            using var ownership = File.Exists(store.FilePath) ? store.TryOwn() : Stream.Null;
            return ownership is null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // It cannot be told, and a port that is in use must not be disturbed.
            return true;
        }
    }

    private static Finding CheckSecret(string path) =>
        !PathAccess.MayRead(path) ? new(path, Health.Failed, "it cannot be read", "check its path, and let the group edgectl read it")
        : !OperatingSystem.IsWindows() && File.GetUnixFileMode(path).HasFlag(UnixFileMode.OtherRead)
            ? new(path, Health.Warning, "every user can read this secret", "give it to the group edgectl, with mode 640")
        : Finding.Ok(path, "it is readable, and not by everybody");

    private static Finding[] CheckWeb(WebSettings web)
    {
        var url = web.Listen ?? WebSettings.UsualAddress;
        try
        {
            using var listener = new TcpListener(WebSettings.SocketOf(url));
            listener.Start();
            return [Finding.Ok("page", $"{url} is free")];
        }
        catch (SocketException e)
        {
            return
            [
                new(
                    "page",
                    web.Listen is null ? Health.Warning : Health.Failed,
                    $"{url}: {e.Message}",
                    "set web.listen to a free port of this gateway"
                ),
            ];
        }
    }

    private IEnumerable<string> SecretPaths() =>
        new[]
        {
            site?.Outlets.Web.Tls?.KeyPath,
            site?.Outlets.Mqtt?.PasswordPath,
            site?.Outlets.Mqtt?.ClientCertificate?.KeyPath,
        }.OfType<string>();

    private Finding CheckFolder()
    {
        var nearest = Path.GetFullPath(stateFolder);
        while (!Path.Exists(nearest))
            nearest = Path.GetDirectoryName(nearest)!;
        if (!Directory.Exists(nearest) || !PathAccess.MayReadAndWrite(nearest))
        {
            return new(
                "state folder",
                Health.Failed,
                $"{Environment.UserName} may not write to {stateFolder}",
                "run this as the service's user: sudo -u edgectl edgectl doctor"
            );
        }

        var freeBytes = new DriveInfo(nearest).AvailableFreeSpace;
        var found = $"{stateFolder} is writable for {Environment.UserName}, with {freeBytes / 1e6:0} MB free";
        return freeBytes >= LeastFreeBytes
            ? Finding.Ok("state folder", found)
            : new("state folder", Health.Warning, found, "free some space, or lower history.max_size_mb");
    }

    private Finding CheckClock() =>
        WallTime.OfHost() is not { } now
            ? new("clock", Health.Failed, "it is years behind", "start a time service, such as systemd-timesyncd")
        : WallTime.IsSynchronised() ? Finding.Ok("clock", $"it is synchronised, at {now:yyyy-MM-dd HH:mm} UTC")
        : site?.Planning?.TrustsClock == true ? Finding.Ok("clock", $"it is trusted, at {now:yyyy-MM-dd HH:mm} UTC")
        : new(
            "clock",
            Health.Warning,
            "it is not synchronised, so no plan is made",
            "start a time service; or, with a clock battery, set planning.trust_clock"
        );

    private Finding[] MeasureJitter(TimeSpan duration)
    {
        var (scheduler, isRealTime) = (new CycleScheduler(new MonotonicClock(), TestPeriod), false);
        DedicatedThread
            .Run("jitter", () =>
            {
                isRealTime = RealTimePriority.TryRaiseThisThread();
                for (var wakes = 0; wakes < duration / TestPeriod; wakes++)
                    scheduler.AwaitCycle();
            })
            .Wait();
        Lateness = scheduler.Lateness;
        var (period, found) = (
            site?.Spec.Settings.Period ?? 10 * TestPeriod,
            $"median {Lateness.P50Us} us, p99 {Lateness.P99Us} us, worst {Lateness.MaxUs} us"
        );
        return
        [
            isRealTime
                ? Finding.Ok("real-time priority", "it is permitted")
                : new(
                    "real-time priority",
                    Health.Warning,
                    "it is not permitted in this shell",
                    "the packaged service has it; elsewhere grant LimitRTPRIO=49"
                ),
            Lateness.MaxUs < period.TotalMicroseconds / 4
                ? Finding.Ok("jitter", found)
                : new(
                    "jitter",
                    Lateness.P99Us < period.TotalMicroseconds ? Health.Warning : Health.Failed,
                    found,
                    "unload the gateway, grant real-time priority, or lengthen the period"
                ),
        ];
    }
}
