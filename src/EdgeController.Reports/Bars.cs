using static System.Net.WebUtility;

namespace EdgeController.Reports;

/// <summary>Stacked bars, a row for each case.</summary>
/// <param name="Rows">With a value for each of the parts.</param>
public sealed record Bars(string Title, IReadOnlyList<string> Parts, IReadOnlyList<(string Name, double[] Values)> Rows) : Figure
{
    private const int Width = 720,
        Left = 190,
        Right = 70,
        RowHeight = 28;

    // From dark to light, so that the parts differ in grey as well.
    private static readonly string[] Fills = ["#08306b", "#d55e00", "#56b4e9", "#f0e442", "#009e73", "#bbb"];

    internal override string Html()
    {
        var perUnit = (Width - Left - Right) / Math.Max(1e-9, Rows.Max(row => row.Values.Sum()));
        string Row((string Name, double[] Values) row, int index)
        {
            var y = index * RowHeight;
            var parts = row.Values.Select(
                (value, part) =>
                    $"""<rect x="{Left + perUnit * row.Values[..part].Sum():0.#}" y="{y + 4}" width="{perUnit * value:0.#}" height="20" fill="{Fills[part % Fills.Length]}" stroke="#fff"/>"""
            );
            return $"""<text x="{Left - 8}" y="{y + 18}" text-anchor="end">{HtmlEncode(row.Name)}</text>{string.Concat(parts)}<text x="{Left + perUnit * row.Values.Sum() + 6:0.#}" y="{y + 18}">{row.Values.Sum():0}</text>""";
        }

        var legend = Parts.Select(
            (part, i) =>
                $"""<span><svg width="14" height="10"><rect width="14" height="10" fill="{Fills[i % Fills.Length]}"/></svg> {HtmlEncode(part)}</span>"""
        );
        return Frame(Title, Width, Rows.Count * RowHeight, string.Concat(Rows.Select(Row)), string.Join(' ', legend));
    }
}
