using EdgeController.Series;
using NodaTime;

namespace EdgeController.Planning;

/// <summary>Quarter hours, numbered from 1970 in UTC, so that no day has 23 or 25 hours.</summary>
internal static class Quarter
{
    public const int PerDay = 96;

    public static Duration Length { get; } = Duration.FromMinutes(15);

    public static int Of(Instant time) => (int)Math.Floor(time.ToUnixTimeSeconds() / 900.0);

    public static Instant Start(int quarter) => Instant.FromUnixTimeSeconds(900L * quarter);

    /// <summary>Those that a span touches.</summary>
    public static IEnumerable<int> Between(Instant from, Instant until) =>
        Enumerable.Range(Of(from), Math.Max(1, Of(until - Duration.FromSeconds(1)) + 1 - Of(from)));
}

/// <summary>A value for each quarter hour that has one. New values replace old ones by interval, so tomorrow's leave today's alone.</summary>
internal sealed class Quarters
{
    private readonly Dictionary<int, double> _values = [];

    /// <summary>Those that an operator has given, and that no file replaces.</summary>
    public HashSet<int> Pinned { get; } = [];

    public int Count => _values.Count;

    public IEnumerable<int> Known => _values.Keys.Order();

    public double? this[int quarter] => _values.TryGetValue(quarter, out var value) ? value : null;

    public void Clear()
    {
        _values.Clear();
        Pinned.Clear();
    }

    public void Set(int quarter, double value) => _values[quarter] = value;

    /// <summary>Finer steps are averaged. A quarter that the series covers only in part is left as it is.</summary>
    public void Merge(PowerSeries series, Interval? within = null, bool pins = false)
    {
        var samples = (int)Math.Ceiling(Quarter.Length / series.Step);
        var (from, until) = (Instant.Max(series.Start, within?.Start ?? series.Start), Instant.Min(series.End, within?.End ?? series.End));
        for (var quarter = Quarter.Of(from + Quarter.Length - Duration.FromSeconds(1)); Quarter.Start(quarter + 1) <= until; quarter++)
        {
            var (offset, sum) = ((Quarter.Start(quarter) - series.Start).ToTimeSpan(), 0.0);
            for (var i = 0; i < samples; i++)
                sum += series.At(offset + Quarter.Length.ToTimeSpan() * (i + 0.5) / samples);
            if (double.IsNaN(sum) || (!pins && Pinned.Contains(quarter)))
                continue;
            _values[quarter] = sum / samples;
            if (pins)
                Pinned.Add(quarter);
        }
    }

    /// <summary>Keeps those nearest to the present. By count and not by age, so a clock that is wrong for an hour costs an hour of record.</summary>
    public void Trim(int present, int count)
    {
        foreach (var quarter in _values.Count > count ? _values.Keys.OrderBy(key => Math.Abs(key - present)).Skip(count).ToList() : [])
            _values.Remove(quarter);
        Pinned.IntersectWith(_values.Keys);
    }
}
