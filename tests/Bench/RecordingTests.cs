using System.IO.Compression;
using EdgeController.Control.Signals;
using EdgeController.Runtime.Cycle;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.Recording;
using EdgeController.Runtime.State;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.VirtualTime;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeController.Tests.Bench;

public sealed class RecordingTests : IDisposable
{
    // Before the ring is full, and long after.
    private static readonly int[] FaultTimesS = [60, 900];

    private readonly Scratch _scratch = new();

    public static TheoryData<string, string, int> Sites =>
        new(
            from site in new[] { ("house", "bms"), ("house-48v", "grid-1"), ("rack", "module-1"), ("island", "bms-2"), ("ring", "shunt-1") }
            from faultAtS in FaultTimesS
            select (site.Item1, site.Item2, faultAtS)
        );

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Sites))]
    public async Task A_fault_is_recorded_and_replays_to_the_same_decisions(string site, string device, int faultAtS)
    {
        var run = await Cli.RunAsync("hil", "replay", Assert.Single(Record(site, device, Seconds(faultAtS), faults: 1)), "--json");
        Assert.Empty(
            run.Json.GetProperty("differences")
                .EnumerateArray()
                .Select(difference => string.Join(" ", difference.EnumerateObject().Select(member => member.Value)))
        );
        Assert.Equal(faultAtS > 300, run.Json.GetProperty("warm_up_cycles").GetInt32() > 0);
        Assert.InRange(run.Json.GetProperty("cycles").GetInt32(), 700, 3000);
        Assert.EndsWith("-silent", run.Json.GetProperty("cause").GetString()!.Split(',')[0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_recording_of_format_version_1_still_replays()
    {
        // Written against the simulator by the release that wrote that version.
        var run = await Cli.RunAsync("hil", "replay", Path.Combine(Repository.Root, "tests/Bench/recording-version-1.json.gz"), "--json");
        Assert.True(run.Json.GetProperty("cycles").GetInt32() > 20);

        // That release did not let a follower catch a failed holder.
        var difference = Assert.Single(run.Json.GetProperty("differences").EnumerateArray());
        Assert.Equal(
            (1, "grid-aux", "source limit 1663 W"),
            (
                difference.GetProperty("cycles").GetInt32(),
                difference.GetProperty("output").GetString(),
                difference.GetProperty("replayed").GetString()
            )
        );
    }

    [Fact]
    public async Task Other_settings_show_where_they_would_have_decided_otherwise()
    {
        var recording = Assert.Single(Record("house", "bms", Seconds(60), faults: 1));
        var run = await Cli.RunAsync(
            "hil",
            "replay",
            recording,
            "--site",
            _scratch.Write("site.yaml", House.Text(("max_discharge_a: 130", "max_discharge_a: 60"))),
            "--json"
        );
        Assert.Equal((1, "battery"), (run.Status, run.Json.GetProperty("differences")[0].GetProperty("output").GetString()));
        Assert.Contains(
            "other devices",
            (await Cli.RunAsync("hil", "replay", recording, "--site", "rack")).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Only_twenty_are_written_in_a_day_and_the_last_ten_kept() =>
        Assert.Equal(
            Enumerable.Range(11, 10).Select(number => $"00{number}.json.gz"),
            Record("house", "bms", Seconds(60), faults: 25).Select(Path.GetFileName)
        );

    [Theory]
    [InlineData("", false, "no recording")]
    [InlineData("plain text", false, "no recording")]
    [InlineData("{\"version\": 1}", true, "no recording")]
    [InlineData("{\"version\": 3}", true, "newer release")]
    public async Task What_is_no_recording_is_refused(string content, bool isPacked, string words)
    {
        var path = _scratch.Write("x.json.gz", content);
        if (isPacked)
        {
            using var packed = new StreamWriter(new GZipStream(File.Create(path), CompressionMode.Compress));
            packed.Write(content);
        }

        var run = await Cli.RunAsync("hil", "replay", path);
        Assert.Equal((2, true), (run.Status, run.Error.Contains(words, StringComparison.Ordinal)));
    }

    [Fact]
    public void A_frame_keeps_the_layout_of_version_2()
    {
        var site = ReferenceSite.Rack.Site().Spec;
        var (image, commands, frame) = (new SiteImage(site), new SiteCommands(site), new double[Frame.LengthFor(site)]);
        double[] counted = [.. frame.Select((_, i) => i < 14 || i > 140 ? i : 1.0)];
        Frame.Load(counted, image, commands);
        Assert.Equal(
            (247, 1, 143, 144, 228),
            (
                frame.Length,
                image.TimeOfWeek!.Value.Ticks,
                (int)commands.Converters[0]!.Value.Active.PowerW,
                (int)commands.Converters[0]!.Value.Active.VoltageV,
                (int)commands.Converters[3]!.Value.BatteryMaxV
            )
        );
    }

    private string[] Record(string name, string device, TimeSpan before, int faults)
    {
        var site = new ReferenceSite(name).Site();
        var (bench, recorder) = (new VirtualBench(site, SyntheticDay.For(site, seed: 2)), new FlightRecorder(site.Spec));
        using var state = new StateKeeper(_scratch["state"], site, observeOnly: false, NullLogger.Instance);
        var loop = new ControlLoop(bench.Site, observeOnly: false) { Tap = recorder };
        var (snapshots, keeper) = (new SnapshotExchange(loop), new RecordingKeeper(site, recorder, state, NullLogger.Instance));
        void Monitor()
        {
            snapshots.Post(0, 0);
            var snapshot = snapshots.Collect()!;
            state.Keep(snapshot);
            keeper.Watch(snapshot);
        }

        bench.AddController(loop);
        for (var fault = 0; fault < faults; fault++)
        {
            bench.Devices[device].IsPluggedIn = true;
            bench.Run(before, Monitor);
            bench.Devices[device].IsPluggedIn = false;
            bench.Run(Seconds(20), Monitor);
        }

        return [.. Directory.GetFiles(new StateStore(_scratch["state"], site.Name).RecordingsFolder).Order()];
    }
}
