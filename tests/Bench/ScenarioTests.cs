using System.Xml.Linq;
using EdgeController.Simulation.Faults;
using EdgeController.Simulation.Scenarios;
using EdgeController.Simulation.VirtualTime;
using EdgeController.Text;

namespace EdgeController.Tests.Bench;

public sealed class ScenarioTests : IDisposable
{
    private const string Head = "version: 1\nsite: house\nduration: 30s\ntimeline:\n  - {at: 0s, load_w: 1000}\n";

    private static readonly string Library = Path.Combine(Repository.Root, "hil", "scenarios");

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Files =>
        [.. Directory.GetFiles(Library, "*.yaml", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(Library, path))];

    public static Scenario FromLibrary(string file) => Scenario.Read(TextFile.Read(Path.Combine(Library, file), 1), new Findings())!;

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Files))]
    public void The_library_passes(string file) => Assert.Empty(VirtualRun.Of(FromLibrary(file), isTraced: false).Failures);

    [Fact]
    public void The_library_has_every_kind_of_fault() =>
        Assert.Empty(
            Enum.GetValues<FaultKind>()
                .Except(
                    Files
                        .SelectMany(row => FromLibrary(row.Data).Timeline)
                        .Select(happening => happening.Begins)
                        .OfType<Fault>()
                        .Select(fault => fault.Kind)
                )
        );

    [Theory]
    [InlineData("{always: load_w < 999, from: 5s}", 5, "load_w is 1000")]
    [InlineData("{never: state is running, from: 7s, until: 9s}", 7, "state is running")]
    [InlineData("{after: 3s, within: 5s, then: battery.mode is not voltage}", 8, "battery.mode is voltage")]
    [InlineData("{after: 10s, within: 2s, then: log has Running}", 12, "the log ends with")]
    [InlineData("{at_end: bus_v in 0..1}", 30, "bus_v is 37")]
    public async Task A_broken_expectation_gives_its_time_its_line_a_trace_a_chart_and_junit(string expectation, double atS, string found)
    {
        var path = _scratch.Write("bad.yaml", $"{Head}name: a <b> & c\nexpect:\n  - {expectation}\n");
        var run = await Cli.RunAsync(
            "hil",
            "run",
            path,
            Path.Combine(Library, "ring"),
            "--out",
            _scratch["out"],
            "--junit",
            _scratch["junit.xml"],
            "--json"
        );
        var failure = run.Json.GetProperty("scenarios")[0].GetProperty("failures")[0];
        Assert.Equal(
            (1, 6, 1, 8),
            (
                run.Status,
                run.Json.GetProperty("passed").GetInt32(),
                run.Json.GetProperty("failed").GetInt32(),
                failure.GetProperty("line").GetInt32()
            )
        );
        Assert.Equal(atS, failure.GetProperty("at_s").GetDouble(), 0.11);
        Assert.StartsWith(found, failure.GetProperty("found").GetString(), StringComparison.Ordinal);

        Assert.Equal(
            "a <b> & c",
            Assert.Single(XDocument.Load(_scratch["junit.xml"]).Descendants("failure")).Parent!.Attribute("name")!.Value
        );
        var rows = File.ReadAllLines(_scratch["out/bad.csv"]);
        Assert.StartsWith("time_s,state,bus_v", rows[0], StringComparison.Ordinal);
        Assert.True(rows.Length > 10 * atS);
        Assert.Matches("(?s)a &lt;b&gt; &amp; c.*<polyline", File.ReadAllText(_scratch["out/bad.html"]));
    }

    [Theory]
    [InlineData("  - {at: 5s, fault: tripp, on: battery}", "trip")]
    [InlineData("  - {at: 5s, fault: trip, on: batery}", "battery")]
    [InlineData("  - {at: 5s, fault: trip}", "'on' is missing")]
    [InlineData("  - {at: 5s, fault: weld}", "nothing that 'weld' could strike")]
    [InlineData("  - {at: 5s, fault: delay, on: pv}", "'by' is missing")]
    [InlineData("  - {at: 50s, load_w: 1}", "after the scenario's end")]
    [InlineData("expect: [{always: bus_vv > 1}]", "bus_v")]
    [InlineData("expect: [{always: state is runing}]", "running")]
    [InlineData("expect: [{always: bus_v is high}]", "is a number")]
    [InlineData("expect: [{always: bus_v}]", "is no condition")]
    [InlineData("expect: [{from: 1s}]", "exactly one of")]
    [InlineData("expect: [{after: 29s, within: 5s, then: bus_v > 1}]", "ends after the scenario")]
    [InlineData("override: {control: {perod: 1s}}", "period")]
    [InlineData(
        "override: {x: [&a [1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1], &b [*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a], &c [*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b], &d [*c,*c,*c,*c,*c,*c,*c,*c,*c,*c], [*d,*d,*d,*d,*d,*d,*d,*d]]}",
        "too large"
    )]
    public async Task A_mistake_is_one_error_with_its_remedy(string line, string words)
    {
        var run = await Cli.RunAsync("hil", "run", _scratch.Write("x.yaml", $"{Head}{line}\n"), "--json");
        Assert.Equal((2, 1), (run.Status, run.Json.GetProperty("errors").GetArrayLength()));
        Assert.Contains(words, run.Error, StringComparison.Ordinal);
        Assert.InRange(run.Json.GetProperty("errors")[0].GetProperty("line").GetInt32(), 2, 6);
    }
}
