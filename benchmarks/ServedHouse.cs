using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using EdgeController.Sites;
using EdgeController.Tests.Support;

namespace EdgeController.Benchmarks;

/// <summary>The packaged service on the house, with its plant and a broker as processes of their own.</summary>
internal sealed class ServedHouse : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("edgectl-benchmark-");
    private readonly Peer[] _others;

    public ServedHouse(string period, string mqttInterval, params (string Old, string New)[] edits)
    {
        var (ports, program) = (Loopback.FreePorts(7), Peer.Built("EDGECTL"));
        var text = Enumerable
            .Range(0, 5)
            .Select(i => ($":{15021 + i}\n", $":{ports[i]} \n"))
            .Concat([
                ("/tmp/edgectl-house-rs485", In("rs485")),
                ("wear_per_kwh: 0.02", "wear_per_kwh: 0.02\n  trust_clock: true"),
                .. edits,
            ])
            .Aggregate(SiteLibrary.Open("house").Content, (site, edit) => site.Replace(edit.Item1, edit.Item2, StringComparison.Ordinal));
        File.WriteAllText(
            In("site.yaml"),
            $"{text}\nweb: {{listen: 'http://127.0.0.1:{ports[5]}'}}\nmqtt: {{broker: 'mqtt://127.0.0.1:{ports[6]}', interval: {mqttInterval}}}\n"
        );
        _others = [new(program, "hil", "serve", In("site.yaml")), new("/usr/sbin/mosquitto", "-p", $"{ports[6]}")];
        Thread.Sleep(1000);
        Client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri($"http://127.0.0.1:{ports[5]}") };
        IsHealthy();

        var launchedAt = Stopwatch.GetTimestamp();
        Service = new(program, "run", In("site.yaml"), "--state", In("state"), "--period", period);
        while (!IsHealthy())
            Thread.Sleep(Service.Process.HasExited ? throw new IOException("The service did not start.") : 5);
        StartTime = Stopwatch.GetElapsedTime(launchedAt);
        Client.DefaultRequestHeaders.Authorization = new("Bearer", File.ReadAllText(In("state/house.token")).Trim());
    }

    /// <summary>Of the long runs.</summary>
    public static TimeSpan Duration { get; } =
        TimeSpan.FromMinutes(double.Parse(Environment.GetEnvironmentVariable("EDGE_BENCH_MINUTES") ?? "10", CultureInfo.InvariantCulture));

    public Peer Service { get; }

    public HttpClient Client { get; }

    /// <summary>From the launch until the service says over HTTP that a cycle has run.</summary>
    public TimeSpan StartTime { get; }

    public JsonElement Status => JsonElement.Parse(Client.GetStringAsync("/api/v1/status").Result);

    public double Metric(string name) =>
        double.Parse(
            Client
                .GetStringAsync("/metrics")
                .Result.Split('\n')
                .First(line => line.StartsWith($"edgectl_{name} ", StringComparison.Ordinal))
                .Split(' ')[1],
            CultureInfo.InvariantCulture
        );

    public void Dispose()
    {
        Client.Dispose();
        Array.ForEach([Service, .. _others], peer => peer.Dispose());
        _folder.Delete(recursive: true);
    }

    private string In(string name) => Path.Combine(_folder.FullName, name);

    private bool IsHealthy()
    {
        try
        {
            return Client.GetAsync("/healthz").GetAwaiter().GetResult().IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
