using EdgeController.Control;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Devices.Profiles;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.VirtualTime;

namespace EdgeController.Tests.Simulation;

public class EquipmentLossTests
{
    /// <summary>SoC, load and sun that make each of the three converters the holder, in each direction.</summary>
    private static readonly (double Soc, double LoadW, double PvW)[] Situations =
    [
        (50, 1200, 0),
        (50, 300, 3000),
        (10, 1200, 0),
        (10, 4000, 0),
        (95, 300, 3500),
        (95, 300, 1000),
    ];

    public static MatrixTheoryData<string, int> Losses { get; } =
        new(
            ["bms", "meter", "pv", "battery", "grid-main", "grid-aux", "trip grid-main", "trip grid-aux", "trip battery", "trip pv", "ac"],
            Enumerable.Range(0, Situations.Length)
        );

    public static TheoryData<int> EverySituation { get; } = [.. Enumerable.Range(0, Situations.Length)];

    [Theory]
    [MemberData(nameof(Losses))]
    public void The_loads_stay_supplied_and_recovery_needs_no_restart(string loss, int situation)
    {
        var bench = Start(situation);
        var (holdersBefore, gridBeforeW) = (bench.Holders, bench.GridW);

        Inject(bench, loss, true);
        bench.Run(Seconds(30));
        Assert.Equal(SiteState.Degraded, bench.Status.State);

        Inject(bench, loss, false);
        bench.Run(Minutes(4));
        Assert.Equal(SiteState.Running, bench.Status.State);
        Assert.Equal(holdersBefore, bench.Holders);
        Assert.Equal(gridBeforeW, bench.GridW, 5.0);
        bench.AssertUnharmed();
    }

    [Theory]
    [MemberData(nameof(EverySituation))]
    public void A_killed_controller_leaves_the_grid_holding_with_no_gap_and_a_new_one_takes_over(int situation)
    {
        var bench = Start(situation);
        var holdersBefore = bench.Holders;

        bench.KillController();
        bench.Run(Seconds(30), () => Assert.NotEmpty(bench.Holders));
        Assert.Equal(["grid-main", "grid-aux"], bench.Holders);
        Assert.Equal(ConverterState.Standby, bench.Plant["battery"].State);

        bench.StartController();
        bench.Run(Seconds(30));
        Assert.Equal(holdersBefore, bench.Holders);
        bench.AssertUnharmed();
    }

    [Theory]
    [MemberData(nameof(EverySituation))]
    public void A_stop_reaches_the_fallback_before_any_timeout(int situation)
    {
        var bench = Start(situation);
        bench.Stop();

        Assert.True(bench.Status.FallbackConfirmed);
        Assert.All(bench.Plant.Converters, converter =>
            Assert.Equal((false, converter.Command.Fallback.Mode), (converter.IsInFallback, converter.Mode))
        );
        Assert.Equal(0, bench.Plant["battery"].Command.Active.ChargeLimitA);
        bench.Run(Seconds(10));
        bench.AssertUnharmed();
    }

    [Fact]
    public void A_stalled_cycle_is_silence_although_the_workers_live()
    {
        var bench = House.Running(1200, 0);
        bench.IsCycleStalled = true;
        bench.Run(Seconds(4));
        Assert.All(bench.Plant.Converters, converter => Assert.True(converter.IsInFallback));
        bench.AssertUnharmed();
    }

    [Fact]
    public void Without_grid_and_controller_the_battery_feeds_the_loads_and_never_charges()
    {
        var bench = House.Running(1200, 0);
        bench.Plant.Grid.IsPresent = false;
        bench.Run(Seconds(5));
        bench.KillController();
        bench.Run(Seconds(30));
        Assert.Equal(1200, bench.BatteryW, 5.0);

        bench.SetDemand(300, 3000);
        bench.Run(Seconds(30));
        Assert.Equal(0, bench.BatteryW);

        bench.SetDemand(1200);
        bench.StartController();
        bench.Run(Seconds(30));
        Assert.Equal(["battery"], bench.Holders);
        bench.AssertUnharmed();
    }

    [Fact]
    public void A_spare_grid_converter_catches_the_bus_although_the_holder_had_the_whole_fuse()
    {
        var bench = House.Running(2000, 0, House.Soc(10));
        (bench.Plant.Battery!.Bms.DischargeCapA, bench.Plant.Grid.OtherLoadW) = (0, 2000);
        bench.SetDemand(1580);
        bench.Run(Seconds(60));
        bench.Plant["grid-main"].IsBroken = true;
        bench.Run(Seconds(10));
        Assert.Equal(["grid-aux"], bench.Holders);
        bench.AssertUnharmed();
    }

    [Fact]
    public void Grid_converters_that_are_only_silent_do_not_cost_the_battery_its_window()
    {
        var bench = House.Running(2000, 0, House.Soc(16));
        bench.Devices["grid-main"].IsPluggedIn = bench.Devices["grid-aux"].IsPluggedIn = false;
        bench.Run(Minutes(30));
        Assert.Equal(0.15, bench.Plant.Battery!.Soc, 0.002);

        bench.Plant.Grid.IsPresent = false;
        bench.Run(Seconds(10));
        Assert.Equal(2000, bench.BatteryW, 5.0);
        bench.AssertUnharmed();
    }

    [Fact]
    public void A_stop_without_a_grid_ends_the_charging_before_it_is_confirmed()
    {
        var bench = House.Running(300, 3000);
        bench.Plant.Grid.IsPresent = false;
        bench.Run(Seconds(10));
        bench.Stop();
        Assert.Equal((true, 0), (bench.Status.FallbackConfirmed, bench.BatteryW));
    }

    [Fact]
    public void A_dead_meter_does_not_silence_its_neighbour_on_the_bus()
    {
        var bench = House.Running(1200, 500);
        bench.Devices["meter"].IsPluggedIn = false;
        bench.Run(Seconds(30), () => Assert.False(bench.Status.Faults.HasFlag(Faults.ConverterSilent)));
    }

    [Fact]
    public void A_converter_that_refuses_every_write_is_a_fault_although_its_mode_fits()
    {
        var (site, bench) = (House.Site(), new VirtualBench(House.Site(), DemandProfile.Constant(1200, 500)));
        var profile = (ModbusProfile)site.Devices[3].Profile;
        var misplaced = profile with
        {
            Commands =
            [
                .. profile.Commands.Select(command => command with { Span = command.Span with { Address = command.Span.Address + 1000 } }),
            ],
        };
        bench.StartController(
            believed: site with
            {
                Devices = [.. site.Devices.Select(device => device.Name == "pv" ? device with { Profile = misplaced } : device)],
            }
        );
        bench.Run(Seconds(10));
        Assert.Equal(Faults.ConverterDisobeys, bench.Status.Faults);
        bench.Stop();
        Assert.False(bench.Status.FallbackConfirmed);
    }

    [Fact]
    public void A_silent_bms_means_no_current()
    {
        var bench = House.Running(1200, 0);
        bench.Devices["bms"].IsPluggedIn = false;
        bench.Run(Seconds(3.3));
        Assert.Equal((0, 0), (bench.BatteryW, bench.Plant["battery"].Command.Fallback.DischargeLimitA));
        Assert.Equal(Faults.BmsSilent, bench.Status.Faults);
    }

    [Fact]
    public void It_starts_with_no_devices_and_picks_them_up()
    {
        var site = House.Site();
        var bench = new VirtualBench(site, DemandProfile.Constant(1200, 0));
        site.Devices.ToList().ForEach(device => bench.Devices[device.Name].IsPluggedIn = false);
        bench.StartController();
        bench.Run(Seconds(2));
        Assert.Equal(SiteState.Starting, bench.Status.State);
        bench.Run(Seconds(60));
        Assert.Equal(SiteState.Fallback, bench.Status.State);

        site.Devices.ToList().ForEach(device => bench.Devices[device.Name].IsPluggedIn = true);
        bench.Run(Seconds(45));
        Assert.Equal(SiteState.Running, bench.Status.State);
        Assert.Equal(["battery"], bench.Holders);
        bench.AssertUnharmed();
    }

    [Fact]
    public void A_rebooted_converter_gets_all_its_settings_back()
    {
        var bench = House.Running(1200, 0);
        var before = bench.Plant["battery"].Command;
        bench.Plant["battery"].Reboot();
        bench.Run(Seconds(10));
        Assert.Equal(before.Active.DischargeLimitA, bench.Plant["battery"].Command.Active.DischargeLimitA);
        Assert.Equal(1200, bench.BatteryW, 5.0);
        bench.AssertUnharmed();
    }

    [Fact]
    public void A_strategy_that_throws_is_a_visible_fault_in_the_fallback_and_is_tried_again()
    {
        var (site, fails) = (House.Site(), false);
        var bench = new VirtualBench(site, DemandProfile.Constant(1200, 0));
        bench.StartController(
            controller: new Controller(site.Spec) { BeforeDispatch = () => _ = fails ? throw new InvalidOperationException("planted") : 0 }
        );
        bench.Run(Seconds(10));

        fails = true;
        bench.Run(Seconds(25));
        Assert.Equal((SiteState.Fallback, Faults.StrategyFailed), (bench.Status.State, bench.Status.Faults));
        Assert.Equal(["grid-main", "grid-aux"], bench.Holders);

        fails = false;
        bench.Run(Seconds(45));
        Assert.Equal(["battery"], bench.Holders);
        bench.AssertUnharmed();
    }

    [Fact]
    public void Observing_never_writes()
    {
        var bench = new VirtualBench(House.Site(), DemandProfile.Constant(1200, 0));
        bench.StartController(observeOnly: true);
        bench.Run(Seconds(30));
        Assert.Equal(SiteState.Running, bench.Status.State);
        Assert.Equal(1200, bench.Status.NetDemandW!.Value, 5.0);
        bench.Loop!.RequestStop();
        bench.Run(Seconds(10));
        Assert.Equal((SiteState.Stopped, 0), (bench.Status.State, bench.Devices.Writes));
    }

    private static VirtualBench Start(int situation) =>
        House.Running(Situations[situation].LoadW, Situations[situation].PvW, House.Soc(Situations[situation].Soc));

    private static void Inject(VirtualBench bench, string loss, bool isLost)
    {
        if (loss == "ac")
            bench.Plant.Grid.IsPresent = !isLost;
        else if (loss.Split(' ') is ["trip", var converter])
            bench.Plant[converter].IsBroken = isLost;
        else
            bench.Devices[loss].IsPluggedIn = !isLost;
    }
}
