using EdgeController.Control.Equipment;
using EdgeController.Studies.Flow;

namespace EdgeController.Tests.Studies;

public class FlowStudyTests
{
    [Theory]
    [InlineData("--load-w 200", new[] { 8.03, 8.03, 8.03 }, 24.906, 3.224)]
    [InlineData("--without load-1:source-1", new[] { 4.94, 11.18, 8.04 }, 24.707, 4.451)]
    [InlineData("--without source-2,source-3", new[] { 24.80, 0, 0 }, 24.013, 12.56)]
    [InlineData("--source-v 25.6,25.2,24.8 --load-w 0", new[] { 9.47, 0, -9.47 }, 24.990, 3.989)]
    public async Task The_rings_cases_match_an_independent_calculation(string flags, double[] sourceA, double lowestV, double lossW)
    {
        var json = (await Cli.RunAsync(["study", "flow", "ring", "--json", .. flags.Split(' ')])).Json;
        Assert.Equal(
            sourceA,
            json.GetProperty("nodes").EnumerateArray().Take(3).Select(node => node.GetProperty("current_a").GetDouble()),
            (a, b) => Math.Abs(a - b) < 0.01
        );
        Assert.Equal(lowestV, json.GetProperty("lowest_v").GetDouble(), 0.001);
        Assert.Equal(lossW, json.GetProperty("cable_loss_w").GetDouble(), 0.002 * lossW);
    }

    [Theory]
    [InlineData("--without source-1:load-1,load-1:source-2", "cut-off", 1)]
    [InlineData("--load-w 2200", "low-voltage", 3)]
    [InlineData("--source-v 48", "high-voltage", 3)]
    [InlineData("--load-w 1000000", "collapsed", 3)]
    [InlineData("--without source-1,source-2,source-3", "cut-off", 3)]
    public async Task A_load_that_cannot_be_supplied_is_a_result(string flags, string status, int count)
    {
        var run = await Cli.RunAsync(["study", "flow", "ring", "--json", .. flags.Split(' ')]);
        Assert.Equal((0, count), (run.Status, run.Json.GetProperty("unsupplied").GetArrayLength()));
        Assert.Equal(status, run.Json.GetProperty("nodes")[3].GetProperty("status").GetString());
    }

    [Fact]
    public void On_any_network_the_sources_give_what_loads_and_cables_take()
    {
        var (ring, random) = (ReferenceSite.Ring.Site().Spec, new Random(5));
        for (var trial = 0; trial < 300; trial++)
        {
            var count = random.Next(2, 14);
            NodeSpec[] nodes =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(i => i == 0 || random.Next(4) == 0 ? ring.Network!.Nodes[0] : new NodeSpec($"n{i}", [])),
            ];
            Segment[] segments =
            [
                .. Enumerable
                    .Range(1, count - 1)
                    .Concat(Enumerable.Range(0, random.Next(4)).Select(_ => random.Next(1, count)))
                    .Select(to => new Segment(random.Next(to), to, Math.Pow(10, -3 * random.NextDouble()))),
            ];
            var asked = new FlowCase(
                nodes
                    .Index()
                    .Where(node => node.Item.Source is not null)
                    .ToDictionary(node => node.Index, _ => 23 + 3 * random.NextDouble()),
                nodes
                    .Index()
                    .Where(node => node.Item.Source is null)
                    .ToDictionary(node => node.Index, _ => Math.Pow(10, 4 * random.NextDouble())),
                [],
                [random.Next(segments.Length)]
            );

            var flow = PowerFlow.Solve(ring with { Network = new(nodes, segments, 5) }, asked);
            Assert.Equal(flow.CableLossW, flow.Nodes.Sum(node => node.VoltageV * node.CurrentA), 0.01);
            Assert.All(asked.LoadW.Where(load => flow.Nodes[load.Key].Status == NodeStatus.Supplied), load =>
                Assert.Equal(-load.Value, flow.Nodes[load.Key].VoltageV * flow.Nodes[load.Key].CurrentA, 0.01)
            );
        }
    }
}
