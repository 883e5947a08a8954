using EdgeController.Control.Signals;

namespace EdgeController.Tests.Simulation;

public class LoadStepTests
{
    [Theory]
    [InlineData(10, 300, 3300, "grid-main")] // From the auxiliary to the main converter.
    [InlineData(50, 4000, 7000, "grid-aux")] // Beyond the battery's rating.
    [InlineData(10, 7500, 10_400, "grid-aux")] // Beyond the main converter's rating.
    public void A_3_kW_step_stays_in_band_and_new_setpoints_arrive_within_5_cycles(double soc, double fromW, double toW, string newcomer)
    {
        var bench = House.Running(fromW, 0, House.Soc(soc));
        Assert.Equal(ConverterMode.Standby, bench.Plant[newcomer].Command.Active.Mode);

        bench.SetDemand(toW);
        bench.Run(5 * bench.Period);
        Assert.True(bench.Plant[newcomer].Command.Active is { Mode: ConverterMode.Voltage } or { Mode: ConverterMode.Power, PowerW: > 0 });

        bench.Run(Seconds(10));
        bench.AssertUnharmed();
        Assert.Single(bench.Holders);
        Assert.InRange(bench.Plant.BusV, 373, 380);
    }

    [Theory]
    [InlineData(50, 3300, 300, 0)]
    [InlineData(50, 8000, 5000, 0)]
    [InlineData(95, 3100, 100, 3600)]
    [InlineData(50, 100, 3100, 3600)]
    public void Other_3_kW_steps_stay_in_band(double soc, double fromW, double toW, double pvW)
    {
        var bench = House.Running(fromW, pvW, House.Soc(soc));
        bench.SetDemand(toW, pvW);
        bench.Run(Seconds(20));
        bench.AssertUnharmed();
        Assert.True(bench.BatteryW * bench.GridW >= 0, "Battery and grid work against each other.");
    }

    [Fact]
    public void A_handover_makes_before_it_breaks()
    {
        var bench = House.Running(300, 0, House.Soc(10));
        var seen = new List<string>();
        bench.SetDemand(3300);
        bench.Run(Seconds(5), () => seen.Add(string.Join('+', bench.Holders)));
        Assert.Equal(["grid-aux", "grid-main+grid-aux", "grid-main"], seen.Where((holders, i) => i == 0 || holders != seen[i - 1]));
    }

    [Fact]
    public void The_minimum_on_time_holds_the_main_converter_and_then_it_hands_back()
    {
        var bench = House.Running(300, 0, House.Soc(10));
        bench.SetDemand(3300);
        bench.Run(Seconds(10));
        bench.SetDemand(300);
        bench.Run(Seconds(100));
        Assert.Equal(ConverterState.Running, bench.Plant["grid-main"].State);

        bench.Run(Seconds(30));
        Assert.Equal(ConverterState.Standby, bench.Plant["grid-main"].State);
        Assert.Equal(["grid-aux"], bench.Holders);
    }

    [Fact]
    public void A_demand_that_wavers_at_a_threshold_changes_the_carrier_once()
    {
        var bench = House.Running(1500, 0, House.Soc(10), House.Control("min_on_time: 0s"), House.Control("min_off_time: 0s"));
        for (var i = 0; i < 40; i++)
        {
            bench.SetDemand(i % 2 == 0 ? 1660 : 1600);
            bench.Run(Seconds(5));
        }

        Assert.Single(bench.Plant["grid-main"].StartTimes);
    }

    [Fact]
    public void A_load_that_cycles_all_day_cannot_start_a_converter_more_than_6_times_an_hour()
    {
        var bench = House.Running(300, 0, House.Soc(10), ("period: 100ms", "period: 200ms"));
        for (var i = 0; i < 60; i++)
        {
            bench.SetDemand(i % 2 == 0 ? 3300 : 300);
            bench.Run(Minutes(3));
        }

        bench.AssertUnharmed();
        var starts = bench.Plant["grid-main"].StartTimes;
        Assert.Equal(6, starts.Max(at => starts.Count(other => other >= at && other <= at + Hours(1))));
    }

    [Fact]
    public void A_converter_switches_off_only_while_the_others_cover_the_largest_step()
    {
        var bench = House.Running(
            300,
            0,
            House.Device("grid-main", "may_switch_off: true"),
            House.Device("grid-aux", "may_switch_off: true")
        );
        Assert.Equal((ConverterState.Standby, ConverterState.Off), (bench.Plant["grid-main"].State, bench.Plant["grid-aux"].State));

        foreach (var loadW in new[] { 3300, 6300, 9300 })
        {
            bench.SetDemand(loadW);
            bench.Run(Seconds(10));
        }

        Assert.NotEqual(ConverterState.Off, bench.Plant["grid-aux"].State);
        bench.AssertUnharmed();
    }

    [Fact]
    public void The_old_holder_waits_out_the_newcomers_start_delay()
    {
        var bench = House.Running(300, 0, House.Device("grid-aux", "may_switch_off: true"));
        bench.Plant.Battery!.Soc = 0.14;
        bench.Run(Seconds(2.5));
        Assert.Equal(ConverterState.Starting, bench.Plant["grid-aux"].State);
        Assert.Equal(["battery"], bench.Holders);

        bench.Run(Seconds(5));
        Assert.Equal(["grid-aux"], bench.Holders);
        bench.AssertUnharmed();
    }

    [Theory]
    [InlineData("master-slave", 3000, 3000, 0)]
    [InlineData("master-slave", 10_000, 8520, 1500)]
    [InlineData("equal", 3000, 1500, 1500)]
    [InlineData("optimal", 9000, 7670, 1350)]
    public void Each_sharing_law_reaches_the_plant(string law, double loadW, double mainW, double auxW)
    {
        var bench = House.Running(loadW, 0, House.Soc(10), House.Sharing(law));
        Assert.Equal(mainW, bench.Plant["grid-main"].PowerW, 15.0);
        Assert.Equal(auxW, bench.Plant["grid-aux"].PowerW, 15.0);
    }
}
