using static System.Net.WebUtility;

namespace EdgeController.Commissioning.Report;

/// <summary>The record as one page that loads nothing and runs nothing.</summary>
public static class HtmlReport
{
    private const string Style = """
        body { font: 15px/1.45 system-ui, sans-serif; color: #1b1f24; max-width: 50rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
        h1 { margin-bottom: 0 } h2 { font-size: 1.1rem; margin: 1.6rem 0 .3rem; break-after: avoid } ul { margin: .3rem 0 }
        table { border-collapse: collapse; width: 100%; overflow-wrap: normal } th, td { text-align: left; padding: .2rem .5rem; border-bottom: 1px solid #d0d7de }
        .numbers { font-size: .8rem } .numbers td, .numbers thead th + th { text-align: right; font-variant-numeric: tabular-nums } .wide { overflow-x: auto }
        .verdict { padding: .7rem 1rem; border: 2px solid; border-radius: 6px; font-weight: 600 }
        .Passed { color: #116329 } .Failed { color: #b3261e } .NotRun, .NotApplicable, .quiet { color: #57606a } .simulated { color: #7a4b00 }
        figure { margin: 1rem 0; break-inside: avoid } figcaption { font-weight: 600 } svg text { font-size: 12px; fill: #424a53 } .grid { stroke: #d8dee4 }
        .legend { margin: 0; font-size: .85rem } .legend span { margin-right: 1rem; white-space: nowrap }
        pre { background: #f6f8fa; padding: .7rem; font-size: .75rem; white-space: pre-wrap }
        .sign { break-inside: avoid } .sign td { height: 3rem; vertical-align: bottom; color: #57606a; border-color: #1b1f24 }
        """;

    public static string Of(CommissioningRecord record) => $"""
        <!doctype html>
        <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>Commissioning of {HtmlEncode(record.SiteName)}</title><style>{Style}</style></head><body>
        <h1>Commissioning of {HtmlEncode(record.SiteName)}</h1>
        <p class="quiet">Begun {record.BeganAt:yyyy-MM-dd HH:mm zzz}; {record.Duration.TotalMinutes:0} minutes; EdgeController {typeof(HtmlReport).Assembly.GetName().Version?.ToString(3)}</p>
        {(record.IsSimulated ? """<p class="verdict simulated">A rehearsal in the simulator. Every figure is synthetic, and none says anything of real equipment.</p>""" : "")}
        <p class="verdict {(record.Passed ? "Passed" : "Failed")}">{HtmlEncode(char.ToUpperInvariant(record.Verdict[0]) + record.Verdict[1..])}</p>
        <table><thead><tr><th>Step</th><th>Result</th><th>Remark</th></tr></thead><tbody>
        {string.Join('\n', record.Steps.Select(Row))}
        </tbody></table>
        {string.Join('\n', record.Steps.Where(step => step.Findings.Count > 0).Select(Details))}
        {Efficiencies(record)}
        <div class="sign"><h2>Sign-off</h2>
        <p>These tests do not cover the hard-wired safety circuit, insulation, earthing or the fuses.</p>
        <table><tr><td>Name</td><td>Company</td></tr><tr><td>Date</td><td>Signature</td></tr></table></div>
        </body></html>
        """;

    private static string Row(StepRecord step)
    {
        var result = step.Outcome switch { Outcome.NotApplicable => "Not tested", Outcome.NotRun => "Not run", var outcome => outcome.ToString() };
        return $"""<tr><td>{step.Title}</td><td class="{step.Outcome}"><b>{result.Replace(" ", "&nbsp;", StringComparison.Ordinal)}</b></td><td>{HtmlEncode(step.Remark)}</td></tr>""";
    }

    private static string Details(StepRecord step) =>
        $"<h2>{step.Title}</h2><ul>{string.Concat(step.Findings.Select(finding => $"<li>{HtmlEncode(finding)}</li>"))}</ul>{string.Concat(step.Charts.Select(SvgChart.Of))}";

    private static string Efficiencies(CommissioningRecord record)
    {
        var rows = record.Efficiencies.GroupBy(point => (point.Device, point.IsSource)).Select(row =>
            $"<tr><th>{HtmlEncode(row.Key.Device)}, {(row.Key.IsSource ? "source" : "sink")}</th>{string.Concat(row.Select(point => $"<td>{point.EfficiencyPercent?.ToString("0.00", null) ?? "&ndash;"}</td>"))}</tr>");
        return record.Efficiencies.Count == 0 ? "" : $"""
            <h2>Measured efficiency, %</h2>
            <p>Measured with the site's own instruments. A dash is unmeasured: the battery or the site could not reach that load.</p>
            <div class="wide"><table class="numbers"><thead><tr><th>Load, %</th>{string.Concat(record.Efficiencies.Select(point => point.LoadPercent).Distinct().Select(load => $"<th>{load}</th>"))}</tr></thead>
            <tbody>{string.Concat(rows)}</tbody></table></div>
            <p>For the site file, in place of each device's <code>loss</code> or <code>efficiency</code>:</p>
            <pre>{HtmlEncode(string.Join('\n', record.SiteFileLines))}</pre>
            """;
    }
}
