using EdgeController.Series;
using EdgeController.Simulation.Demand;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Studies;

/// <summary>Load and sun on the same steps, the finer of the two. Negative values count as zero.</summary>
public sealed class StudyData
{
    public StudyData(DemandProfile demand)
    {
        (Start, Step) = (Instant.Max(demand.Load.Start, demand.Pv.Start), Duration.Min(demand.Load.Step, demand.Pv.Step).ToTimeSpan());
        var count = Math.Max(1, (int)((Instant.Min(demand.Load.End, demand.Pv.End) - Start).ToTimeSpan() / Step));
        double[] Sample(PowerSeries series)
        {
            var offset = (Start - series.Start).ToTimeSpan();
            var sampled = new double[count];
            for (var i = 0; i < count; i++)
                sampled[i] = Math.Max(0, series.At(offset + i * Step));
            return sampled;
        }

        (LoadW, PvW, Source, IsSynthetic) = (Sample(demand.Load), Sample(demand.Pv), demand.Source, demand.IsSynthetic);
        (LoadKwh, PvKwh) = (Kwh(LoadW.Sum()), Kwh(PvW.Sum()));
    }

    public string Source { get; }

    public bool IsSynthetic { get; }

    public double Days => (LoadW.Length * Step).TotalDays;

    public double LoadKwh { get; }

    public double PvKwh { get; }

    internal Instant Start { get; }

    internal TimeSpan Step { get; }

    internal double[] LoadW { get; }

    internal double[] PvW { get; }

    internal string Sentence =>
        $"Data: {Source}; {Days:0.#} days, with {LoadKwh:0} kWh of load and {PvKwh:0} kWh of PV.{(IsSynthetic ? " It is invented: give --data for your own." : "")}";

    /// <summary>The loads of several columns of one file together, with the first one's sun.</summary>
    /// <exception cref="InputException">They do not have the same steps.</exception>
    public static StudyData Sum(IReadOnlyList<StudyData> parts)
    {
        var first = parts[0];
        if (parts.Any(part => (part.Start, part.Step, part.LoadW.Length) != (first.Start, first.Step, first.LoadW.Length)))
        {
            throw new InputException(
                first.Source,
                0,
                "The columns do not cover the same steps",
                "Give them all as counters, or all as values of a step"
            );
        }

        PowerSeries Series(double[] watts) => new(first.Start, Duration.FromTimeSpan(first.Step), watts);
        return new(
            new DemandProfile(
                Series([.. first.LoadW.Select((_, i) => parts.Sum(part => part.LoadW[i]))]),
                Series(first.PvW),
                first.Source,
                first.IsSynthetic
            )
        );
    }

    internal Instant TimeOf(int step) => Start + Duration.FromTimeSpan(step * Step);

    /// <summary>Tariffs and plans know no shorter step.</summary>
    internal StudyData InQuarterHours()
    {
        var parts = (int)Math.Round(TimeSpan.FromMinutes(15) / Step);
        return parts <= 1 ? this : With(Start, parts * Step, watts => [.. watts.Chunk(parts).Select(chunk => chunk.Average())]);
    }

    /// <exception cref="InputException">Nothing would be left.</exception>
    internal (StudyData Before, StudyData After) Split(double days)
    {
        var steps = Math.Max(1, (int)Math.Round(TimeSpan.FromDays(days) / Step));
        return steps < LoadW.Length
            ? (With(Start, Step, watts => watts[..steps]), With(TimeOf(steps), Step, watts => watts[steps..]))
            : throw new InputException(Source, 0, $"The data has only {Days:0.#} days", "Learn from fewer");
    }

    /// <param name="summedW">Watts, added up over steps.</param>
    internal double Kwh(double summedW) => summedW * Step.TotalHours / 1000;

    private StudyData With(Instant start, TimeSpan step, Func<double[], double[]> change) =>
        new(
            new DemandProfile(
                new(start, Duration.FromTimeSpan(step), change(LoadW)),
                new(start, Duration.FromTimeSpan(step), change(PvW)),
                Source,
                IsSynthetic
            )
        );
}
