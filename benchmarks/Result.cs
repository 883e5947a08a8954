using System.Diagnostics;

namespace EdgeController.Benchmarks;

/// <summary>A figure and its target. One without bounds is a peer's, or is for information.</summary>
internal sealed record Result(string Name, double Value, double? Least = null, double? Most = null)
{
    public bool IsMet => !(Value < Least || Value > Most || double.IsNaN(Value));

    public static double MedianS(int runs, Action work) =>
        Median(
            Enumerable
                .Range(0, runs)
                .Select(_ =>
                {
                    var start = Stopwatch.GetTimestamp();
                    work();
                    return Stopwatch.GetElapsedTime(start).TotalSeconds;
                })
        );

    public static double Median(IEnumerable<double> values) => values.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : 0;

    public override string ToString() =>
        $"{Name,-64}{Value,12:0.###}{(Least is null ? "" : $"   at least {Least}")}{(Most is null ? "" : $"   at most {Most}")}{(IsMet ? "" : "   MISSED")}";
}
