using System.Text.RegularExpressions;
using EdgeController.Control;
using EdgeController.Control.Supervision;
using EdgeController.Runtime.State;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.RealTime;

namespace EdgeController.Tests.EndToEnd;

[Collection<RealTime>]
public sealed class InstallerTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("house-48v", 12)]
    [InlineData("rack", 30)]
    [InlineData("island", 0)]
    [InlineData("ring", 50)]
    public void The_other_reference_sites_run_in_the_demo(string name, double soc)
    {
        var path = _scratch.Write(
            "site.yaml",
            Regex.Replace(new ReferenceSite(name).Text(), @"start_soc_percent: [\d.]+", $"start_soc_percent: {soc}")
        );
        using var demo = Child.Edgectl("demo", path, "--for", "15s", "--json");
        demo.AssertSucceeds();
        Assert.Equal(
            "running 0 0 True",
            string.Join(
                ' ',
                "state violations cycle_allocated_bytes fallback_confirmed".Split(' ').Select(key => demo.Json.GetProperty(key))
            )
        );
    }

    [Fact]
    public async Task Scan_tries_every_unit_unless_told_otherwise()
    {
        using var simulator = new LiveSimulator(House.Site(), DemandProfile.Constant(1000, 0), 1, onFreePorts: true);
        var scan = await Cli.RunAsync("scan", simulator.Site.Devices[0].Endpoint.ToString());
        Assert.Contains("edge-converter", scan.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Reset_refuses_a_folder_without_state_and_leaves_a_weld_to_the_service()
    {
        Assert.Equal(
            (2, false),
            ((await Cli.RunAsync("reset", "rack", "--state", _scratch["typo"])).Status, Directory.Exists(_scratch["typo"]))
        );
        Assert.Equal(2, (await Cli.RunAsync("reset", "rack", "--state", "")).Status);
        var store = new StateStore(_scratch[""], "rack");
        store.Save(ControlMemory.Blank with { Latched = Faults.ContactorWelded | Faults.EmergencyStop });
        Assert.Equal(
            (1, Faults.ContactorWelded),
            ((await Cli.RunAsync("reset", "rack", "--state", _scratch[""])).Status, store.Peek()!.Latched)
        );
    }

    [Fact]
    public async Task What_scan_prints_for_a_serial_port_can_be_pasted_and_read()
    {
        using var simulator = new LiveSimulator(
            House.Site(House.MovedTo(Loopback.FreePorts(5), _scratch["port"])),
            DemandProfile.Constant(1000, 0),
            1,
            onFreePorts: false
        );
        var scan = await Cli.RunAsync("scan", $"rtu://{_scratch["port"]}?timeout_ms=1000", "--units", "1");
        var text =
            $"version: 1\nname: x\nbus: {{nominal_v: 380, largest_load_step_w: 0}}\ngrid: {{fuse_a: 16}}\n{scan.Output}"
            + "  grid: {role: grid-converter, profile: edge-converter, endpoint: \"tcp://plc:502\", rating_w: 5000}\n";
        Assert.Equal("eastron-sdm630", ReferenceSite.Parse(text).Devices[0].Profile.Name);

        var read = await Cli.RunAsync(
            "read",
            $"rtu://{_scratch["port"]}?timeout_ms=1000",
            "--profile",
            "eastron-sdm630",
            "--trace",
            "--watch",
            "--for",
            "2s"
        );
        Assert.Contains("> 01 04 00 34 00 02 30 05", read.Error, StringComparison.Ordinal);
        Assert.Contains("frequency_hz=50", read.Output, StringComparison.Ordinal);

        var wrongUnit = await Cli.RunAsync("read", $"rtu://{_scratch["port"]}", "--profile", "eastron-sdm630", "--unit", "9");
        Assert.Equal(1, wrongUnit.Status);
        Assert.Contains("check the unit id", wrongUnit.Error, StringComparison.Ordinal);

        using var holder = Child.Edgectl("read", $"rtu://{_scratch["port"]}?timeout_ms=1000", "--profile", "eastron-sdm630", "--watch");
        holder.WaitToHear("frequency_hz");
        Assert.Contains(
            "in use",
            (await Cli.RunAsync("read", $"rtu://{_scratch["port"]}", "--profile", "eastron-sdm630")).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_latched_stop_outlives_a_killed_service_until_reset_and_commissioning_keeps_out_meanwhile()
    {
        using var simulator = new LiveSimulator(Rack.Site(5000), DemandProfile.Constant(0, 0), 1, onFreePorts: true);
        var text = Rack.Site(0)
            .Devices.Zip(simulator.Site.Devices)
            .DistinctBy(pair => pair.First.Endpoint)
            .Aggregate(ReferenceSite.Rack.Text(), (all, pair) =>
                all.Replace($"127.0.0.1:{pair.First.Endpoint.Port}", $"localhost:{pair.Second.Endpoint.Port}", StringComparison.Ordinal)
            );
        string[] where = [_scratch.Write("site.yaml", text), "--state", _scratch["state"]];

        using var first = Child.Edgectl(["run", .. where]);
        first.WaitToHear("Running:");
        var refused = await Cli.RunAsync(["commission", .. where, "--yes"]);
        Assert.Equal((1, true), (refused.Status, refused.Error.Contains("Another edgectl is commanding", StringComparison.Ordinal)));

        simulator.Plant.Panel.IsEmergencyPressed = true;
        first.WaitToHear("emergency stop");
        Assert.Equal(1, (await Cli.RunAsync(["reset", .. where[1..]])).Status);
        first.Signal(Child.Kill);
        first.WaitForExit();
        simulator.Plant.Panel.IsEmergencyPressed = false;

        using var second = Child.Edgectl(["run", .. where]);
        second.WaitToHear("Stopped: emergency stop");
        Assert.Equal(0, (await Cli.RunAsync(["reset", .. where[1..]])).Status);
        second.WaitToHear("Running:");
        second.Signal(Child.Terminate);
        second.AssertSucceeds();
        Assert.Equal((false, 0), (simulator.Plant.Panel.AreContactorsClosed, simulator.Snapshot().ViolationCount));
    }
}
