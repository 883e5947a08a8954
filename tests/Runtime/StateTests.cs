using CsCheck;
using EdgeController.Control;
using EdgeController.Control.Supervision;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.State;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.VirtualTime;
using EdgeController.Sites;
using EdgeController.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeController.Tests.Runtime;

public sealed class StateTests : IDisposable
{
    private const string VersionOne = """
        {"version": 1, "latched": ["emergency-stop"], "burst_used_s": 90, "converters": {"module-1": {"operating_s": 7200.5, "starts": 12}, "sold": {"operating_s": 1, "starts": 1}}}
        """;

    private readonly Scratch _scratch = new();
    private readonly Site _site = Rack.Site(30_000, Rack.EndlessBattery);

    private string FilePath => _scratch["rack.state.json"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Version_1_opens_whole_and_keeps_the_records_of_converters_that_have_left()
    {
        _scratch.Write("rack.state.json", VersionOne);
        Assert.Equal(SiteState.Stopped, RunUntilThePowerIsCut(Seconds(10)).Status.State);
        using var keeper = Keeper();
        Assert.Equal(
            (Faults.EmergencyStop, new ServiceRecord(Seconds(7200.5), 12)),
            (keeper.Memory.Latched, keeper.Memory.Converters["module-1"])
        );
        Assert.Equal((1, 5), (keeper.Memory.Converters["sold"].Starts, keeper.Memory.Converters.Count));
    }

    [Fact]
    public void Hours_starts_and_the_burst_budget_survive_power_cuts()
    {
        RunUntilThePowerIsCut(Minutes(15));
        var bench = RunUntilThePowerIsCut(Minutes(11));
        var service = bench.Loop!.Controller.StatusOf(0).Service;
        Assert.InRange(service.OperatingTime, Minutes(25.5), Minutes(26));
        Assert.Equal(2, service.Starts);
        Assert.InRange(bench.BatteryA, 39, 41.5);
    }

    [Fact]
    public void A_damaged_file_is_set_aside_never_overwritten_and_the_worst_is_assumed() =>
        Property.Holds(
            Gen.Int[0, VersionOne.Length - 1],
            length =>
            {
                _scratch.Write("rack.state.json", VersionOne[..length]);
                var count = Directory.GetFiles(_scratch[""], "*.damaged-*").Length;
                using var keeper = Keeper();
                Assert.Equal(VersionOne[..length], File.ReadAllText($"{FilePath}.damaged-{count + 1}"));
                Assert.Equal((Faults.EmergencyStop, Minutes(25)), (keeper.Memory.Latched, keeper.Memory.BurstUsed));
            },
            count: 25
        );

    [Fact]
    public void A_newer_releases_file_is_refused_and_left_alone()
    {
        _scratch.Write("rack.state.json", """{"version": 2}""");
        Assert.Contains("Upgrade", Assert.Throws<InputException>(Keeper).Message, StringComparison.Ordinal);
        Assert.Equal("""{"version": 2}""", File.ReadAllText(FilePath));
    }

    [Fact]
    public void Only_one_process_owns_a_site()
    {
        using (Keeper())
            Assert.Contains("Another edgectl", Assert.Throws<IOException>(Keeper).Message, StringComparison.Ordinal);
        using var next = Keeper();
        Assert.True(next.OwnsSite);
    }

    [Fact]
    public void Control_goes_on_when_the_state_cannot_be_written()
    {
        Directory.CreateDirectory(FilePath + ".new");
        Assert.Equal(30_000, RunUntilThePowerIsCut(Minutes(1)).GridW, 5.0);
        Assert.False(File.Exists(FilePath));
    }

    private StateKeeper Keeper() => new(_scratch[""], _site, observeOnly: false, NullLogger.Instance);

    private VirtualBench RunUntilThePowerIsCut(TimeSpan duration)
    {
        using var keeper = Keeper();
        var bench = new VirtualBench(_site, DemandProfile.Constant(0, 0));
        bench.StartController(controller: new Controller(_site.Spec, keeper.Memory));
        var snapshots = new SnapshotExchange(bench.Loop!);
        while (bench.Now < duration)
        {
            bench.Run(Seconds(1));
            snapshots.Post(0, 0);
            keeper.Keep(snapshots.Collect()!);
        }

        return bench;
    }
}
