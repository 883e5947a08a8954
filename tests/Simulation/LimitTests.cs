using EdgeController.Control.Dispatch;
using EdgeController.Control.Signals;

namespace EdgeController.Tests.Simulation;

public class LimitTests
{
    [Fact]
    public void A_shrinking_bms_limit_moves_the_rest_to_the_grid()
    {
        var bench = House.Running(4000, 0);
        bench.Plant.Battery!.Bms.DischargeCapA = 20;
        bench.Run(Seconds(15));
        Assert.InRange(bench.Plant.Battery.CurrentA, 19, 20);
        bench.AssertUnharmed();
    }

    [Fact]
    public void A_zero_charge_limit_does_not_throttle_pv_that_the_loads_need()
    {
        var bench = House.Running(2000, 3500, House.ExportLimit(0));
        bench.Plant.Battery!.Bms.ChargeCapA = 0;
        bench.Run(Seconds(30));
        Assert.Equal(2000, bench.Plant["pv"].PowerW, 15.0);

        bench.SetDemand(3000, 3500);
        bench.Run(Seconds(30));
        Assert.Equal(3000, bench.Plant["pv"].PowerW, 15.0);
        bench.AssertUnharmed();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    [InlineData(2500)]
    public void A_full_battery_and_an_export_limit_curtail_pv_to_just_below_the_limit(double limitW)
    {
        var bench = House.Running(300, 3600, House.Soc(91), House.ExportLimit(limitW));
        bench.Run(Seconds(60), () => Assert.InRange(-bench.Plant.Grid.PowerW, 0.93 * limitW - 10, limitW + 1));
        Assert.True(bench.Status.PvIsHeldBack);
        Assert.InRange(bench.BatteryW, -5, 5);
    }

    [Fact]
    public void An_empty_battery_finds_the_surplus_that_a_zero_export_limit_hides()
    {
        var bench = House.Running(300, 0, House.Soc(10), House.ExportLimit(0));
        bench.SetDemand(300, 3000);
        bench.Run(Seconds(45));
        Assert.InRange(bench.BatteryW, -2700, -2600);
        bench.AssertUnharmed();
    }

    [Fact]
    public void The_battery_goes_below_its_window_to_spare_the_fuse_from_other_ac_loads()
    {
        var bench = House.Running(5000, 0, House.Soc(12));
        bench.Plant.Grid.OtherLoadW = 8000;
        bench.Run(Seconds(20));
        Assert.InRange(bench.Plant.Grid.PowerW, 10_500, 11_085);
        Assert.Equal(DispatchRule.GridAtLimit, bench.Status.Plan!.Value.Rule);
        bench.AssertUnharmed();
    }

    [Fact]
    public void Without_the_meter_the_declared_other_load_is_assumed()
    {
        var bench = House.Running(5000, 0, House.Soc(12), ("# other_load_w: 2000", "other_load_w: 8000"));
        Assert.Equal(0, bench.BatteryW);
        bench.Devices["meter"].IsPluggedIn = false;
        bench.Run(Seconds(20));
        Assert.InRange(bench.Plant.Grid.PowerW, 2500, 11_085 - 8000);
    }

    [Fact]
    public void A_load_that_the_meter_last_showed_is_not_forgotten_with_it()
    {
        var bench = House.Running(5000, 0, House.Soc(12));
        bench.Plant.Grid.OtherLoadW = 8000;
        bench.Run(Seconds(20));
        bench.Devices["meter"].IsPluggedIn = false;
        bench.Run(Seconds(30));
        bench.AssertUnharmed();
    }

    [Fact]
    public void Pv_that_cannot_be_curtailed_does_not_charge_the_battery_past_its_window()
    {
        var bench = House.Running(300, 3500, House.Soc(90), House.ExportLimit(0));
        bench.Devices["pv"].IsPluggedIn = false;
        bench.Run(Minutes(20));
        Assert.InRange(bench.Plant.Battery!.Soc, 0.87, 0.906);
        bench.AssertUnharmed();
    }

    [Fact]
    public void A_battery_that_asks_for_charge_and_cannot_take_it_is_not_discharged()
    {
        var bench = House.Running(200, 0, House.Soc(0.4), House.DualObjective, ("beta: 0.03", "beta: 0.2"));
        bench.Run(Minutes(19));
        bench.Plant.Battery!.Bms.ChargeCapA = 0;
        bench.Run(Seconds(10));
        bench.Run(Minutes(5), () => Assert.InRange(bench.BatteryW, -1, 1));
    }

    [Fact]
    public void A_battery_that_asks_for_charge_inside_its_window_is_not_run_down_to_ask_again()
    {
        var bench = House.Running(1000, 0, House.Soc(19));
        bench.Devices["bms"].Forced["force_charge"] = 1;
        bench.Run(Minutes(20));
        bench.Devices["bms"].Forced.Clear();
        var soc = bench.Plant.Battery!.Soc;
        bench.Run(Minutes(20));
        Assert.Equal(soc, bench.Plant.Battery.Soc, 0.002);
    }

    [Fact]
    public void A_meter_that_lags_3_s_does_not_make_the_battery_hunt()
    {
        var bench = House.Running(2000, 0, House.Soc(12));
        (bench.Devices["meter"].Lag, bench.Plant.Grid.OtherLoadW) = (Seconds(3), 8000);
        bench.Run(Seconds(20));
        bench.SetDemand(5000);
        bench.Run(Seconds(5), () => Assert.True(bench.BatteryW >= 0));
        var settledW = bench.BatteryW;
        bench.Run(Seconds(60), () => Assert.Equal(settledW, bench.BatteryW, 5.0));
        bench.AssertUnharmed();
    }

    [Fact]
    public void An_empty_battery_that_asks_for_charge_gets_it_from_the_grid()
    {
        var bench = House.Running(300, 0, House.Soc(0.4));
        Assert.Equal((DispatchRule.ForcedCharge, -750), (bench.Status.Plan!.Value.Rule, Math.Round(bench.BatteryW)));
        bench.Run(Minutes(30));
        Assert.Equal(0, bench.BatteryW);
        Assert.InRange(bench.Plant.Battery!.Soc, 0.039, 0.045);
    }

    [Theory]
    [InlineData(17.5, 3000, 0, 0.15)]
    [InlineData(87, 300, 3600, 0.90)]
    public void The_battery_stops_at_the_edge_of_its_window_between_two_bms_steps(double soc, double loadW, double pvW, double edge)
    {
        var bench = House.Running(loadW, pvW, House.Soc(soc));
        bench.Run(Minutes(10));
        Assert.Equal(edge, bench.Plant.Battery!.Soc, 0.001);
        Assert.Equal(ConverterState.Standby, bench.Plant["battery"].State);
    }

    [Fact]
    public void Setpoints_ramp()
    {
        var bench = House.Running(300, 0, House.Soc(0.4), House.Device("battery", "ramp_w_per_s: 100"));
        bench.Plant.Battery!.Soc = 0.1;
        var lastW = bench.BatteryW;
        bench.Run(Seconds(15), () =>
        {
            Assert.InRange(bench.BatteryW - lastW, -0.01, 10.01);
            lastW = bench.BatteryW;
        });
        Assert.Equal(0, lastW);
    }

    [Theory]
    [InlineData(10, 200, DispatchRule.BatteryOnPartialLoad, 0)]
    [InlineData(10, 1000, DispatchRule.GridAlone, 1000)]
    [InlineData(50, 1000, DispatchRule.BatteryAlone, 0)]
    [InlineData(99.7, -200, DispatchRule.GridAtPartialLoadLimit, -333)]
    public void Each_dual_objective_rule_reaches_the_plant(double soc, double netW, DispatchRule rule, double gridW)
    {
        var bench = House.Running(Math.Max(0, netW), netW < 0 ? 214 : 0, House.Soc(soc), House.DualObjective, ("beta: 0.03", "beta: 0.2"));
        Assert.Equal(rule, bench.Status.Plan!.Value.Rule);
        Assert.Equal(gridW, bench.GridW, 2.0);
    }
}
