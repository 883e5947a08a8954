using CsCheck;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Emulators;
using EdgeController.Simulation.VirtualTime;

namespace EdgeController.Tests.Simulation;

public class RackTests
{
    [Theory]
    [InlineData(2500, 1)]
    [InlineData(10_000, 3)]
    [InlineData(25_000, 4)]
    [InlineData(-5000, 1)]
    public void The_best_count_of_modules_shares_the_setpoint_equally(double setpointW, int count)
    {
        var bench = Rack.Running(setpointW);
        Assert.Equal(count, bench.Running.Length);
        Assert.All(bench.Running, name => Assert.Equal(setpointW / count, bench.Plant[name].PowerW, 1.0));
    }

    [Fact]
    public void Rotation_holds_the_total_and_ramps_the_leaver_to_zero_before_it_stops()
    {
        var bench = Rack.Running(4000, Rack.EndlessBattery);
        var lastW = bench.Plant.Converters.Select(module => module.PowerW).ToArray();
        bench.Run(Hours(2.1), () =>
        {
            Assert.Equal(4000, bench.GridW, 2.0);
            foreach (var (i, module) in bench.Plant.Converters.Index())
            {
                Assert.InRange(Math.Abs(module.PowerW - lastW[i]), 0, 625);
                Assert.True(module.State == ConverterState.Running || lastW[i] == 0);
                lastW[i] = module.PowerW;
            }
        });
        Assert.All(bench.Plant.Converters, module => Assert.NotEmpty(module.StartTimes));
    }

    [Theory]
    [InlineData(24_000, true)]
    [InlineData(24_000, false)]
    [InlineData(4000, true)]
    public void A_failed_modules_share_moves_within_3_cycles_of_its_detection(double setpointW, bool trips)
    {
        var bench = Rack.Running(setpointW);
        (bench.Plant["module-1"].IsBroken, bench.Devices["module-1"].IsPluggedIn) = (trips, trips);
        while (bench.Status.State == SiteState.Running)
            bench.Run(bench.Period);
        bench.Run(2 * bench.Period);
        Assert.Equal(setpointW, bench.Plant.Converters.Skip(1).Sum(module => module.Command.Active.PowerW), 3.0);

        bench.Run(Seconds(5));
        Assert.Equal(setpointW, bench.GridW, 3.0);
        bench.AssertUnharmed();
    }

    [Fact]
    public void A_locked_out_module_stays_off_and_may_be_unplugged()
    {
        var bench = Rack.Running(25_000, ("# locked_out: true", "locked_out: true"));
        bench.Devices["module-1"].IsPluggedIn = false;
        bench.Run(Seconds(10));
        Assert.Equal(["module-2", "module-3", "module-4"], bench.Running);
        Assert.Equal(SiteState.Running, bench.Status.State);
    }

    [Fact]
    public void A_hot_module_is_derated_then_tripped_and_returns_when_it_has_cooled()
    {
        var bench = Rack.Running(30_000, Rack.EndlessBattery);
        double ShareAt(double celsius)
        {
            bench.Devices["probe-2"].Forced["temperature_c"] = celsius;
            bench.Run(Seconds(40));
            Assert.Equal(30_000, bench.GridW, 5.0);
            return bench.Plant["module-2"].PowerW;
        }

        Assert.InRange(ShareAt(80), 3000, 6000);
        Assert.Equal([0, 0], new[] { ShareAt(86), ShareAt(65) });
        Assert.Equal(7500, ShareAt(55), 5.0);
    }

    [Theory]
    [InlineData(50_000, 120, 124.5)]
    [InlineData(-50_000, -20.75, -19)]
    public void The_battery_current_keeps_to_3_c_and_half_c(double setpointW, double leastA, double mostA)
    {
        var bench = Rack.Running(setpointW);
        Assert.InRange(bench.BatteryA, leastA, mostA);
        bench.AssertUnharmed();
    }

    [Theory]
    [InlineData(50_000, 30, 0.10)]
    [InlineData(-50_000, 83, 0.90)]
    public void It_tapers_to_the_edge_of_the_window_and_stops_there(double setpointW, double soc, double edge)
    {
        var bench = Rack.Running(setpointW, Rack.Soc(soc));
        var (fullA, lastA) = (Math.Abs(bench.BatteryA), 0.0);
        bench.Run(Minutes(40), () => lastA = Math.Abs(bench.GridW) > 100 ? Math.Abs(bench.BatteryA) : lastA);
        Assert.Equal(edge, bench.Plant.Battery!.Soc, 0.002);
        Assert.InRange(lastA, 0.1, 0.12 * fullA);
        Assert.Empty(bench.Running);
        bench.AssertUnharmed();
    }

    [Fact]
    public void Above_1_c_it_runs_for_25_minutes_and_wins_time_back_at_a_quarter_of_the_rate()
    {
        var bench = new VirtualBench(Rack.Site(30_000, Rack.EndlessBattery), DemandProfile.Constant(0, 0));
        var above = TimeSpan.Zero;
        bench.StartController();
        bench.Run(Minutes(34), () => above += bench.BatteryA > 41.5 ? Ms(100) : default);
        Assert.InRange(above, Minutes(24.8), Minutes(25));
        Assert.InRange(bench.BatteryA, 39, 41.5);

        bench.Run(Minutes(12.5), () => above += bench.BatteryA > 41.5 ? Ms(100) : default);
        Assert.InRange(above, Minutes(27.2), Minutes(27.7));
    }

    [Fact]
    public void The_timetable_follows_the_sites_zone_over_midnight_and_rests_without_a_clock()
    {
        var site = ReferenceSite.Rack.Site(
            ("dispatch: peak-cutting", "dispatch: timetable"),
            ("zone: UTC", "zone: Asia/Seoul"),
            ("period: 100ms", "period: 2s"),
            Rack.EndlessBattery
        );
        var sundayNoonInSeoul = NodaTime.Instant.FromUtc(2026, 3, 1, 3, 0);
        var flat = DemandProfile.Constant(0, 0).Load with { Start = sundayNoonInSeoul, Step = NodaTime.Duration.FromDays(7) };
        var bench = new VirtualBench(site, new DemandProfile(flat, flat, "", true));
        bench.StartController();
        Assert.Equal(
            [0, -5000, -5000, 0, 5000],
            new[] { 10.5, 1, 2, 1, 8 }.Select(hours =>
            {
                bench.Run(Hours(hours));
                return Math.Round(bench.GridW);
            })
        );

        bench.IsClockSet = false;
        bench.Run(Seconds(20));
        Assert.Equal((Faults.NoClock, 0), (bench.Status.Faults, bench.GridW));
    }

    [Fact]
    public void Peak_cutting_keeps_each_quarter_hours_mean_and_spends_no_battery_on_a_spike_that_the_mean_absorbs()
    {
        var bench = ReferenceSite.Rack.Running(40_000, 0, Rack.Soc(85));
        bench.Run(Minutes(15) - bench.Now);
        double Quarter(params (double LoadW, double Minutes)[] parts)
        {
            var beforeWh = bench.Plant.Grid.ImportWh;
            foreach (var (loadW, minutes) in parts)
            {
                bench.SetDemand(loadW);
                bench.Run(Minutes(minutes));
            }

            return 4 * (bench.Plant.Grid.ImportWh - beforeWh);
        }

        Assert.Equal(43_000, Quarter((40_000, 12), (55_000, 3)), 1.0);
        Assert.Equal(0.85, bench.Plant.Battery!.Soc);
        Assert.InRange(Quarter((62_000, 15)), 49_500, 50_000);
        Assert.InRange(Quarter((45_000, 5), (70_000, 10)), 49_500, 50_000);
        bench.AssertUnharmed();
    }

    [Fact]
    public void Peak_cutting_charges_from_a_pv_surplus_without_hunting_on_a_slow_meter_and_rests_without_one()
    {
        var bench = ReferenceSite.Rack.Running(10_000, 10_000);
        bench.Devices["meter"].Lag = Seconds(3);
        bench.SetDemand(10_000, 14_000);
        bench.Run(Seconds(15), () => Assert.InRange(bench.GridW, -4010, 0));
        bench.Run(Seconds(60), () => Assert.Equal(-4000, bench.GridW, 10.0));

        bench.Devices["meter"].IsPluggedIn = false;
        bench.Run(Seconds(5));
        Assert.Equal(0, bench.GridW);
    }

    [Fact]
    public void A_dead_controller_or_bms_means_zero_power()
    {
        var bench = Rack.Running(20_000);
        bench.Devices["bms"].IsPluggedIn = false;
        bench.Run(Seconds(3.3));
        Assert.Equal(0, bench.GridW);

        bench.Devices["bms"].IsPluggedIn = true;
        bench.Run(Seconds(10));
        Assert.Equal(20_000, bench.GridW, 5.0);
        bench.KillController();
        bench.Run(Seconds(2.2));
        Assert.Equal(0, bench.GridW);
    }

    [Fact]
    public void A_module_that_restarts_has_its_revert_timer_armed_again()
    {
        var bench = Rack.Running(2500);
        bench.Plant["module-1"].Reboot();
        ((SunSpecEmulator)bench.Devices.UnitOf("module-1")).ResetControls();
        bench.Run(Seconds(3));
        Assert.Equal((2500, Seconds(2)), (bench.Plant["module-1"].PowerW, bench.Plant["module-1"].Command.Timeout));
    }

    [Theory]
    [InlineData(-3000)]
    [InlineData(3000)]
    public void A_module_that_takes_only_percent_follows_and_its_missing_timer_is_reported(double setpointW)
    {
        var bench = new VirtualBench(Rack.Site(setpointW), DemandProfile.Constant(0, 0));
        ((SunSpecEmulator)bench.Devices.UnitOf("module-1")).TakePercentOnly();
        bench.StartController();
        bench.Run(Seconds(20));
        Assert.Equal(setpointW, bench.Plant["module-1"].PowerW, 0.01);
        Assert.Contains("no working revert timer", bench.ProblemOf("module-1"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("profile: sunspec, settings: {control_model: 124}", "profile: sunspec, unit: 2", -3000, 2.2)]
    [InlineData("profile: sunspec, settings: {control_model: 124}", "profile: sunspec, unit: 2", 3000, 2.2)]
    [InlineData("profile: victron-gx", "profile: victron-gx", -3000, 10.2)]
    public void Other_inverters_follow_a_setpoint_and_revert(string module, string bms, double setpointW, double revertS)
    {
        var bench = ReferenceSite.Running(
            ReferenceSite.Parse(
                $$"""
                version: 1
                name: garage
                grid: {fuse_a: 25}
                rack: {dispatch: fixed, setpoint_w: {{setpointW}}}
                batteries: {storage: {bms: bms, capacity_kwh: 10, min_v: 46, max_v: 56.8, max_charge_a: 100, max_discharge_a: 100} }
                devices:
                  inverter: {role: pcs-module, endpoint: "tcp://gx:502", rating_w: 5000, {{module}} }
                  bms: {role: bms, endpoint: "tcp://gx:502", {{bms}} }
                """
            ),
            0,
            0
        );
        Assert.Equal((SiteState.Running, setpointW), (bench.Status.State, bench.GridW));
        bench.KillController();
        bench.Run(Seconds(revertS));
        Assert.Equal(0, bench.GridW);
    }

    [Fact]
    public void Any_1_to_32_unlike_modules_carry_the_setpoint_within_their_limits_also_after_a_failure() =>
        Property.Holds(
            Gen.Select(
                Gen.OneOf(Gen.Int[1, 32], Property.AnyOf(1, 32)).SelectMany(count => Property.AnyOf(3000, 5000, 12_500).Array[count]),
                Gen.Double[-0.9, 0.9]
            ),
            sample =>
            {
                var (ratingsW, setpointW) = (sample.Item1, Math.Round(sample.Item2 * sample.Item1.Sum()));
                var bench = ReferenceSite.Running(
                    ReferenceSite.Parse(
                        $$"""
                        version: 1
                        name: big
                        grid: {fuse_a: 1500}
                        rack: {dispatch: fixed, setpoint_w: {{setpointW}}}
                        batteries: {storage: {bms: bms, capacity_kwh: 2000, min_v: 600, max_v: 800, max_charge_a: 1000, max_discharge_a: 1000} }
                        devices:
                          bms: {role: bms, profile: pylontech-hv, endpoint: "can://can0"}
                        {{string.Concat(
                            ratingsW.Select(
                                (ratingW, i) =>
                                    $"  m{i}: {{role: pcs-module, profile: sunspec, endpoint: \"tcp://m{i}:502\", rating_w: {ratingW}}}\n"
                            )
                        )}}
                        """
                    ),
                    0,
                    0
                );
                Assert.Equal(setpointW, bench.GridW, (double)ratingsW.Length);

                bench.Plant["m0"].IsBroken = true;
                bench.Run(Seconds(15));
                Assert.Equal(
                    Math.Sign(setpointW) * Math.Min(Math.Abs(setpointW), 0.98 * ratingsW.Skip(1).Sum()),
                    bench.GridW,
                    (double)ratingsW.Length
                );
                bench.AssertUnharmed();
            },
            count: 16
        );
}
