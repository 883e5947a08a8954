using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.VirtualTime;

namespace EdgeController.Tests.Simulation;

/// <summary>What still stops the power when the usual way to command it has failed.</summary>
public class LastResortTests
{
    private static readonly (string, string) WithStopButton = (
        "\ndevices:",
        "\nio: {endpoint: \"gpio://gpiochip0\", emergency_stop: 17}\ndevices:"
    );

    [Theory]
    [InlineData(30_000, false)]
    [InlineData(-3000, false)]
    [InlineData(3000, true)]
    public void A_silent_module_whose_timer_is_dead_is_stopped_by_the_contactor(double setpointW, bool isStopping)
    {
        var bench = Rack.Running(setpointW);
        var name = bench.Running[0];
        (bench.Plant[name].IgnoresTimeout, bench.Devices[name].IsPluggedIn) = (true, false);
        if (isStopping)
            bench.Loop!.RequestStop();
        bench.Run(Seconds(12));
        Assert.Equal((Faults.Runaway, false, 0), (bench.Status.Latched, bench.Plant.Panel.AreContactorsClosed, bench.BatteryA));
    }

    [Fact]
    public void A_chargers_relay_opens_while_its_link_is_dead()
    {
        var bench = ReferenceSite.House48V.Running(
            300,
            3000,
            ("# export_limit_w: 1000", "export_limit_w: 0"),
            ("# relay: 20", "relay: 20"),
            WithStopButton
        );
        bench.Devices["pv-1"].IsPluggedIn = false;
        bench.Run(Seconds(10));
        Assert.True(bench.Plant["pv-1"].PowerW > 1000);
        bench.Plant.Battery!.Bms.ChargeCapA = 0;
        bench.Run(Seconds(10));
        Assert.True(bench.BatteryA >= 0);
    }

    [Theory]
    [InlineData("house-48v", "grid-1", "battery_mode")]
    [InlineData("house", "battery", "map_version")]
    public void The_emergency_stop_reaches_a_converter_whose_settings_have_gone_wrong(string name, string converter, string point)
    {
        var bench =
            name == "house"
                ? House.Running(1500, 0, ("\nio:\n", "\nio:\n  emergency_stop: 17\n"))
                : ReferenceSite.House48V.Running(1500, 0, House.Soc(12), WithStopButton);
        bench.Devices[converter].Forced[point] = 0;
        bench.Run(Seconds(70));
        bench.Plant.Panel.IsEmergencyPressed = true;
        bench.Run(Seconds(1));
        Assert.Equal(ConverterMode.Off, bench.Plant[converter].Mode);
    }

    [Theory]
    [InlineData("control_model: 124")]
    [InlineData("when_off: hold-zero")]
    public void A_module_that_rests_at_zero_watts_is_healthy_and_gains_no_hours(string setting)
    {
        var bench = Rack.Running(
            0,
            (
                "profile: sunspec\n    endpoint: tcp://127.0.0.1:15041",
                $"profile: sunspec\n    settings: {{{setting}}}\n    endpoint: tcp://127.0.0.1:15041"
            )
        );
        bench.Run(Minutes(1));
        Assert.Equal((SiteState.Running, 0), (bench.Status.State, bench.Plant["module-1"].PowerW));
        Assert.InRange(bench.Loop!.Controller.StatusOf(0).Service.OperatingTime, TimeSpan.Zero, Seconds(5));
    }

    [Fact]
    public void The_heartbeat_runs_before_the_contactor_closes_so_a_watchdog_relay_may_feed_its_coil()
    {
        var bench = new VirtualBench(Rack.Site(5000), DemandProfile.Constant(0, 0));
        for (bench.StartController(); !bench.Plant.Panel.AreContactorsClosed;)
            bench.Run(bench.Period);
        Assert.True(bench.Plant.Panel.Heartbeats > 5);
    }

    [Fact]
    public void Export_earns_no_import_under_peak_cutting()
    {
        var bench = ReferenceSite.Rack.Running(2000, 30_000, ("peak_w: 50000", "peak_w: 20000"), Rack.Soc(90));
        bench.Run(Minutes(15) - bench.Now);
        var importedWh = bench.Plant.Grid.ImportWh;
        bench.Run(Minutes(7.5));
        bench.SetDemand(60_000);
        bench.Run(Minutes(7.5));
        Assert.InRange(4 * (bench.Plant.Grid.ImportWh - importedWh), 19_000, 20_000);
    }
}
