using EdgeController.Series.Cells;

namespace EdgeController.Series.Repair;

/// <summary>How a column's numbers move from each reading to the next.</summary>
internal sealed class Course
{
    /// <summary>A day's first reading does not come at the same time every day.</summary>
    private const int ShortestTimeBetweenResetsS = 20 * Seconds.Hour;

    // Among fewer readings, or more often, a fall is no glitch but the way that the values go.
    private const int FewestToExcuseGlitch = 8;
    private const int ReadingsPerGlitch = 50;

    private double _beforeLast;
    private double _sum;
    private double _firstSmoothed;
    private double _lastSmoothed;
    private int _smoothedFalls;
    private long? _resetAtS;
    private long? _fallAtS;
    private int _direction;

    public int Count { get; private set; }

    public int Rises { get; private set; }

    public int Falls { get; private set; }

    /// <summary>The falls that follow a fall. A counter's come alone.</summary>
    public int Slides { get; private set; }

    /// <summary>The falls that go far, and come about a day or more after the last such.</summary>
    public int Resets { get; private set; }

    /// <summary>The falls that go far, and come a whole number of hours after the fall before.</summary>
    public int HourlyResets { get; private set; }

    /// <summary>How often it changes between rising and falling.</summary>
    public int Turns { get; private set; }

    public double Lowest { get; private set; } = double.PositiveInfinity;

    public double Highest { get; private set; } = double.NegativeInfinity;

    public double First { get; private set; }

    public double Last { get; private set; }

    public double Mean => _sum / Count;

    /// <summary>It never falls, apart from a lone wrong reading now and then.</summary>
    public bool NeverFalls =>
        Falls == 0
        || (HardlyFalls && Count >= FewestToExcuseGlitch && _smoothedFalls == 0 && First <= _firstSmoothed && Last >= _lastSmoothed);

    public bool HardlyFalls => Falls <= Math.Max(1, Count / ReadingsPerGlitch);

    /// <param name="view">Changes each value first. Those that it makes NaN are passed over.</param>
    public static Course Of(Readings readings, Func<double, double> view)
    {
        var course = new Course();
        for (var i = 0; i < readings.Count; i++)
        {
            if (readings[i] is { IsKnown: true } reading && view(reading.Value) is var value and not double.NaN)
                course.Add(value, reading.AtS);
        }

        return course;
    }

    public void Add(double value, long atS)
    {
        First = Count == 0 ? value : First;
        Rises += Count > 0 && value > Last ? 1 : 0;
        if (Count > 0 && value < Last)
            AddFall(value, atS);
        if (Count > 0 && value != Last)
        {
            var direction = value > Last ? 1 : -1;
            Turns += direction == -_direction ? 1 : 0;
            _direction = direction;
        }

        if (Count >= 2)
        {
            // The middle one of three readings is never a lone glitch.
            var smoothed = Math.Clamp(Last, Math.Min(_beforeLast, value), Math.Max(_beforeLast, value));
            _firstSmoothed = Count == 2 ? smoothed : _firstSmoothed;
            _smoothedFalls += Count > 2 && smoothed < _lastSmoothed ? 1 : 0;
            _lastSmoothed = smoothed;
        }

        _beforeLast = Last;
        _sum += value;
        Lowest = value < Lowest ? value : Lowest;
        Highest = value > Highest ? value : Highest;
        Last = value;
        Count++;
    }

    private void AddFall(double value, long atS)
    {
        Falls++;
        Slides += Count >= 2 && Last < _beforeLast ? 1 : 0;
        var isFar = value < Counter.ResetPart * Last;
        HourlyResets += isFar && (atS - _fallAtS) % Seconds.Hour == 0 ? 1 : 0;
        _fallAtS = atS;
        if (!isFar || atS - _resetAtS < ShortestTimeBetweenResetsS)
            return;
        Resets++;
        _resetAtS = atS;
    }
}
