using EdgeController.Reports;
using static System.Net.WebUtility;

namespace EdgeController.Commissioning;

/// <summary>The record as a page to print and sign.</summary>
public static class HtmlReport
{
    public static string Of(CommissioningRecord record) =>
        HtmlPage.Of(
            $"Commissioning of {record.SiteName}",
            $"""
            <p class="quiet">Begun {record.BeganAt:yyyy-MM-dd HH:mm zzz}; {record.Duration.TotalMinutes:0} minutes; EdgeController {typeof(HtmlReport).Assembly.GetName().Version?.ToString(
                3
            )}</p>
            {(
                record.IsSimulated
                    ? """<p class="verdict simulated">A rehearsal in the simulator. Every figure is synthetic, and none says anything of real equipment.</p>"""
                    : ""
            )}
            <p class="verdict {(record.Passed ? "Passed" : "Failed")}">{HtmlEncode(
                char.ToUpperInvariant(record.Verdict[0]) + record.Verdict[1..]
            )}</p>
            <table><thead><tr><th>Step</th><th>Result</th><th>Remark</th></tr></thead><tbody>
            {string.Join('\n', record.Steps.Select(Row))}
            </tbody></table>
            {string.Join('\n', record.Steps.Where(step => step.Findings.Count > 0).Select(Details))}
            {Efficiencies(record)}
            <div class="sign"><h2>Sign-off</h2>
            <p>These tests do not cover the hard-wired safety circuit, insulation, earthing or the fuses.</p>
            <table><tr><td>Name</td><td>Company</td></tr><tr><td>Date</td><td>Signature</td></tr></table></div>
            """
        );

    private static string Row(StepRecord step)
    {
        var result = step.Outcome switch
        {
            Outcome.NotApplicable => "Not tested",
            Outcome.NotRun => "Not run",
            var outcome => outcome.ToString(),
        };
        return $"""<tr><td>{step.Title}</td><td class="{step.Outcome}"><b>{result.Replace(" ", "&nbsp;", StringComparison.Ordinal)}</b></td><td>{HtmlEncode(step.Remark)}</td></tr>""";
    }

    private static string Details(StepRecord step) =>
        $"<h2>{step.Title}</h2><ul>{string.Concat(step.Findings.Select(finding => $"<li>{HtmlEncode(finding)}</li>"))}</ul>{string.Concat(step.Charts.Select(SvgChart.Of))}";

    private static string Efficiencies(CommissioningRecord record)
    {
        var rows = record
            .Efficiencies.GroupBy(point => (point.Device, point.IsSource))
            .Select(row =>
                $"<tr><th>{HtmlEncode(row.Key.Device)}, {(row.Key.IsSource ? "source" : "sink")}</th>{string.Concat(row.Select(point => $"<td>{point.EfficiencyPercent?.ToString("0.00", null) ?? "&ndash;"}</td>"))}</tr>"
            );
        return record.Efficiencies.Count == 0
            ? ""
            : $"""
                <h2>Measured efficiency, %</h2>
                <p>Measured with the site's own instruments. A dash is unmeasured: the battery or the site could not reach that load.</p>
                <div class="wide"><table class="numbers"><thead><tr><th>Load, %</th>{string.Concat(
                    record.Efficiencies.Select(point => point.LoadPercent).Distinct().Select(load => $"<th>{load}</th>")
                )}</tr></thead>
                <tbody>{string.Concat(rows)}</tbody></table></div>
                <p>For the site file, in place of each device's <code>loss</code> or <code>efficiency</code>:</p>
                <pre>{HtmlEncode(string.Join('\n', record.SiteFileLines))}</pre>
                """;
    }
}
