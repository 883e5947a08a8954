using EdgeController.Control.Supervision;

namespace EdgeController.Tests.Simulation;

/// <summary>The house without its grid. Its loads are 1/6 essentials, 5/12 kitchen (bit 1) and 5/12 heat pump (bit 2).</summary>
public class IslandingTests
{
    [Fact]
    public void Loads_go_by_priority_as_the_battery_empties_and_return_with_the_grid_without_a_bump()
    {
        var bench = House.Running(2400, 0, House.Soc(33));
        bench.Plant.Grid.IsPresent = false;
        var shed = new List<(ulong Loads, double Percent)> { (0, 33) };
        bench.Run(Minutes(75), () =>
            shed.AddRange(
                shed[^1].Loads == bench.Status.ShedLoads ? [] : [(bench.Status.ShedLoads, Math.Round(100 * bench.Plant.Battery!.Soc))]
            )
        );
        Assert.Equal([(0, 33), (0b100, 30), (0b110, 15)], shed);
        Assert.Equal(400, bench.Plant.LoadSuppliedW, 1.0);

        bench.Plant.Grid.IsPresent = true;
        var worstV = 0.0;
        bench.Run(Seconds(9), () => worstV = Math.Max(worstV, Math.Abs(bench.Plant.BusV - 380)));
        Assert.DoesNotContain("battery", bench.Holders);
        Assert.InRange(worstV, 0, bench.Plant.Spec.Bus.DroopV);

        // Each load that comes back is an ordinary load step.
        bench.Run(Minutes(2));
        Assert.Equal((SiteState.Running, 0UL, 2400), (bench.Status.State, bench.Status.ShedLoads, Math.Round(bench.Plant.LoadSuppliedW)));
        bench.AssertUnharmed();
    }

    [Fact]
    public void An_overload_sheds_the_least_important_load_within_two_seconds_and_it_stays_off()
    {
        var bench = House.Running(4800, 0);
        bench.Plant.Battery!.Bms.DischargeCapA = 75;
        bench.Run(Seconds(10));
        bench.Plant.Grid.IsPresent = false;
        bench.Run(Seconds(2));
        bench.Run(Minutes(5), () => Assert.Equal((0b100UL, 2800), (bench.Status.ShedLoads, Math.Round(bench.Plant.LoadSuppliedW))));
    }

    [Fact]
    public void A_surplus_with_a_full_battery_is_curtailed_and_exported_again_when_the_grid_returns()
    {
        var bench = House.Running(600, 3000, House.Soc(100));
        bench.Plant.Grid.IsPresent = false;
        bench.Run(Minutes(1));
        Assert.Equal((true, 0UL), (bench.Status.PvIsHeldBack, bench.Status.ShedLoads));
        Assert.InRange(bench.Plant.PvW, 0, 700);
        bench.Plant.Grid.IsPresent = true;
        bench.Run(Minutes(2));
        Assert.InRange(bench.GridW, -2400, -2200);
        bench.AssertUnharmed();
    }
}
