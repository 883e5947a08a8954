using System.Text.RegularExpressions;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.RealTime;
using EdgeController.Sites;
using EdgeController.Text;

namespace EdgeController.Tests.EndToEnd;

[Collection<RealTime>]
public sealed class RealTimeBenchTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_scenario_runs_against_a_separate_service_with_one_device_from_outside()
    {
        // A second simulator stands in for the real BMS. Its battery is empty and asks for charge; the scenario's own is half full.
        using var outside = new LiveSimulator(House.Site(House.Soc(0.5)), DemandProfile.Constant(0, 0), 1, onFreePorts: true);
        var scenario = _scratch.Write(
            "real.yaml",
            $$$"""
            version: 1
            site: house
            override: {devices: {bms: {endpoint: "{{{outside.Site.Devices.First(device => device.Name == "bms").Endpoint}}}"} } }
            duration: 30s
            timeline:
              - {at: 0s, load_w: 1000}
              - {at: 12s, fault: kill, for: 4s}
              - {at: 1s, fault: split, on: meter}
            expect:
              - {within: 12s, then: storage.current_a < -5}
              - {always: state is absent, from: 13s, until: 16s}
              - {always: load_w > 999, from: 1s}
              - {at_end: state is running}
            """
        );
        var virtualOnly = Path.Combine(Repository.Root, "hil", "scenarios", "house", "strategy-throws.yaml");
        var run = await Cli.RunAsync("hil", "run", scenario, virtualOnly, "--realtime", "--real", "bms", "--out", _scratch["out"]);
        Assert.EndsWith("needs virtual time\n1 passed, 0 failed, 1 skipped\n", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void The_separate_service_finds_the_sites_files_and_not_its_broker()
    {
        _scratch.Write("tariff.yaml", "version: 1\nname: mine\nbuy: 0.3\n");
        var text = Regex.Replace(House.Text(), @"\nplanning:.*(\n .*)*", "\nplanning: {tariff: tariff.yaml}");
        var path = _scratch.Write("site.yaml", text + "\nmqtt: {broker: 'mqtt://127.0.0.1:1883'}\n");
        var site = SiteLibrary.Read(SiteLibrary.Open(path), new Findings())!;

        var moved = ReferenceSite.Parse(new RealTimeRun([], [], default).Rewired(site, site).Content);

        Assert.Equal((true, false, "mine"), (site.Outlets.Mqtt is not null, moved.Outlets.Mqtt is not null, moved.Planning!.Tariff.Name));
    }

    [Fact]
    public async Task The_service_records_a_fault_and_the_recording_replays()
    {
        using var service = Child.Edgectl(
            "run",
            _scratch.Write("site.yaml", House.Text(House.MovedTo(Loopback.FreePorts(5), _scratch["port"]))),
            "--state",
            _scratch["state"],
            "--json"
        );
        service.WaitToHear("Fallback:");
        service.Signal(Child.Terminate);
        service.AssertSucceeds();
        Assert.Equal(0, service.Json.GetProperty("cycle_allocated_bytes").GetInt32());
        Assert.Contains(
            "every decision is the same",
            (await Cli.RunAsync("hil", "replay", _scratch["state/house.recordings/0001.json.gz"])).Output,
            StringComparison.Ordinal
        );
    }
}
