using EdgeController.Control;
using EdgeController.Control.Supervision;
using EdgeController.Runtime.Cycle;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.VirtualTime;
using EdgeController.Sites;
using EdgeController.Studies.Droop;

namespace EdgeController.Tests.Simulation;

/// <summary>Droop through the emulated converters, and BMSs that report in steps of 1 %.</summary>
public class IslandTests
{
    private static readonly (string, string) Slow = ("\ndroop:", "\ncontrol: {period: 1s}\ndroop:");

    [Theory]
    [InlineData("soc-v", new[] { 0.7172, 0.7863, 0.5468, 0.662, 0.662, 0.662 }, false)]
    [InlineData("ic-v", new[] { 0.6969, 0.5305, 0.7393, 0.675, 0.719, 0.597 }, false)]
    [InlineData("ic-v", new[] { 0.6969, 0.5305, 0.7393, 0.675, 0.719, 0.597 }, true)]
    public void Wear_and_final_charge_are_the_studys_with_one_gateway_or_with_one_for_each_battery(
        string law,
        double[] expected,
        bool isSplit
    )
    {
        var site = ReferenceSite.Island.Site(Slow, ("law: ic-v", $"law: {law}"));
        ControlLoop[] loops = isSplit ? [.. Enumerable.Range(1, 3).Select(i => new ControlLoop(OwnPart(i), false))] : [new(site, false)];
        var (bench, wear) = Run(site, LoadStep.Usual, loops);

        Assert.Equal(expected, [.. wear, .. bench.Plant.Batteries.Select(battery => battery.Soc)], (a, b) => Math.Abs(a / b - 1) < 0.03);
        var counted = loops.SelectMany(loop => loop.Site.Spec.Batteries.Select((_, i) => loop.Controller.StatusOfBattery(i).WearCost));
        Assert.Equal(wear, counted, (a, b) => Math.Abs(a / b - 1) < 0.05);
        bench.AssertUnharmed();
    }

    [Theory]
    [InlineData("ic-v")]
    [InlineData("soc-v")]
    public void Batteries_at_95_20_and_60_percent_converge_within_every_limit(string law)
    {
        var site = ReferenceSite.Island.Site(Slow, ("law: ic-v", $"law: {law}"), Socs(95, 20, 60));
        var (bench, _) = Run(site, "4h:0");
        var steered = bench
            .Plant.Batteries.Select(battery => law == "soc-v" ? battery.Soc : battery.Spec.Life!.IncrementalCost(battery.Soc))
            .ToList();
        Assert.InRange(steered.Max() / steered.Min(), 1, 1.03);
        bench.AssertUnharmed();
    }

    [Fact]
    public void The_printed_b0_of_765_stays_within_its_limits()
    {
        var (bench, _) = Run(ReferenceSite.Island.Site(Slow, ("b0: 4000", "b0: 765")), LoadStep.Usual);
        Assert.InRange(bench.Plant.Batteries[2].Soc, 0.9, 0.98);
        bench.AssertUnharmed();
    }

    [Fact]
    public void Full_batteries_stop_at_their_window_and_pv_backs_off()
    {
        var (bench, _) = Run(ReferenceSite.Island.Site(Slow, Socs(85, 90, 93)), "2h:-9");
        Assert.All(bench.Plant.Batteries, battery => Assert.InRange(battery.Soc, 0.96, 0.98));
        Assert.True(bench.Status.PvIsHeldBack);
        bench.AssertUnharmed();
    }

    [Fact]
    public void A_step_of_the_bms_is_no_step_of_power()
    {
        var bench = ReferenceSite.Island.Running(6000, 0, Socs(25, 37, 15));
        var (lastW, worstW) = (bench.Plant["converter-2"].PowerW, 0.0);
        bench.Run(Minutes(12), () =>
            (worstW, lastW) = (Math.Max(worstW, Math.Abs(bench.Plant["converter-2"].PowerW - lastW)), bench.Plant["converter-2"].PowerW)
        );
        Assert.InRange(worstW, 0, 40);
    }

    [Fact]
    public void Without_us_they_share_equally_on_a_common_line()
    {
        var bench = ReferenceSite.Island.Running(6000, 0, Socs(80, 40, 60));
        Assert.True(bench.Plant["converter-1"].PowerW > 4000);
        bench.KillController();
        bench.Run(Seconds(10));
        Assert.All(bench.Plant.Converters[..3], converter => Assert.Equal(2000, converter.PowerW, 10.0));
        bench.StartController();
        bench.Run(Seconds(40));
        Assert.True(bench.Plant["converter-1"].PowerW > 4000);
        bench.AssertUnharmed();
    }

    [Theory]
    [InlineData("bms-2")]
    [InlineData("converter-2")]
    public void The_others_carry_on_without_a_silent_device(string device)
    {
        var bench = ReferenceSite.Island.Running(6000, 0);
        bench.Devices[device].IsPluggedIn = false;
        bench.Run(Seconds(30));
        Assert.Equal(SiteState.Degraded, bench.Status.State);
        if (device == "bms-2")
            Assert.Equal(0, bench.Plant.Batteries[1].CurrentA, 0.1);
        bench.AssertUnharmed();
    }

    [Fact]
    public void Equal_batteries_do_not_stall_the_check_of_stability()
    {
        var site = ReferenceSite.Island.Site(
            ("law: ic-v ", "law: soc-v"),
            ("# restoration_time", "restoration_time"),
            ("\ndroop:", "\ncontrol: {period: 250ms}\ndroop:")
        );
        Assert.Equal(SiteState.Running, ReferenceSite.Running(site, 3000, 0).Status.State);
    }

    [Fact]
    public void Restoration_moves_the_bus_and_not_the_shares()
    {
        var (plain, restored) = (
            ReferenceSite.Island.Running(6000, 0),
            ReferenceSite.Island.Running(6000, 0, ("# restoration_time", "restoration_time"))
        );
        plain.Run(Minutes(6));
        restored.Run(Minutes(6));
        Assert.True(Math.Abs(restored.Plant.BusV - 750) < 0.15 * Math.Abs(plain.Plant.BusV - 750));
        Assert.Equal(plain.Plant.Converters.Select(c => c.PowerW), restored.Plant.Converters.Select(c => c.PowerW), (a, b) =>
            Math.Abs(a - b) < 40
        );
    }

    [Fact]
    public void Wear_adds_to_what_was_remembered()
    {
        var site = ReferenceSite.Island.Site(Slow);
        var memory = ControlMemory.Blank with { WearCosts = new Dictionary<string, double> { ["battery-2"] = 10 } };
        var (bench, wear) = Run(site, "1h:6", new ControlLoop(site, false, new Controller(site.Spec, memory)));
        Assert.Equal(10 + wear[1], bench.Loop!.Controller.StatusOfBattery(1).WearCost, 0.02);
    }

    private static (string, string) Socs(int first, int second, int third) =>
        ("{battery-1: 65, battery-2: 75, battery-3: 60}", $"{{battery-1: {first}, battery-2: {second}, battery-3: {third}}}");

    /// <summary>The file of one battery's own gateway. The first also has the PV.</summary>
    private static Site OwnPart(int number)
    {
        var others = $"(?:(?:battery|converter|bms)-[^{number}]{(number == 1 ? "" : "|pv")})";
        var text = ReferenceSite.Island.Text(Slow).Split("\nsimulation:")[0];
        return ReferenceSite.Parse(System.Text.RegularExpressions.Regex.Replace(text, $@"\n  {others}:.*(\n    .*)*", ""));
    }

    /// <returns>Also each battery's wear, from the plant's true charge.</returns>
    private static (VirtualBench Bench, double[] Wear) Run(Site site, string steps, params ControlLoop[] loops)
    {
        var bench = new VirtualBench(site, DemandProfile.Constant(0, 0), longestPlantStep: Seconds(1));
        Array.ForEach(loops is [] ? [new ControlLoop(site, false)] : loops, bench.AddController);
        var (wear, socs) = (new double[3], Array.ConvertAll(bench.Plant.Batteries, battery => battery.Soc));
        foreach (var step in LoadStep.ParseAll(steps)!)
        {
            bench.SetDemand(Math.Max(0, step.NetLoadW), Math.Max(0, -step.NetLoadW));
            bench.Run(step.Duration, () =>
            {
                foreach (var (i, battery) in bench.Plant.Batteries.Index())
                    (wear[i], socs[i]) = (wear[i] + battery.Spec.Life!.WearCost(socs[i], battery.Soc), battery.Soc);
            });
        }

        return (bench, wear);
    }
}
