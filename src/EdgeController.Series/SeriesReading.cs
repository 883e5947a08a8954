using EdgeController.Text;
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

    /// <summary>False if the stamps were taken as UTC for want of a zone.</summary>
    internal bool KnowsZone { get; init; } = true;

    /// <summary>Of a column of prices, where the file states it.</summary>
    internal PriceUnit? PriceUnit { get; init; }

    /// <summary>Signs that the result is not what the user meant.</summary>
    internal IReadOnlyList<Diagnostic> Warnings { get; init; } = [];

    public double? MeasuredKwh => Unit is null ? null : MeasuredSum * Series.Step.TotalHours / 1000;

    public double Mean => MeasuredSum / (Series.Watts.Length - FilledSteps);
}
