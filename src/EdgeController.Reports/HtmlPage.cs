using static System.Net.WebUtility;

namespace EdgeController.Reports;

/// <summary>One page that loads nothing and runs nothing.</summary>
public static class HtmlPage
{
    // A longer one would bury the figures, so it comes after them.
    private const int LongTableRows = 40;

    private const string Style = """
        body { font: 15px/1.45 system-ui, sans-serif; color: #1b1f24; max-width: 50rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
        h1 { margin-bottom: 0 } h2 { font-size: 1.1rem; margin: 1.6rem 0 .3rem; break-after: avoid } ul { margin: .3rem 0 }
        table { border-collapse: collapse; width: 100%; overflow-wrap: normal } th, td { text-align: left; padding: .2rem .5rem; border-bottom: 1px solid #d0d7de }
        .numbers { font-size: .8rem } .numbers td, .numbers thead th + th { text-align: right; font-variant-numeric: tabular-nums } .wide { overflow-x: auto }
        .figure { text-align: right; font-variant-numeric: tabular-nums }
        .verdict { padding: .7rem 1rem; border: 2px solid; border-radius: 6px; font-weight: 600 }
        .Passed { color: #116329 } .Failed { color: #b3261e } .NotRun, .NotApplicable, .quiet { color: #57606a } .simulated { color: #7a4b00 }
        figure { margin: 1rem 0; break-inside: avoid } figcaption { font-weight: 600 } svg text { font-size: 12px; fill: #424a53 } .grid { stroke: #d8dee4 }
        .legend { margin: 0; font-size: .85rem } .legend span { margin-right: 1rem; white-space: nowrap }
        pre { background: #f6f8fa; padding: .7rem; font-size: .75rem; white-space: pre-wrap }
        .sign { break-inside: avoid } .sign td { height: 3rem; vertical-align: bottom; color: #57606a; border-color: #1b1f24 }
        """;

    public static string Of(Report report) =>
        Of(
            report.Title,
            string.Join(
                '\n',
                [
                    .. report.Findings.Select(finding => $"<p>{HtmlEncode(finding)}</p>"),
                    .. report.Tables.Where(table => table.Rows.Count <= LongTableRows).Select(Of),
                    .. report.Figures.Select(figure => figure.Html()),
                    .. report.Tables.Where(table => table.Rows.Count > LongTableRows).Select(Of),
                ]
            )
                + (
                    report.Listing is var (title, lines)
                        ? $"<h2>{HtmlEncode(title)}</h2><pre>{HtmlEncode(string.Join('\n', lines))}</pre>"
                        : ""
                )
        );

    /// <param name="bodyHtml">With users' text already encoded.</param>
    public static string Of(string title, string bodyHtml) =>
        $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{HtmlEncode(title)}</title><style>{Style}</style></head><body>
            <h1>{HtmlEncode(title)}</h1>
            {bodyHtml}
            </body></html>
            """;

    private static string Of(ReportTable table)
    {
        string Row(IEnumerable<string> cells, string tag) =>
            $"<tr>{string.Concat(cells.Select((cell, column) => $"<{tag}{(column < table.TextColumns ? "" : " class=\"figure\"")}>{HtmlEncode(cell)}</{tag}>"))}</tr>";
        return $"""
            <h2>{HtmlEncode(table.Title)}</h2>
            <div class="wide"><table><thead>{Row(table.Headings, "th")}</thead><tbody>{string.Concat(
                table.Rows.Select(row => Row(row, "td"))
            )}</tbody></table></div>
            """;
    }
}
