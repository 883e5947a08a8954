using EdgeController.Control;
using EdgeController.Control.Supervision;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.VirtualTime;

namespace EdgeController.Tests.Simulation;

public class InterlockTests
{
    private const string Pins = """
        io:
          emergency_stop: 17
          reset: 27
          heartbeat: 22
          contactors: {battery: {coil: 5, feedback: 6, precharge: 13}}
          active_low: [19, 5]

        """;

    private static readonly (string, string) WithPins = ("\nio:\n", "\n" + Pins);
    private static readonly (string, string) EveryLoadOnARelay = ("{power_w: 1000}", "{power_w: 1000, relay: 21}");
    private static readonly (string, string) WithPinsAndLoads = (
        "\ndevices:",
        $"\nloads: {{kitchen: {{relay: 19, power_w: 2000}}}}\n{Pins}  endpoint: gpio://gpiochip0\ndevices:"
    );

    [Theory]
    [InlineData("house")]
    [InlineData("house-48v")]
    public void A_dc_site_starts_without_a_flicker_stops_dead_stays_stopped_and_comes_back_on_reset(string name)
    {
        var bench = new ReferenceSite(name).Running(1000, 500, name == "house" ? [WithPins, EveryLoadOnARelay] : [WithPinsAndLoads]);
        bench.AssertUnharmed();

        bench.Plant.Panel.IsEmergencyPressed = true;
        bench.Run(Seconds(1));
        bench.Plant.Panel.IsEmergencyPressed = false;
        bench.Run(Seconds(30));
        Assert.Equal((SiteState.Stopped, false, 0), (bench.Status.State, bench.Plant.Panel.AreContactorsClosed, bench.Plant.LoadDemandW));
        Assert.Empty(bench.Running);

        PressReset(bench);
        bench.Run(Seconds(45));
        Assert.Equal(SiteState.Running, bench.Status.State);

        // Loads that were shed while the bus came up return one by one.
        bench.Run(Seconds(20));
        Assert.Equal(1000, bench.Plant.LoadSuppliedW, 0.01);
        Assert.Empty(bench.Plant.Referee.Violations);
    }

    [Fact]
    public void The_rack_is_at_zero_within_2_cycles_and_stays_there_if_the_controller_then_dies()
    {
        var bench = Rack.Running(30_000);
        bench.Plant.Panel.IsEmergencyPressed = true;
        bench.Run(2 * bench.Period);
        Assert.Equal(0, bench.GridW);
        bench.KillController();
        bench.Run(Seconds(10));
        Assert.Empty(bench.Running);
    }

    [Fact]
    public void A_reset_does_nothing_while_the_circuit_is_open_and_a_jammed_button_does_nothing_at_all()
    {
        var bench = Rack.Running(5000);
        bench.Plant.Panel.IsEmergencyPressed = true;
        bench.Run(Seconds(1));
        bench.Plant.Panel.IsResetPressed = true;
        bench.Loop!.RequestReset();
        bench.Run(Seconds(1));
        bench.Plant.Panel.IsEmergencyPressed = false;
        bench.Run(Seconds(10));
        Assert.Equal(Faults.EmergencyStop, bench.Status.Latched);

        bench.Loop.RequestReset();
        bench.Run(Seconds(45));
        Assert.Equal(5000, bench.GridW, 2.0);
    }

    [Fact]
    public void Pins_that_can_no_longer_be_read_count_as_open()
    {
        var bench = Rack.Running(5000);
        bench.Devices["io"].IsPluggedIn = false;
        bench.Run(Seconds(1.2));
        Assert.Equal((Faults.EmergencyStop, 0), (bench.Status.Latched, bench.GridW));
    }

    [Fact]
    public void A_remembered_stop_holds_after_a_restart()
    {
        var site = Rack.Site(5000);
        var bench = new VirtualBench(site, DemandProfile.Constant(0, 0));
        bench.StartController(controller: new Controller(site.Spec, ControlMemory.Blank with { Latched = Faults.EmergencyStop }));
        bench.Run(Seconds(30));
        Assert.Equal((SiteState.Stopped, false), (bench.Status.State, bench.Plant.Panel.AreContactorsClosed));
    }

    [Fact]
    public void The_rack_precharges_before_it_closes_and_is_at_zero_before_it_opens()
    {
        var bench = new VirtualBench(Rack.Site(20_000), DemandProfile.Constant(0, 0));
        bench.StartController();
        bench.Run(Seconds(20), () => Assert.True(bench.Plant.Panel.AreContactorsClosed || bench.Running.Length == 0));
        Assert.Equal(20_000, bench.GridW, 5.0);

        var lastW = bench.GridW;
        bench.Loop!.RequestStop();
        bench.Run(Seconds(5), () =>
        {
            Assert.InRange(lastW - bench.GridW, -1, 4 * 625 + 1);
            Assert.True(bench.Plant.Panel.AreContactorsClosed || lastW == 0);
            lastW = bench.GridW;
        });
        Assert.Equal((true, true, false), (bench.Status.HasEnded, bench.Status.FallbackConfirmed, bench.Plant.Panel.AreContactorsClosed));
        bench.AssertUnharmed();
    }

    [Theory]
    [InlineData(Faults.PrechargeFailed)]
    [InlineData(Faults.ContactorOpen)]
    [InlineData(Faults.ContactorWelded)]
    public void A_contactor_fault_latches(Faults fault)
    {
        var bench = new VirtualBench(Rack.Site(5000), DemandProfile.Constant(0, 0));
        var panel = bench.Plant.Panel;
        (panel.IsPrechargeBroken, panel.IsCoilBroken, panel.Welds) = (
            fault == Faults.PrechargeFailed,
            fault == Faults.ContactorOpen,
            fault == Faults.ContactorWelded
        );
        bench.StartController();
        bench.Run(Seconds(20));
        bench.Stop();
        Assert.Equal((fault, 0, 0), (bench.Status.Latched, bench.GridW, panel.Inrushes));
    }

    [Fact]
    public void Only_a_healthy_cycle_toggles_the_heartbeat()
    {
        var bench = Rack.Running(5000);
        int Beats()
        {
            bench.Run(Seconds(5));
            var before = bench.Plant.Panel.Heartbeats;
            bench.Run(Seconds(2));
            return bench.Plant.Panel.Heartbeats - before;
        }

        Assert.Equal(20, Beats());
        bench.IsCycleStalled = true;
        Assert.Equal(0, Beats());
        (bench.IsCycleStalled, bench.Devices["bms"].IsPluggedIn) = (false, false);
        Assert.Equal(0, Beats());
    }

    [Fact]
    public void Sensor_chips_and_a_dc_meter_read_the_plant_through_their_libraries()
    {
        var bench = ReferenceSite.House48V.Running(
            1000,
            0,
            House.Soc(12),
            (
                "\n  bms:\n",
                """

                  shunt: {role: sensor, profile: ina219, endpoint: "i2c:///dev/i2c-1", measures: grid-1, settings: {amps_per_volt: 1000, current_sign: reversed}}
                  volts: {role: sensor, profile: ads1115, endpoint: "i2c:///dev/i2c-1", settings: {channel: 2, scale: 20}}
                  amps: {role: sensor, profile: ads1115, endpoint: "i2c:///dev/i2c-1", settings: {channel: 3, point: current_a, scale: 50, offset: -125}}
                  probe: {role: sensor, profile: ds18b20, endpoint: "w1://28-0123456789ab", measures: grid-1}
                  loads: {role: sensor, profile: pzem-017, endpoint: "rtu:///dev/ttyUSB7?baud=9600&stop=2"}
                  bms:

                """
            )
        );
        var (grid, busV) = (bench.Plant["grid-1"], bench.Plant.BusV);
        Assert.Equal(grid.PowerW / grid.VoltageV, bench.ValueOf("shunt", "current_a")!.Value, 0.03);
        Assert.Null(bench.ValueOf("shunt", "voltage_v")); // Beyond the chip's 26 V.
        Assert.Equal(busV, bench.ValueOf("volts", "voltage_v")!.Value, 0.01);
        Assert.Equal(1000 / busV, bench.ValueOf("amps", "current_a")!.Value, 0.01);
        Assert.Equal(grid.TemperatureC, bench.ValueOf("probe", "temperature_c")!.Value, 0.2);
        Assert.Equal(1000, bench.ValueOf("loads", "active_power_w"));

        bench.Devices["probe"].Forced["temperature_c"] = 85;
        bench.Devices["shunt"].Forced["voltage_v"] = 24.6;
        bench.Run(Seconds(3));
        Assert.Equal((null, 24.6), (bench.ValueOf("probe", "temperature_c"), bench.ValueOf("shunt", "voltage_v")));
    }

    private static void PressReset(VirtualBench bench)
    {
        bench.Plant.Panel.IsResetPressed = true;
        bench.Run(Ms(500));
        bench.Plant.Panel.IsResetPressed = false;
    }
}
