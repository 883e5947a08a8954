namespace EdgeController.Reports;

/// <summary>A report as lines, without its charts.</summary>
public static class PlainText
{
    public static IEnumerable<string> Of(Report report) =>
        [
            report.Title,
            "",
            .. report.Findings,
            .. report.Tables.SelectMany(Of),
            .. report.Listing is var (title, lines) ? lines.Prepend($"# {title}").Prepend("") : [],
        ];

    private static IEnumerable<string> Of(ReportTable table)
    {
        IReadOnlyList<string>[] rows = [table.Headings, .. table.Rows];
        int[] widths = [.. table.Headings.Select((_, column) => rows.Max(row => row[column].Length))];
        string Pad(string cell, int column) => column < table.TextColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
        return ["", table.Title, .. rows.Select(row => $"  {string.Join("  ", row.Select(Pad))}".TrimEnd())];
    }
}
