namespace EdgeController.Reports;

/// <summary>A study's result, for a terminal or a page.</summary>
/// <param name="Findings">A few sentences that come first.</param>
public sealed record Report(string Title, IReadOnlyList<string> Findings, IReadOnlyList<ReportTable> Tables, IReadOnlyList<Figure> Figures)
{
    /// <summary>Lines to copy, which come last.</summary>
    public (string Title, IReadOnlyList<string> Lines)? Listing { get; init; }
}

/// <param name="TextColumns">So many columns at the left hold words; the rest hold numbers.</param>
public sealed record ReportTable(
    string Title,
    IReadOnlyList<string> Headings,
    IReadOnlyList<IReadOnlyList<string>> Rows,
    int TextColumns = 1
);

public sealed record Chart(string Title, string XLabel, string YLabel, IReadOnlyList<Curve> Curves) : Figure
{
    internal override string Html() => SvgChart.Of(this);
}

public sealed record Curve(string Name, IReadOnlyList<(double X, double Y)> Points);
