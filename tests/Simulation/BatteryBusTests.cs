using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Devices.Profiles;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Faults;
using EdgeController.Simulation.VirtualTime;
using NodaTime;

namespace EdgeController.Tests.Simulation;

public class BatteryBusTests(ITestOutputHelper output)
{
    private static readonly ReferenceSite Site = ReferenceSite.House48V;
    private static readonly (string, string) NoExport = ("# export_limit_w: 1000", "export_limit_w: 0");

    [Theory]
    [InlineData(1500, 1)]
    [InlineData(3000, 2)]
    [InlineData(6000, 3)]
    public void As_many_converters_run_as_the_load_needs(double loadW, int count)
    {
        var bench = Site.Running(loadW, 0, House.Soc(12));
        Assert.Equal(count, bench.Running.Count(name => name.StartsWith("grid", StringComparison.Ordinal)));
        Assert.InRange(bench.BatteryA, -0.3, 0.3);
        bench.AssertUnharmed();
    }

    [Fact]
    public void The_battery_current_settles_after_a_step_without_crossing_zero()
    {
        var bench = Site.Running(500, 0, House.Soc(12));
        bench.SetDemand(2000);
        bench.Run(Seconds(20), () => Assert.InRange(bench.BatteryA, -0.5, 35));
        Assert.InRange(bench.BatteryA, -0.3, 0.3);
    }

    [Fact]
    public void A_surplus_that_the_bms_forbids_is_exported_first_and_only_then_are_chargers_switched_off()
    {
        var bench = Site.Running(300, 3000);
        bench.Plant.Battery!.Bms.ChargeCapA = 0;
        bench.Run(Seconds(30));
        Assert.Equal(["grid-1", "grid-2", "pv-1", "pv-2"], bench.Running);
        Assert.InRange(bench.BatteryA, -0.5, 0.5);

        bench.Plant.Grid.IsPresent = false;
        bench.Run(Seconds(30));
        Assert.Empty(bench.Running);

        bench.Plant.Grid.IsPresent = true;
        bench.Run(Minutes(2));
        Assert.Equal(2, bench.Running.Count(name => name.StartsWith("pv", StringComparison.Ordinal)));
        bench.AssertUnharmed();
    }

    [Fact]
    public void A_relay_switches_a_charger_that_has_no_coil()
    {
        var bench = Site.Running(
            1700,
            3000,
            NoExport,
            ("# relay: 20", "relay: 20"),
            ("\ndevices:", "\nio: {endpoint: \"gpio://gpiochip0\", active_low: 20}\ndevices:")
        );
        bench.Plant.Battery!.Bms.ChargeCapA = 0;
        bench.Run(Seconds(30));
        Assert.Equal((0, true), (bench.Plant["pv-1"].PowerW, bench.Plant["pv-2"].PowerW > 1400));
        Assert.Empty(bench.Devices["pv-1"].StoredWrites);
        bench.AssertUnharmed();
    }

    [Theory]
    [InlineData(12, 4000, 0, 0, 0)] // importing, and then the load goes
    [InlineData(95, 100, 3100, 100, 0)] // exporting, and then the sun goes
    [InlineData(80, 100, 3100, 100, 3100)] // the chargers go on charging
    public void With_the_gateway_dead_the_voltage_setpoints_keep_the_battery_safe(
        double soc,
        double loadW,
        double pvW,
        double laterLoadW,
        double laterPvW
    )
    {
        var bench = Site.Running(loadW, pvW, House.Soc(soc));
        bench.KillController();
        bench.SetDemand(laterLoadW, laterPvW);
        bench.Run(Hours(6), () => Assert.InRange(bench.Plant.BusV, 49.3, 54.2));
        Assert.InRange(bench.Plant.Battery!.Soc, 0.04, 0.98);
        bench.AssertUnharmed();
    }

    [Fact]
    public void A_stop_leaves_the_grid_holding_the_battery_where_it_is()
    {
        var bench = Site.Running(1000, 0);
        bench.Stop();
        Assert.True(bench.Status.FallbackConfirmed);
        bench.KillController();
        bench.Run(Hours(8));
        Assert.InRange(bench.Plant.Battery!.Soc, 0.44, 0.51);
        bench.AssertUnharmed();
    }

    [Fact]
    public void A_silent_bms_switches_the_chargers_off_and_lets_the_grid_carry_the_load()
    {
        var bench = Site.Running(1000, 3000);
        bench.Devices["bms"].IsPluggedIn = false;
        bench.Run(Minutes(20));
        Assert.Equal((SiteState.Fallback, 0), (bench.Status.State, bench.Plant.PvW));
        Assert.InRange(bench.BatteryA, 0, 8);

        bench.Devices["bms"].IsPluggedIn = true;
        bench.Run(Minutes(3));
        Assert.Equal(["pv-1", "pv-2"], bench.Running);
        bench.AssertUnharmed();
    }

    [Fact]
    public void A_fault_injected_into_one_bms_of_a_bank_leaves_that_of_another()
    {
        var site = Site.Site(
            ("bms: bms ", "bms: [bms, bms-2] "),
            ("\n  bms:\n", "\n  bms-2: {role: bms, profile: pylontech-lv, endpoint: \"can://can2\"}\n  bms:\n")
        );
        var bench = ReferenceSite.Running(site, 100, 0);
        var injector = new FaultInjector(site, bench.Plant, bench.Devices, gateway: null);
        injector.Set(new(FaultKind.BmsAlarm, "bms", 1), isActive: true);
        injector.Set(new(FaultKind.Lag, "bms-2", 1), isActive: true);
        Assert.True(bench.Plant.Battery!.Bms.IsAlarmed);
    }

    [Fact]
    public void A_very_late_bms_settles_once_its_lag_is_declared()
    {
        var site = Site.Site(("    safe_max_v:", "    bms_lag: 15s\n    safe_max_v:"), House.Soc(15));
        var bench = ReferenceSite.Running(site, 1100, 0);
        new FaultInjector(site, bench.Plant, bench.Devices, gateway: null).Set(new(FaultKind.Lag, "bms", 15), isActive: true);
        bench.Run(Seconds(60));
        var beforeA = bench.BatteryA;
        bench.Plant.ExtraLoadW = 400;
        bench.Run(Seconds(25));
        bench.Run(Seconds(120), () => Assert.Equal(beforeA, bench.BatteryA, 2.0));
    }

    [Fact]
    public void When_one_battery_of_a_bank_vanishes_the_limits_are_those_of_the_rest()
    {
        var bench = Site.Running(
            100,
            3100,
            ("bms: bms ", "bms: [bms, bms-2] "),
            ("\n  bms:\n", "\n  bms-2: {role: bms, profile: pylontech-lv, endpoint: \"can://can2\"}\n  bms:\n")
        );
        Assert.InRange(bench.BatteryA, -60, -52);
        (bench.Devices["bms-2"].IsPluggedIn, bench.Plant.Battery!.Bms.Members) = (false, 1);
        bench.Run(Seconds(30));
        Assert.Equal((SiteState.Degraded, Faults.BmsSilent), (bench.Status.State, bench.Status.Faults));
        Assert.InRange(bench.BatteryA, -50, 0.5);
        bench.AssertUnharmed();
    }

    [Fact]
    public void Going_from_export_to_import_sets_every_register_and_a_restarted_unit_gets_them_again()
    {
        var bench = Site.Running(100, 1200, House.Soc(93));
        Assert.InRange(bench.GridW, -1150, -1000);
        bench.SetDemand(1500);
        bench.Plant.Battery!.Soc = 0.12;
        bench.Run(Seconds(20));
        Assert.Equal(1500, bench.GridW, 15.0);

        bench.Plant["grid-1"].Reboot();
        bench.Run(Seconds(20));
        Assert.Equal(1500, bench.GridW, 15.0);
    }

    [Fact]
    public void A_unit_that_is_not_in_battery_mode_is_never_written_to_and_the_remedy_is_given()
    {
        var bench = new VirtualBench(Site.Site(House.Soc(12)), DemandProfile.Constant(1000, 0));
        bench.Devices["grid-1"].Forced["battery_mode"] = 0;
        bench.StartController();
        bench.Run(Seconds(30));
        Assert.True(bench.Plant["grid-1"].IsInFallback);
        Assert.Contains("BIDIRECTIONAL_CONFIG", bench.ProblemOf("grid-1"), StringComparison.Ordinal);
        Assert.Equal(1000, bench.Plant["grid-2"].PowerW, 15.0);
    }

    [Fact]
    public void Observing_reads_the_converters_and_writes_nothing()
    {
        var bench = new VirtualBench(Site.Site(House.Soc(12)), DemandProfile.Constant(1000, 0));
        bench.StartController(observeOnly: true);
        bench.Run(Seconds(30));
        Assert.Equal((SiteState.Running, 0), (bench.Status.State, bench.Devices.Writes));
        Assert.All(bench.Plant.Converters, converter => Assert.True(converter.IsInFallback));
    }

    [Fact]
    public void Failed_reads_and_restarts_of_the_service_cause_no_eeprom_write()
    {
        var bench = Site.Running(1500, 200, House.Soc(12));
        int Writes() => bench.Plant.Converters.Sum(converter => bench.Devices[converter.Spec.Name].StoredWrites.Count);
        var before = Writes();
        for (var i = 0; i < 10; i++)
        {
            bench.Devices["pv-1"].IsPluggedIn = bench.Devices["grid-1"].IsPluggedIn = false;
            bench.Run(Seconds(1.2));
            bench.Devices["pv-1"].IsPluggedIn = bench.Devices["grid-1"].IsPluggedIn = true;
            bench.Run(Seconds(10));
            bench.StartController();
            bench.Run(Seconds(10));
        }

        Assert.Equal(before, Writes());
    }

    [Theory]
    [InlineData(6, 50, false)]
    [InlineData(12, 16, false)]
    [InlineData(6, 88, true)]
    public void A_measured_day_has_no_violation_and_keeps_every_eeprom_budget(int month, double soc, bool hasNoExport)
    {
        var (from, until) = (Instant.FromUtc(2016, month, 5, 0, 0), Instant.FromUtc(2016, month, 6, 0, 0));
        var demand = new DemandProfile(
            Repository.MeasuredHouse("load").Between(from, until),
            Repository.MeasuredHouse("pv").Between(from, until).Times(0.75),
            "measured",
            false
        );
        var bench = new VirtualBench(Site.Site([House.Soc(soc), .. hasNoExport ? [NoExport] : Array.Empty<(string, string)>()]), demand);
        bench.StartController();
        bench.Run(Hours(24));
        bench.AssertUnharmed();
        Assert.Equal(SiteState.Running, bench.Status.State);
        Assert.InRange(MostWrites(bench), 1, 48);
    }

    [Theory]
    [InlineData(1, 96)]
    [InlineData(0, 48)] // firmware that saves its setpoints too
    public void A_load_that_would_wear_the_eeprom_out_is_refused_at_the_budget_with_the_unit_off(double savingOff, int budget)
    {
        var site = Site.Site(House.Soc(12), ("max_starts_per_hour: 2", "min_on_time: 0s\n  min_off_time: 0s\n  max_starts_per_hour: 360"));
        var bench = new VirtualBench(site, DemandProfile.Constant(0, 0));
        Array.ForEach(bench.Plant.Converters, converter => bench.Devices[converter.Spec.Name].Forced["saving_off"] = savingOff);
        bench.StartController();
        for (var i = 0; i < 400; i++)
        {
            bench.SetDemand(i % 2 == 0 ? 500 + i : 0, i % 2 == 0 ? 0 : 500);
            bench.Run(Seconds(20));
        }

        Assert.InRange(MostWrites(bench), budget - 1, budget);
        Assert.Equal(ConverterMode.Off, bench.Plant["grid-1"].Mode);
        Assert.Contains("EEPROM", bench.ProblemOf("grid-1"), StringComparison.Ordinal);
    }

    private int MostWrites(VirtualBench bench)
    {
        var counts = bench
            .Plant.Converters.SelectMany(c =>
                bench.Devices[c.Spec.Name].StoredWrites.CountBy(write => $"{c.Spec.Name} {CommandFields.NameOf(write.Field)}")
            )
            .ToList();
        output.WriteLine(string.Join(", ", counts));
        return counts.Max(count => count.Value);
    }
}
