using EdgeController.Reports;
using EdgeController.Text.Yaml;

namespace EdgeController.Commissioning;

public enum Outcome
{
    Passed,
    Failed,

    /// <summary>The site has nothing that this step could test, or nothing to test it with.</summary>
    NotApplicable,
    NotRun,
}

/// <param name="Remark">The cause of a failure, or why the step was not made.</param>
public sealed record StepRecord(
    string Name,
    string Title,
    Outcome Outcome,
    string? Remark,
    IReadOnlyList<string> Findings,
    IReadOnlyList<Chart> Charts
);

/// <param name="IsSource">The direction in which it feeds the bus; for a module, discharging.</param>
/// <param name="EfficiencyPercent">Null where the battery or the site could not reach that load.</param>
public sealed record MeasuredEfficiency(string Device, bool IsSource, int LoadPercent, double? EfficiencyPercent);

public sealed record CommissioningRecord(
    string SiteName,
    DateTimeOffset BeganAt,
    TimeSpan Duration,
    bool IsSimulated,
    IReadOnlyList<StepRecord> Steps,
    IReadOnlyList<MeasuredEfficiency> Efficiencies
)
{
    public bool Passed => Steps.All(step => step.Outcome is Outcome.Passed or Outcome.NotApplicable);

    public string Verdict =>
        Steps.FirstOrDefault(step => step.Outcome is Outcome.Failed or Outcome.NotRun) switch
        {
            null => "passed",
            { Outcome: Outcome.Failed } step => $"failed at {step.Name}: {step.Remark}",
            var step => $"incomplete from {step.Name} on: {step.Remark}",
        };

    /// <summary>For each device with enough points, its name and the key <c>efficiency</c>, indented as under <c>devices</c>.</summary>
    public IEnumerable<string> SiteFileLines =>
        Efficiencies
            .Where(point => point.EfficiencyPercent is not null)
            .GroupBy(point => point.Device)
            .Select(device =>
                (
                    device.Key,
                    Tables: device.GroupBy(point => point.IsSource).Where(table => table.Count() > 1).OrderBy(table => !table.Key).ToList()
                )
            )
            .Where(device => device.Tables is [{ Key: true }, ..])
            .SelectMany(device =>
                device
                    .Tables.Select(table =>
                        $"      {(table.Key ? "source" : "sink")}: {{{string.Join(", ", table.Select(point => $"{point.LoadPercent}: {point.EfficiencyPercent:0.##}"))}}}"
                    )
                    .Prepend("    efficiency:")
                    .Prepend($"  {YamlEdit.Key(device.Key)}:")
            );
}
