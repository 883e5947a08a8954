using static System.Net.WebUtility;

namespace EdgeController.Reports;

/// <summary>A value over two settings, in bands from light for the least to dark for the most. The least is ringed.</summary>
public sealed record HeatMap(string Title, string XLabel, string YLabel, IReadOnlyList<(int X, int Y, double Value)> Cells) : Figure
{
    private const int Width = 720,
        Height = 320,
        Left = 56,
        Bottom = 44;

    private static readonly string[] Fills = ["#f7fbff", "#deebf7", "#c6dbef", "#9ecae1", "#6baed6", "#4292c6", "#2171b5", "#08519c"];

    internal override string Html()
    {
        var (firstX, firstY, best) = (Cells.Min(cell => cell.X), Cells.Min(cell => cell.Y), Cells.MinBy(cell => cell.Value));
        var (cellWidth, cellHeight) = (
            (Width - Left - 8.0) / (Cells.Max(cell => cell.X) - firstX + 1),
            (Height - Bottom - 4.0) / (Cells.Max(cell => cell.Y) - firstY + 1)
        );
        double X(double x) => Left + (x - firstX) * cellWidth;
        double Y(double y) => Height - Bottom - (y - firstY + 1) * cellHeight;

        // Narrow bands near the least, where the choice is made.
        var spread = Cells.Max(cell => cell.Value) - best.Value;
        double[] tops = [.. Fills.Select((_, band) => best.Value + spread * Math.Pow((band + 1.0) / Fills.Length, 2))];
        string FillOf(double value) => Fills[Math.Min(Fills.Length - 1, tops.Count(top => top < value))];
        string[] parts =
        [
            .. Cells.Select(cell =>
                $"""<rect x="{X(cell.X):0.#}" y="{Y(cell.Y):0.#}" width="{cellWidth + 0.5:0.#}" height="{cellHeight + 0.5:0.#}" fill="{FillOf(cell.Value)}"/>"""
            ),
            $"""<circle cx="{X(best.X + 0.5):0.#}" cy="{Y(best.Y - 0.5):0.#}" r="6" fill="none" stroke="#b3261e" stroke-width="2"/>""",
            .. Cells
                .Select(cell => cell.X)
                .Distinct()
                .Where(x => x % 5 == 0)
                .Select(x => $"""<text x="{X(x + 0.5):0.#}" y="{Height - Bottom + 18}" text-anchor="middle">{x}</text>"""),
            .. Cells
                .Select(cell => cell.Y)
                .Distinct()
                .Where(y => y % 5 == 0 || y == firstY)
                .Select(y => $"""<text x="{Left - 6}" y="{Y(y - 0.5) + 4:0.#}" text-anchor="end">{y}</text>"""),
            $"""<text x="{(Left + Width) / 2}" y="{Height - 6}" text-anchor="middle">{HtmlEncode(XLabel)}</text>""",
            $"""<text transform="translate(12 {(Height - Bottom) / 2}) rotate(-90)" text-anchor="middle">{HtmlEncode(YLabel)}</text>""",
        ];
        var legend = tops.Zip(Fills, (top, fill) =>
            $"""<span><svg width="14" height="10"><rect width="14" height="10" fill="{fill}" stroke="#888"/></svg> to {top:0}</span>"""
        );
        return Frame(
            Title,
            Width,
            Height,
            string.Concat(parts),
            $"{string.Join(' ', legend)} <span>The ring marks the least, {best.Value:0.0}.</span>"
        );
    }
}
