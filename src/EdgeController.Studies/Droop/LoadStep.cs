using System.Globalization;
using EdgeController.Text;

namespace EdgeController.Studies.Droop;

/// <param name="NetLoadW">Negative for a surplus.</param>
public readonly record struct LoadStep(TimeSpan Duration, double NetLoadW)
{
    public const int MostDays = 31;

    /// <summary>Lee's experiment in outline: two discharges and two charges, with rests between.</summary>
    public const string Usual = "30m:0,60m:6,30m:0,45m:6,30m:0,60m:-6,30m:0,45m:-6,30m:0";

    /// <param name="text">Pairs of a duration and kilowatts, such as <c>30m:0,1h:-6</c>.</param>
    /// <returns>Null unless every pair is sound and the whole is within the limit.</returns>
    public static LoadStep[]? ParseAll(string text)
    {
        var steps = new List<LoadStep>();
        foreach (var pair in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (
                pair.Split(':') is not [var time, var power]
                || Durations.Parse(time) is not { Ticks: > 0 } duration
                || !double.TryParse(power, NumberStyles.Float, CultureInfo.InvariantCulture, out var kilowatts)
                || !(Math.Abs(kilowatts) <= 1e4)
            )
            {
                return null;
            }

            steps.Add(new LoadStep(duration, 1000 * kilowatts));
        }

        return steps.Count > 0 && steps.Sum(step => step.Duration.TotalDays) <= MostDays ? [.. steps] : null;
    }
}
