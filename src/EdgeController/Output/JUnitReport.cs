using System.Xml.Linq;
using EdgeController.Simulation.Scenarios;
using EdgeController.Text;

namespace EdgeController.Output;

internal static class JUnitReport
{
    public static XDocument Of(IReadOnlyList<ScenarioResult> results) =>
        new(
            new XElement(
                "testsuites",
                new XElement(
                    "testsuite",
                    new XAttribute("name", "hil"),
                    new XAttribute("tests", results.Count),
                    new XAttribute("failures", results.Count(result => result.HasFailed)),
                    new XAttribute("skipped", results.Count(result => result is { HasFailed: false, SkippedBecause: not null })),
                    results.Select(CaseOf)
                )
            )
        );

    private static XElement CaseOf(ScenarioResult result) =>
        new(
            "testcase",
            Text("name", result.Scenario.Name),
            Text("classname", result.Scenario.Site.Name),
            Text("file", result.Scenario.File.Name),
            new XAttribute("time", Math.Round(result.Simulated.TotalSeconds, 1)),
            result switch
            {
                { Failures: [var first, ..] } => new XElement(
                    "failure",
                    Text("message", first.ToString()),
                    string.Join('\n', result.Failures.Select(failure => UserText.Printable(failure.ToString())))
                ),
                { SkippedBecause: { } reason } => new XElement("skipped", Text("message", reason)),
                _ => null,
            }
        );

    private static XAttribute Text(string name, string value) => new(name, UserText.Printable(value));
}
