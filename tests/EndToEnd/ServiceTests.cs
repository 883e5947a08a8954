using System.Text.Json;

namespace EdgeController.Tests.EndToEnd;

[Collection<RealTime>]
public class ServiceTests
{
    [Fact]
    public void The_demo_controls_the_house_on_measured_data_over_all_three_protocols()
    {
        var data = Repository.Reference("data/opsd_residential3_15min.csv");
        using var demo = Child.Edgectl([
            "demo",
            "house",
            "--data",
            data,
            .. "--load load --pv pv --unit kWh --from 2016-06-01 --speed 60 --for 20s --json".Split(' '),
        ]);
        demo.AssertSucceeds();
        AssertControlled(demo.Json);
        Assert.Equal((0, false), (demo.Json.GetProperty("violations").GetInt32(), demo.Json.GetProperty("synthetic").GetBoolean()));
    }

    [Fact]
    public void The_demo_needs_nothing_says_that_its_data_is_synthetic_and_stops_on_ctrl_c()
    {
        using var demo = Child.Edgectl("demo");
        demo.WaitToHear("running: ");
        demo.Signal(Child.Interrupt);
        demo.AssertSucceeds();
        Assert.Contains("confirmed their fallback", demo.Output, StringComparison.Ordinal);
        Assert.Contains("Violations in the simulated plant: 0 (data: synthetic day", demo.Output, StringComparison.Ordinal);
        Assert.DoesNotContain('\e', demo.Output + demo.Error);
    }

    [Fact]
    public void Run_and_hil_serve_work_as_two_processes_through_a_late_start_a_kill_and_a_sigterm()
    {
        using var scratch = new Scratch();
        var site = scratch.Write("site.yaml", House.Text(House.MovedTo(Loopback.FreePorts(5), scratch["rs485"])));
        using var first = Child.Edgectl("run", site, "--state", scratch["state"]);
        first.WaitToHear("no such port");

        using var plant = Child.Edgectl("hil", "serve", site, "--json");
        first.WaitToHear("Running: the battery balances");
        first.Signal(Child.Kill);
        first.WaitForExit();
        plant.WaitUntil(() => plant.Error.TrimEnd().Split('\n')[^1].Contains("battery     0 W", StringComparison.Ordinal));

        using var second = Child.Edgectl("run", site, "--state", scratch["state"], "--json");
        second.WaitToHear("Running: the battery balances");
        plant.WaitUntil(() => plant.Error.TrimEnd().Split('\n')[^1].Contains("grid     0 W", StringComparison.Ordinal));
        second.Signal(Child.Terminate);
        second.AssertSucceeds();
        AssertControlled(second.Json);

        plant.Signal(Child.Terminate);
        plant.AssertSucceeds();
        Assert.Equal(0, plant.Json.GetProperty("violations").GetInt32());
    }

    private static void AssertControlled(JsonElement report)
    {
        Assert.Equal(("running", true), (report.GetProperty("state").GetString(), report.GetProperty("fallback_confirmed").GetBoolean()));
        Assert.Equal((0, 100), (report.GetProperty("cycle_allocated_bytes").GetInt32(), report.GetProperty("period_ms").GetInt32()));
        Assert.All("modbus_tcp modbus_rtu can".Split(' '), key =>
            Assert.True(report.GetProperty("transactions").GetProperty(key).GetInt32() > 0)
        );
        Assert.Equal(["p50", "p99", "max"], report.GetProperty("lateness_us").EnumerateObject().Select(member => member.Name));
        Assert.InRange(report.GetProperty("overruns").GetInt32(), 0, report.GetProperty("cycles").GetInt32());
    }
}
