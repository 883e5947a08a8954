using System.Globalization;

namespace EdgeController.Text;

/// <summary>Durations as people type them: <c>250ms</c>, <c>30s</c>, <c>15m</c>, <c>2h</c>, <c>7d</c>.</summary>
public static class Durations
{
    public const string Examples = "250ms, 30s, 15m, 2h or 7d";
    private const double LongestMs = 3650 * 86_400_000.0;

    private static readonly (string Unit, double Ms)[] Units = [("d", 86_400_000), ("h", 3_600_000), ("m", 60_000), ("s", 1000), ("ms", 1)];

    public static TimeSpan? Parse(string text)
    {
        text = text.Trim().ToLowerInvariant();
        var number = text.AsSpan().TrimEnd("dhmsin").ToString();
        var unit = text[number.Length..] is "min" ? "m" : text[number.Length..];
        return
            Array.Find(Units, u => u.Unit == unit) is { Ms: > 0 and var ms }
            && double.TryParse(number.TrimEnd(), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var count)
            && count * ms is >= 0 and <= LongestMs
            ? TimeSpan.FromMilliseconds(count * ms)
            : null;
    }

    public static string Format(TimeSpan duration)
    {
        var totalMs = Math.Round(duration.TotalMilliseconds);
        var (unit, ms) = totalMs == 0 ? ("s", 1000) : Array.Find(Units, u => totalMs % u.Ms == 0);
        return $"{totalMs / ms}{unit}";
    }
}
