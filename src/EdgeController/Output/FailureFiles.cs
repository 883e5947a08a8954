using EdgeController.Reports;
using EdgeController.Simulation.Scenarios;

namespace EdgeController.Output;

/// <summary>The trace and the chart of each failed scenario, in one folder.</summary>
internal sealed class FailureFiles(string folder)
{
    private readonly HashSet<string> _stems = [];

    /// <param name="withScenario">Also the scenario itself, for one that has no file yet.</param>
    public string[] Write(ScenarioResult result, bool withScenario)
    {
        var name = Path.GetFileNameWithoutExtension(result.Scenario.File.Name);
        var stem = Path.Combine(
            folder,
            Enumerable.Range(1, int.MaxValue).Select(count => count == 1 ? name : $"{name}-{count}").First(_stems.Add)
        );
        try
        {
            Directory.CreateDirectory(folder);
            File.WriteAllLines(stem + ".csv", result.Trace!.CsvLines);
            File.WriteAllText(stem + ".html", HtmlPage.Of(result.Trace.ReportOf(result)));
            if (withScenario)
                File.WriteAllText(stem + ".yaml", result.Scenario.File.Content);
            return withScenario ? [stem + ".yaml", stem + ".csv", stem + ".html"] : [stem + ".csv", stem + ".html"];
        }
        catch (Exception e) when (e is UnauthorizedAccessException or ArgumentException)
        {
            throw new IOException($"Nothing can be written in '{folder}'. Name another folder with --out");
        }
    }
}
