using NodaTime;

namespace EdgeController.Series;

/// <summary>One column of a file, and how it was understood.</summary>
/// <param name="Series">In watts; for a column without a unit, in its own numbers.</param>
/// <param name="Rows">Of the file, that were used.</param>
/// <param name="MeasuredSum">Of the series' values, leaving out those that fill gaps.</param>
/// <param name="Understanding">What was read from the file or assumed, with the flags that overrule it.</param>
public sealed record SeriesReading(
    PowerSeries Series,
    SeriesUnit? Unit,
    int Rows,
    int FilledSteps,
    double MeasuredSum,
    IReadOnlyList<string> Understanding,
    IReadOnlyList<string> Repairs
)
{
    public DateTimeZone Zone { get; init; } = DateTimeZone.Utc;

    /// <summary>The usual time between the file's own readings.</summary>
    public TimeSpan Resolution { get; init; }

    /// <summary>False for a typical year, which fits any.</summary>
    public bool HasYear { get; init; } = true;

    public double? MeasuredKwh => Unit is null ? null : MeasuredSum * Series.Step.TotalHours / 1000;

    public double Mean => MeasuredSum / (Series.Watts.Length - FilledSteps);
}
