using EdgeController.Simulation.Demand;
using EdgeController.Simulation.VirtualTime;

namespace EdgeController.Tests.Simulation;

public class RandomDemandTests
{
    private static readonly string[] SharingLaws = ["master-slave", "optimal", "equal"];
    private static readonly double[] StartSocs = [2, 14, 17, 50, 89, 99];

    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(1, 48)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_run_of_declared_steps_causes_a_violation(int seed)
    {
        var random = new Random(seed);
        List<(string, string)> edits = [House.Soc(StartSocs[random.Next(StartSocs.Length)]), House.Sharing(SharingLaws[seed % 3])];
        edits.AddRange(seed % 2 == 0 ? [House.DualObjective] : []);
        edits.AddRange(random.Next(2) == 0 ? [House.ExportLimit(random.Next(3) * 800)] : []);
        edits.AddRange(random.Next(3) == 0 ? [House.Device("grid-aux", "may_switch_off: true")] : []);
        var (loadW, pvW) = (300.0, 0.0);
        var bench = new VirtualBench(House.Site([.. edits]), DemandProfile.Constant(loadW, pvW));
        bench.StartController();

        while (bench.Now < Minutes(30))
        {
            bench.Run(Seconds(Math.Exp(5 * random.NextDouble() - 1)));
            if (random.Next(3) == 0)
                pvW = random.Next(2) * random.Next(3680);
            else
                loadW = Math.Clamp(loadW + random.Next(-3000, 2600), 20, 10_000);
            bench.SetDemand(loadW, pvW);
        }

        bench.AssertUnharmed();
        Assert.All(bench.Plant.Converters, converter => Assert.InRange(converter.StartTimes.Count, 0, 6));
    }
}
