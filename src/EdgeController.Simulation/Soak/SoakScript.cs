using EdgeController.Simulation.Scenarios;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Simulation.Soak;

/// <summary>One row of a timeline, or one expectation, without its time.</summary>
internal sealed record ScriptRow(double AtS, string Text);

/// <summary>A scenario file in parts that can be cut and moved.</summary>
/// <param name="SiteName">A reference name, or a whole path.</param>
/// <param name="Overrides">Entries of the <c>override</c> section.</param>
internal sealed record SoakScript(string Title, string SiteName, int Seed, TimeSpan Duration, IReadOnlyList<string> Overrides)
{
    public IReadOnlyList<ScriptRow> Timeline { get; init; } = [];

    public IReadOnlyList<ScriptRow> Expectations { get; init; } = [];

    public TextFile ToFile(string name)
    {
        string[] lines =
        [
            "version: 1",
            $"name: {YamlEdit.Quote(Title)}",
            $"site: {YamlEdit.Quote(SiteName)}",
            $"seed: {Seed}",
            $"duration: {Durations.Format(Duration)}",
            "plant: {errors: typical}",
            "override:",
            .. Overrides.Select(entry => $"  {entry}"),
            "timeline:",
            .. Timeline.OrderBy(row => row.AtS).Select(row => $"  - {{at: {row.AtS:0.0#}s, {row.Text}}}"),
            "expect:",
            .. Expectations.Select(row => $"  - {{after: {row.AtS:0.0#}s, {row.Text}}}"),
        ];
        return new TextFile(name, string.Join('\n', lines) + '\n');
    }

    /// <exception cref="InputException">The site has errors.</exception>
    public Scenario ToScenario(string name)
    {
        var findings = new Findings();
        var scenario = Scenario.Read(ToFile(name), findings);
        findings.ThrowOnError();
        return scenario!;
    }
}
