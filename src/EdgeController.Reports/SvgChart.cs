using static System.Net.WebUtility;

namespace EdgeController.Reports;

/// <summary>Draws a line chart.</summary>
public static class SvgChart
{
    private const int Width = 720,
        Height = 260,
        Left = 56,
        Right = 16,
        Top = 12,
        Bottom = 44;
    private const int MostPoints = 400;

    private static readonly int[] RoundSteps = [1, 2, 5, 10];

    // Okabe and Ito's colours, with dashes for paper.
    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000"];
    private static readonly string[] Dashes = ["none", "8 4", "2 3", "10 3 2 3"];

    public static string Of(Chart chart)
    {
        var all = chart.Curves.SelectMany(curve => curve.Points).ToList();
        if (all.Count == 0)
            return "";
        var (xTicks, yTicks) = (Ticks(all.Select(point => point.X)), Ticks(all.Select(point => point.Y)));
        double X(double x) => double.Lerp(Left, Width - Right, (x - xTicks[0]) / (xTicks[^1] - xTicks[0]));
        double Y(double y) => double.Lerp(Height - Bottom, Top, (y - yTicks[0]) / (yTicks[^1] - yTicks[0]));

        List<string> parts =
        [
            .. yTicks.Select(y =>
                $"""<path class="grid" d="M{Left} {Y(y):0.#}H{Width - Right}"/><text x="{Left - 6}" y="{Y(y) + 4:0.#}" text-anchor="end">{y:0.###}</text>"""
            ),
            .. xTicks.Select(x => $"""<text x="{X(x):0.#}" y="{Height - Bottom + 18}" text-anchor="middle">{x:0.###}</text>"""),
            $"""<text x="{(Left + Width) / 2}" y="{Height - 6}" text-anchor="middle">{HtmlEncode(chart.XLabel)}</text>""",
            $"""<text transform="translate(12 {(Height - Bottom) / 2}) rotate(-90)" text-anchor="middle">{HtmlEncode(chart.YLabel)}</text>""",
            .. chart.Curves.Select(
                (curve, i) =>
                    $"""<polyline {Stroke(i)} points="{string.Join(' ', Thin(curve.Points).Select(point => $"{X(point.X):0.#},{Y(point.Y):0.#}"))}"/>"""
            ),
        ];
        var legend = chart.Curves.Select(
            (curve, i) => $"""<span><svg width="30" height="8"><path {Stroke(i)} d="M0 4H30"/></svg> {HtmlEncode(curve.Name)}</span>"""
        );
        return Figure.Frame(chart.Title, Width, Height, string.Concat(parts), string.Join(' ', legend));
    }

    private static string Stroke(int curve) =>
        $"""fill="none" stroke-width="2" stroke="{Colours[curve % Colours.Length]}" stroke-dasharray="{Dashes[curve % Dashes.Length]}" """;

    /// <summary>Keeps the extremes of each stretch, so that no spike is lost.</summary>
    private static IEnumerable<(double X, double Y)> Thin(IReadOnlyList<(double X, double Y)> points) =>
        points
            .Chunk(2 * points.Count / MostPoints + 1)
            .SelectMany(stretch => new[] { stretch.MinBy(point => point.Y), stretch.MaxBy(point => point.Y) }.Distinct().Order());

    private static double[] Ticks(IEnumerable<double> values)
    {
        var (least, most) = (values.Min(), values.Max());
        var rough = (most > least ? Math.Max(most - least, 0.01) : 0.5) / 6;
        var step = RoundSteps.Select(digit => digit * double.Exp10(Math.Floor(Math.Log10(rough)))).First(candidate => candidate >= rough);
        var (first, last) = ((int)Math.Floor(least / step + 1e-6), (int)Math.Ceiling(most / step - 1e-6));
        return [.. Enumerable.Range(first, Math.Max(1, last - first) + 1).Select(i => i * step)];
    }
}
