using System.Globalization;
using System.Net.Sockets;

namespace EdgeController.Benchmarks;

/// <summary>The cycle beside cyclictest at the same priority, while 50 pages are open, a client has stalled, MQTT sends every second, and new prices come every five.</summary>
internal static class LoopUnderLoad
{
    private const int Pages = 50;

    public static IEnumerable<Result> Measure() => Measure(periodMs: 10);

    /// <summary>The same load at the usual period, where only overruns and the pages' events have a target.</summary>
    public static IEnumerable<Result> MeasurePages() =>
        Measure(periodMs: 100).Select(result => result.Most is > 0 ? result with { Most = null } : result);

    private static IEnumerable<Result> Measure(int periodMs)
    {
        using var house = new ServedHouse($"{periodMs}ms", mqttInterval: "1s", ("dispatch: self-consumption", "dispatch: planned"));
        using var cyclictest = new Peer(
            "cyclictest",
            "-q",
            "-t1",
            "-p49",
            "--policy=fifo",
            $"-i{1000 * periodMs}",
            $"-D{ServedHouse.Duration.TotalSeconds:0}",
            "-h",
            "30000"
        );
        using var end = new CancellationTokenSource(ServedHouse.Duration);
        using var stalled = new TcpClient { ReceiveBufferSize = 1 };
        stalled.Connect(house.Client.BaseAddress!.Host, house.Client.BaseAddress.Port);
        stalled.Client.Send("GET /api/v1/events HTTP/1.1\r\nHost: localhost\r\n\r\n"u8);
        Task<int>[] pages = [.. Enumerable.Range(0, Pages).Select(_ => ListenAsync(house.Client, end.Token))];
        Task.WaitAll([.. pages, DrawChartsAsync(house.Client, end.Token), SendPricesAsync(house.Client, end.Token)]);

        var (cycle, theirs) = (house.Status.GetProperty("cycle"), cyclictest.Output());
        var (oursUs, theirsUs) = (cycle.GetProperty("lateness_us").GetProperty("p99").GetDouble(), P99Us(theirs));
        return
        [
            new($"Lateness at {periodMs} ms under load, us: cyclictest's p99", theirsUs),
            new("Our p99", oursUs),
            new("Ours over cyclictest's", oursUs / theirsUs, Most: 2),
            new(
                "cyclictest's worst, us",
                Number(theirs.Split('\n').First(line => line.StartsWith("# Max Latencies", StringComparison.Ordinal)).Split(' ')[^1])
            ),
            new("Our worst, us", cycle.GetProperty("lateness_us").GetProperty("max").GetDouble()),
            new($"Overruns in {cycle.GetProperty("cycles")} cycles", cycle.GetProperty("overruns").GetDouble(), Most: 0),
            new(
                $"The longest of {house.Metric("gc_collections_total")} garbage collections, ms",
                1000 * house.Metric("gc_longest_pause_seconds"),
                Most: 1
            ),
            new("Events a second on the slowest page", pages.Min(page => page.Result) / ServedHouse.Duration.TotalSeconds, Least: 0.95),
            new("Alarms at the end", house.Status.GetProperty("alarm_count").GetInt32(), Most: 0),
        ];
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double P99Us(string histogram)
    {
        var bins = histogram
            .Split('\n')
            .Where(line => line is [>= '0' and <= '9', ..])
            .Select(line => Array.ConvertAll(line.Split(' '), Number))
            .ToList();
        var left = 0.99 * bins.Sum(bin => bin[1]);
        return bins.First(bin => (left -= bin[1]) <= 0)[0];
    }

    private static async Task<int> ListenAsync(HttpClient client, CancellationToken end)
    {
        using var events = new StreamReader(await client.GetStreamAsync("/api/v1/events", CancellationToken.None));
        var count = 0;
        while (!end.IsCancellationRequested && await events.ReadLineAsync(CancellationToken.None) is { } line)
            count += line.StartsWith("data: ", StringComparison.Ordinal) ? 1 : 0;
        return count;
    }

    // Each page fetches its two charts every 20 s.
    private static Task DrawChartsAsync(HttpClient client, CancellationToken end) =>
        RepeatAsync(
            TimeSpan.FromSeconds(20) / Pages,
            () =>
                Task.WhenAll(
                    client.GetByteArrayAsync(
                        "/api/v1/history?last=1d&points=720&signal=load_w&signal=pv_w&signal=grid_w&signal=battery_w&signal=soc_percent",
                        CancellationToken.None
                    ),
                    client.GetByteArrayAsync("/api/v1/plan", CancellationToken.None)
                ),
            end
        );

    private static Task SendPricesAsync(HttpClient client, CancellationToken end) =>
        RepeatAsync(
            TimeSpan.FromSeconds(5),
            async () =>
            {
                var prices = string.Join(',', Enumerable.Range(0, 96).Select(_ => Math.Round(Random.Shared.NextDouble(), 3)));
                using var body = new StringContent($$"""{"start": "{{DateTime.UtcNow:s}}Z", "step_minutes": 15, "buy": [{{prices}}]}""");
                (await client.PostAsync("/api/v1/commands/prices", body, CancellationToken.None)).EnsureSuccessStatusCode();
            },
            end
        );

    private static async Task RepeatAsync(TimeSpan interval, Func<Task> work, CancellationToken end)
    {
        using var timer = new PeriodicTimer(interval);
        while (await timer.WaitForNextTickAsync(CancellationToken.None) && !end.IsCancellationRequested)
            await work();
    }
}
