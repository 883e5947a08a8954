using CsCheck;
using EdgeController.Control.Components;
using EdgeController.Control.Signals;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Plant;

namespace EdgeController.Tests.Simulation;

/// <summary>The plant alone, commanded by hand: it must be able to fail, and to say so.</summary>
public class PlantTests
{
    private SitePlant _plant = SitePlant.For(House.Site(), DemandProfile.Constant(3000, 0));

    [Fact]
    public void Converters_share_by_droop_and_cable_as_circuit_theory_says()
    {
        Run(Seconds(1));
        double[] ohm = [4.75 * 380 / 9422 + 0.03, 4.75 * 380 / 1663 + 0.03];
        var parallelOhm = 1 / ohm.Sum(r => 1 / r);
        var busV = (380 + Math.Sqrt(380 * 380 - 4 * parallelOhm * 3000)) / 2;
        Assert.Equal(busV, _plant.BusV, 1e-4);
        Assert.Equal((380 - busV) / ohm[1], _plant["grid-aux"].PowerW / _plant["grid-aux"].VoltageV, 1e-4);
    }

    [Fact]
    public void Power_balances_at_any_demand() =>
        Property.Holds(
            Gen.Select(Gen.Double[0, 15_000], Gen.Double[0, 3680]),
            sample =>
            {
                _plant.Demand = DemandProfile.Constant(sample.Item1, sample.Item2);
                Run(Seconds(20));
                var cableLossW = _plant.Converters.Sum(c => 0.03 * Math.Pow(c.PowerW / c.VoltageV, 2));
                Assert.Equal(_plant.LoadSuppliedW + cableLossW, _plant.Converters.Sum(c => c.PowerW), 1.0);
            },
            count: 100
        );

    [Fact]
    public void Without_a_source_the_bus_blacks_out_and_the_grid_brings_it_back()
    {
        _plant.Grid.IsPresent = false;
        Run(Seconds(5));
        Assert.InRange(_plant.BusV, 0, 1);
        Assert.Contains(ViolationKind.BusOutOfBand, Kinds());

        _plant.Grid.IsPresent = true;
        Run(Seconds(2));
        Assert.Equal(ConverterState.Starting, _plant["grid-main"].State);
        Run(Seconds(3));
        Assert.InRange(_plant.BusV, 375, 380);
    }

    [Fact]
    public void Breaking_before_making_is_a_violation_at_once()
    {
        Command("grid-main", s => s with { Mode = ConverterMode.Standby });
        Assert.Empty(Kinds());
        Command("grid-aux", s => s with { Mode = ConverterMode.Standby });
        Assert.Equal([ViolationKind.BusUnheld], Kinds());
    }

    [Fact]
    public void A_bus_that_floats_on_power_setpoints_is_unheld()
    {
        _plant.Demand = DemandProfile.Constant(0, 0);
        Command("battery", s => s with { Mode = ConverterMode.Power });
        Run(Seconds(1));
        _plant.Grid.IsPresent = false;
        Run(Seconds(2));
        Assert.Equal([ViolationKind.BusUnheld], Kinds());
    }

    [Fact]
    public void Ignoring_the_bms_is_a_violation_and_in_the_end_opens_its_contactor()
    {
        _plant.Battery!.Bms.DischargeCapA = 10;
        Command("battery", s => s with { Mode = ConverterMode.Power, PowerW = 2000, DischargeLimitA = 100 });
        Run(Seconds(4));
        Assert.Empty(Kinds());
        Run(Seconds(60));
        Assert.Equal([ViolationKind.BmsLimit], Kinds());
        Assert.Equal(ConverterState.Fault, _plant["battery"].State);
    }

    [Fact]
    public void Exceeding_a_rating_is_a_violation()
    {
        Command("grid-aux", s => s with { Mode = ConverterMode.Power, PowerW = 1800, Limit = PowerRange.Symmetric(5000) });
        Run(Seconds(1));
        Assert.Equal([ViolationKind.ConverterLimit], Kinds());
    }

    [Fact]
    public void Exceeding_the_fuse_is_a_violation()
    {
        _plant.Grid.OtherLoadW = 9000;
        Run(Seconds(15));
        Assert.Equal([ViolationKind.GridLimit], Kinds());
    }

    [Fact]
    public void Speed_hurries_the_charge_but_not_the_timeouts()
    {
        _plant = SitePlant.For(House.Site(), DemandProfile.Constant(3000, 0), speed: 60);
        var battery = _plant["battery"];
        battery.Obey(
            battery.Command with
            {
                Active = battery.Command.Active with { Mode = ConverterMode.Power, PowerW = 3000, DischargeLimitA = 100 },
            }
        );
        Run(Seconds(2.9));
        Assert.False(battery.IsInFallback);
        Assert.Equal(0.5 - 3170 * 2.9 * 60 / 3600 / 7500, _plant.Battery!.Soc, 0.0005);
        Run(Seconds(0.2));
        Assert.True(battery.IsInFallback);
    }

    private IEnumerable<ViolationKind> Kinds() => _plant.Referee.Violations.Select(violation => violation.Kind);

    private void Command(string name, Func<Setpoints, Setpoints> change) =>
        _plant[name].Obey(_plant[name].Command with { Active = change(_plant[name].Command.Active), Timeout = TimeSpan.Zero });

    private void Run(TimeSpan duration)
    {
        for (var end = _plant.Now + duration; _plant.Now < end;)
            _plant.AdvanceTo(_plant.Now + Ms(50));
    }
}
