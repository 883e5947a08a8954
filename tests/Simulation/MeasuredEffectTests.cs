using EdgeController.Control.Supervision;
using EdgeController.Runtime.Monitoring;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Faults;
using EdgeController.Simulation.Plant.Imperfect;
using EdgeController.Simulation.Scenarios;
using EdgeController.Simulation.VirtualTime;
using EdgeController.Text;

namespace EdgeController.Tests.Simulation;

/// <summary>Cases of orders and their effects that need more than a scenario file can expect.</summary>
public class MeasuredEffectTests
{
    private const string Garage = """
        version: 1
        name: garage
        grid: {fuse_a: 32}
        rack: {dispatch: fixed, setpoint_w: SETPOINT}
        batteries:
          storage: {bms: bms, capacity_kwh: 10, min_soc_percent: 0, max_soc_percent: 100, min_v: 43, max_v: 58, max_charge_a: 100, max_discharge_a: 100}
        devices:
          inverter: {role: pcs-module, profile: victron-gx, endpoint: "tcp://gx:502", rating_w: 5000}
          bms: {role: bms, profile: pylontech-lv, endpoint: "slcan+tcp://gx:503"}
        """;

    [Theory]
    [InlineData(-4000, 90, "bms-charge-voltage, volts: 55.2", "storage.voltage_v < 55.3", "storage.voltage_v > 55")]
    [InlineData(4000, 12, "bms-discharge-voltage, volts: 46", "storage.voltage_v > 45.9", "storage.voltage_v < 46.3")]
    public void A_module_that_takes_only_watts_is_trimmed_to_the_voltages_of_the_bms(
        int setpointW,
        int socPercent,
        string fault,
        string keptLimit,
        string reachedLimit
    )
    {
        using var scratch = new Scratch();
        scratch.Write("garage.yaml", Garage.Replace("SETPOINT", $"{setpointW}", StringComparison.Ordinal));
        var path = scratch.Write(
            "case.yaml",
            $$"""
            version: 1
            site: garage.yaml
            override: {simulation: {start_soc_percent: {{socPercent}} } }
            plant: {batteries: {storage: {narrows_by: voltage} } }
            duration: 30m
            timeline: [{at: 0s, on: bms, fault: {{fault}} }]
            expect:
              - {always: {{keptLimit}}, from: 10s}
              - {after: 10s, within: 29m, then: {{reachedLimit}} }
            """
        );

        Assert.Empty(VirtualRun.Of(Scenario.Read(TextFile.Read(path, 1), new Findings())!, isTraced: false).Failures);
    }

    [Fact]
    public void Swapped_endpoints_raise_an_alarm_that_names_both_ratings()
    {
        var (bench, gateway) = Start(Imperfections.None, loadW: 500);
        using var _ = gateway;
        (bench.Plant["grid-main"].TrueRatingW, bench.Plant["grid-aux"].TrueRatingW) = (1663, 9422);
        bench.Run(Seconds(30), gateway.Monitor);

        var alarm = Assert.Single(gateway.Report!.Alarms);
        Assert.Equal(("wrong-rating", "grid-main"), (alarm.Code, alarm.Subject));
        Assert.Equal("it reports a rating of 1663 W, but the site file says 9422 W", alarm.Cause);
    }

    [Fact]
    public void The_load_is_unknown_while_the_converter_that_carries_it_is_silent()
    {
        var (bench, gateway) = Start(Imperfections.None, loadW: 3000, House.Soc(15));
        using var _ = gateway;
        bench.Run(Seconds(30), gateway.Monitor);
        Assert.Equal(3000, gateway.Report!.LoadW!.Value, 5.0);

        var injector = new FaultInjector(bench.Site, bench.Plant, bench.Devices, gateway);
        injector.Set(new Fault(FaultKind.Unplug, "grid-main", 0), isActive: true);
        bench.Run(Seconds(30), gateway.Monitor);

        var snapshots = new SnapshotExchange(bench.Loop!);
        snapshots.Post(0, 0);
        var flows = Flows.Of(snapshots.Collect()!);
        Assert.Equal(SiteState.Degraded, gateway.State);
        Assert.Equal((null, null, null), (bench.Status.NetDemandW, flows.LoadW, flows.Demand));
        Assert.Equal(bench.Plant.Grid.PowerW, flows.GridW!.Value, 5.0);
    }

    [Fact]
    public void Voltmeter_offsets_are_saved_and_the_next_run_starts_with_them()
    {
        var high = new DeviceErrors { Voltage = new InstrumentError(Gain: 0.01, 0, 0, 0) };
        var (bench, gateway) = Start(Imperfections.None with { Devices = new Dictionary<string, DeviceErrors> { ["pv"] = high } }, 500);
        using var _ = gateway;
        double? PvAboveBatteryV() => OffsetV("pv") - OffsetV("battery");
        double? OffsetV(string name) =>
            bench.Loop!.Controller.StatusOf(Array.IndexOf(bench.Plant.Converters, bench.Plant[name])).VoltageOffsetV;

        bench.Run(Minutes(2), gateway.Monitor);
        Assert.Equal(3.8, PvAboveBatteryV()!.Value, 0.05);

        gateway.Stop();
        bench.Run(Seconds(20), gateway.Monitor);
        Assert.Null(gateway.State);
        gateway.Start();
        Assert.Equal(3.8, PvAboveBatteryV()!.Value, 0.05);
    }

    [Theory]
    [InlineData("house")]
    [InlineData("house-48v")]
    [InlineData("rack")]
    [InlineData("island")]
    public void Readings_that_never_change_on_a_steady_site_raise_no_alarm(string site)
    {
        var bench = new VirtualBench(new ReferenceSite(site).Site(), DemandProfile.Constant(0, 0));
        using var gateway = new VirtualGateway(bench, tap: null);
        gateway.Start();
        bench.Run(Minutes(20), () =>
        {
            gateway.Monitor();
            Assert.True(bench.Now < Seconds(10) || gateway.Report!.Alarms.Count == 0);
        });
    }

    private static (VirtualBench, VirtualGateway) Start(Imperfections imperfections, double loadW, params (string, string)[] edits)
    {
        var bench = new VirtualBench(House.Site(edits), DemandProfile.Constant(loadW, 0), imperfections: imperfections);
        var gateway = new VirtualGateway(bench, tap: null);
        gateway.Start();
        return (bench, gateway);
    }
}
