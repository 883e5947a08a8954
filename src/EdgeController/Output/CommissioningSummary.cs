using System.Text.Json;
using EdgeController.Commissioning;
using EdgeController.Text.Yaml;

namespace EdgeController.Output;

/// <summary>What <c>commission</c> prints at the end, and its JSON record.</summary>
internal static class CommissioningSummary
{
    private const int FormatVersion = 1;

    public static void Print(Terminal terminal, CommissioningRecord record, ReportFiles? files) =>
        terminal.Result(
            json => Write(json, record),
            () =>
                [
                    $"{record.SiteName}: {record.Verdict}{(record.IsSimulated ? " (in the simulator)" : "")}.",
                    .. record.Efficiencies.Count == 0
                        ? []
                        : record.SiteFileLines.Prepend("Measured efficiencies, for the devices in the site file:"),
                    .. files is null ? [] : new[] { $"The record is in {files.HtmlPath} and {files.JsonPath}." },
                ]
        );

    public static void Write(Utf8JsonWriter json, CommissioningRecord record)
    {
        json.WriteNumber("version", FormatVersion);
        json.WriteString("site", record.SiteName);
        json.WriteString("began_at", record.BeganAt);
        json.WriteBoolean("simulated", record.IsSimulated);
        json.WriteBoolean("passed", record.Passed);
        json.WriteString("verdict", record.Verdict);
        json.WriteObjects("steps", record.Steps.Where(step => step.Outcome is Outcome.Passed or Outcome.Failed), step =>
        {
            json.WriteString("name", step.Name);
            json.WriteBoolean("passed", step.Outcome == Outcome.Passed);
            json.WriteString("cause", step.Remark);
            json.WriteStrings("findings", step.Findings);
        });
        json.WriteObjects("untested", record.Steps.Where(step => step.Outcome is Outcome.NotApplicable or Outcome.NotRun), step =>
        {
            json.WriteString("name", step.Name);
            json.WriteString("outcome", Field.Word(step.Outcome));
            json.WriteString("reason", step.Remark);
        });
        json.WriteObjects("efficiency", record.Efficiencies, point =>
        {
            json.WriteString("device", point.Device);
            json.WriteString("direction", point.IsSource ? "source" : "sink");
            json.WriteNumber("load_percent", point.LoadPercent);
            json.WriteRounded("efficiency_percent", point.EfficiencyPercent, 2);
        });
        json.WriteString("site_file_lines", string.Join('\n', record.SiteFileLines));
    }
}
