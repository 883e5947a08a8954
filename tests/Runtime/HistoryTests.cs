using System.Globalization;
using EdgeController.Runtime.History;
using EdgeController.Runtime.Monitoring;
using EdgeController.Sites;
using Microsoft.Extensions.Logging.Abstractions;
using NodaTime;

namespace EdgeController.Tests.Runtime;

public sealed class HistoryTests : IDisposable
{
    private static readonly Instant Start = Instant.FromUtc(2026, 6, 1, 0, 0);
    private static readonly string[] One = ["x"];

    private readonly Scratch _scratch = new();

    private string Path => _scratch["history.db"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Old_samples_live_on_in_coarser_steps_with_their_extremes_until_the_retention_ends()
    {
        using var store = new HistoryStore(Path, new() { Retention = TimeSpan.FromDays(200) }, One);
        for (var i = 0; i < 720; i++)
            store.Add(new Sample(Start.ToUnixTimeSeconds() + 10 * i, [default(Spread).With(i == 100 ? 370 : 10)]));
        (int, float, float) After(int days)
        {
            store.Commit(Start + Duration.FromDays(days));
            HistoryTable Ask(Statistic statistic) => store.Samples(One, new(Start, Start + Duration.FromHours(1)), 1000, statistic);
            var (means, highs) = (Ask(Statistic.Mean), Ask(Statistic.Max));
            return (means.StepS, MathF.Round(means.Columns[0].Values.Max()), highs.Columns[0].Values.Max());
        }

        Assert.Equal(
            [(10, 370, 370), (300, 22, 370), (3600, 11, 370), (10, float.NaN, float.NaN)],
            [After(1), After(5), After(100), After(201)]
        );
    }

    [Fact]
    public void A_day_of_the_house_writes_far_less_than_50_megabytes()
    {
        static long Written() =>
            long.Parse(
                File.ReadLines("/proc/thread-self/io").First(line => line.StartsWith("wchar", StringComparison.Ordinal))[6..],
                CultureInfo.InvariantCulture
            );
        var (settings, signals) = (new HistorySettings(), new Sampler(House.Site().Spec).Signals);
        using var store = new HistoryStore(Path, settings with { Retention = TimeSpan.FromDays(1) }, signals);
        Fill(store, signals.Count, 0..8640, samplesPerBatch: 720);

        // The second day, in which old samples are dropped as fast as new ones come.
        var before = Written();
        Fill(store, signals.Count, 8640..17_280, (int)(settings.Batch.TotalSeconds / Sampler.StepS));
        var megabytes = (Written() - before) / 1e6;
        TestContext.Current.SendDiagnosticMessage($"History: {megabytes} MB a day");
        Assert.InRange(megabytes, 5, 35);
    }

    [Fact]
    public void The_file_stops_growing_at_its_cap_and_keeps_the_newest()
    {
        using (var store = new HistoryStore(Path, new() { MostBytes = 1_000_000 }, [.. Enumerable.Range(0, 10).Select(i => $"{i}")]))
        {
            Fill(store, 10, 0..12_000, samplesPerBatch: 100);
            var end = Start + Duration.FromSeconds(119_990);
            Assert.DoesNotContain(
                float.NaN,
                store.Samples(["9"], new(end - Duration.FromHours(1), end), 1000, Statistic.Mean).Columns[0].Values
            );
            Assert.False(float.IsNaN(store.Samples(["9"], new(Start, end), 1000, Statistic.Mean).Columns[0].Values[0]));
        }

        Assert.InRange(new FileInfo(Path).Length, 500_000, 1_000_000);
    }

    [Fact]
    public void A_migration_keeps_what_is_stored_and_a_newer_file_is_left_alone()
    {
        using (var store = new HistoryStore(Path, new(), One))
        {
            store.EnergyKwh = [1, 2, 3, 4, 5, 6, 7];
            store.Commit(null);
        }

        Assert.ThrowsAny<Exception>(() =>
            new HistoryStore(Path, new(), One, [.. HistorySchema.Migrations, "DELETE FROM energy; no such statement"])
        );
        using (var later = new HistoryStore(Path, new(), One, [.. HistorySchema.Migrations, "UPDATE energy SET kwh = 2 * kwh"]))
            Assert.Equal([2, 4, 6, 8, 10, 12, 14], later.EnergyKwh);

        var bytes = File.ReadAllBytes(Path);
        Assert.Throws<NotSupportedException>(() => new HistoryStore(Path, new(), One));
        Assert.Equal(bytes, File.ReadAllBytes(Path));
    }

    [Fact]
    public async Task Any_span_can_be_asked_for_and_a_query_that_throws_fails_alone()
    {
        using var keeper = new HistoryKeeper(Path, new(), One, NullLogger.Instance);
        await Assert.ThrowsAsync<IOException>(() => keeper.AskAsync<int>(_ => throw new ArgumentException("planted")));
        var centuries = new Interval(Instant.FromUtc(1971, 1, 1, 0, 0), Instant.FromUtc(2200, 1, 1, 0, 0));
        Assert.InRange((await keeper.AskAsync(store => store.Samples(One, centuries, 1, Statistic.Mean))).Rows, 1, 300);
        Assert.Null(keeper.Problem);
    }

    [Fact]
    public async Task A_damaged_file_is_set_aside_and_a_new_one_begun()
    {
        File.WriteAllText(Path, new string('x', 5000));
        using (var keeper = new HistoryKeeper(Path, new(), One, NullLogger.Instance))
        {
            keeper.Note(new Alarm("no-grid", "", Severity.Warning, "cause", "remedy") { Since = Start }, clearedAt: null);
            await keeper.AskAsync(store => store.Alarms(1));
            Assert.Contains("history.db.damaged-1", keeper.Problem, StringComparison.Ordinal);
        }

        using var fresh = new HistoryStore(Path, new(), One);
        Assert.Equal(("no-grid", 5000), (Assert.Single(fresh.Alarms(9)).Alarm.Code, new FileInfo(Path + ".damaged-1").Length));
    }

    private static void Fill(HistoryStore store, int signals, Range steps, int samplesPerBatch)
    {
        var random = new Random(1);
        for (var i = steps.Start.Value; i < steps.End.Value; i++)
        {
            var time = Start + Duration.FromSeconds(Sampler.StepS * i);
            store.Add(
                new Sample(
                    time.ToUnixTimeSeconds(),
                    [
                        .. Enumerable
                            .Range(0, signals)
                            .Select(_ => default(Spread).With(5000 * random.NextDouble()).With(5000 * random.NextDouble())),
                    ]
                )
            );
            if ((i + 1) % samplesPerBatch != 0)
                continue;
            store.EnergyKwh = [.. Enum.GetValues<Counter>().Select(_ => random.NextDouble())];
            store.Commit((i + 1) % 360 == 0 ? time : null);
        }
    }
}
