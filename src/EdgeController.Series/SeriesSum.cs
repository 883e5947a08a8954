using System.Runtime.InteropServices;
using NodaTime;

namespace EdgeController.Series;

/// <summary>Adds series whose steps and spans may differ.</summary>
internal static class SeriesSum
{
    /// <summary>
    /// The first plus a multiple of the second, from one time to another. Each counts as zero outside its own span.
    /// The steps are the longer of the two, since a finer series less a coarser one would swing where the truth does not.
    /// </summary>
    /// <param name="first">Is used up: the result may take its memory.</param>
    public static PowerSeries Of(PowerSeries first, PowerSeries second, double factor, Instant from, Instant until)
    {
        var grid = second.Step > first.Step ? second : first;
        var start = grid.Start + grid.Step * Math.Floor((from - grid.Start) / grid.Step);
        var count = (int)Math.Ceiling((until - start) / grid.Step);
        var fitsFirst = ReferenceEquals(grid, first) && start >= first.Start && until <= first.End;
        var sum = fitsFirst ? first.Between(from, until) : new PowerSeries(start, grid.Step, new double[count]);
        if (!fitsFirst)
            AddTo(sum, first, 1);
        AddTo(sum, second, factor);
        return sum;
    }

    private static void AddTo(PowerSeries sum, PowerSeries term, double factor)
    {
        var into = MemoryMarshal.AsMemory(sum.Watts).Span;
        var watts = term.Watts.Span;
        var stepS = (long)sum.Step.TotalSeconds;
        var termStepS = (long)term.Step.TotalSeconds;
        var lengthS = termStepS * watts.Length;
        var fromS = (long)(sum.Start - term.Start).TotalSeconds;
        for (var i = 0; i < into.Length; i++, fromS += stepS)
        {
            for (var atS = Math.Max(0, fromS); atS < Math.Min(lengthS, fromS + stepS);)
            {
                var index = atS / termStepS;
                var endS = Math.Min(fromS + stepS, (index + 1) * termStepS);
                into[i] += factor * watts[(int)index] * ((double)(endS - atS) / stepS);
                atS = endS;
            }
        }
    }
}
