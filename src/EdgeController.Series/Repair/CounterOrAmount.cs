using EdgeController.Series.Cells;
using EdgeController.Series.Tables;
using EdgeController.Text;

namespace EdgeController.Series.Repair;

/// <summary>Decides whether a column is a running total or the amount of each step. Where its course allows both, it asks.</summary>
internal sealed class CounterOrAmount(Table table, Timeline timeline, SeriesUnit? unit, Account account)
{
    /// <summary>So many rises show a trend. Amounts rise and fall about equally often.</summary>
    private const int ManyRises = 8;

    private const int FewestForCourse = 3;
    private const int RisesPerFall = 4;
    private const int RisesPerReset = 3;
    private const int RisesPerHourlyReset = 2;

    /// <summary>After an idle hour, a counter falls later or not as far.</summary>
    private const double LeastHourlyPart = 0.7;

    /// <summary>Measured amounts turn at about two of three readings.</summary>
    private const int MovesPerTurn = 4;

    /// <summary>A load that moves smoothly still spans more than this part of its mean.</summary>
    private const double NarrowPart = 0.2;

    /// <summary>A counter that starts again every day falls once in 24 hourly rows, and may stumble besides.</summary>
    private const double MostFallsPart = 0.06;

    /// <summary>Of five amounts, fewer than one set in a hundred is in rising order by chance.</summary>
    private const int FewestForOrder = 5;

    /// <summary>No site of ours draws this much so steadily, so values that would mean it are a counter's.</summary>
    private const double ImpossibleW = 1e6;

    /// <summary>A site that draws this much does not do so without a flicker.</summary>
    private const double UnlikelyW = 50e3;

    /// <summary>A counter that starts again every day needs several readings a day.</summary>
    private const int LongestStepWithResetsS = 6 * Seconds.Hour;

    private readonly Course _course = Course.Of(timeline.Readings, value => value);

    private double MeanAsAmountsW => _course.Mean * unit!.Value.WattsPerUnit((double)timeline.StepS / Seconds.Hour);

    /// <exception cref="InputException">It may be either.</exception>
    public ValueKind Decide()
    {
        if (RisesSteadily(_course))
        {
            return 2 * _course.Slides < _course.Falls + 1
                ? ValueKind.Counter
                : throw Ask("These values rise like a counter's, but then keep falling");
        }

        if (unit is null || (_course.Count < FewestForCourse && !HeadingSaysCounter()) || _course is { Rises: 0, Falls: 0, Last: 0 })
            return ValueKind.Interval;
        if (CountsDownwards() || RisesBetweenZeros())
            return ValueKind.Counter;
        if (StartsAgainDaily() || (_course.HardlyFalls && MeanAsAmountsW > ImpossibleW && _course.Count >= FewestForOrder))
            return ValueKind.Counter;

        // Home Assistant's sensors of energy are totals. One that does not look so may be a meter that runs both ways.
        if (table.IsLogOfChanges)
        {
            return _course.NeverFalls
                ? ValueKind.Counter
                : throw Ask("A sensor of energy is usually a running total, but these values often fall");
        }

        if (_course.NeverFalls && _course.Last > 0)
            return _course.Last > _course.First ? DecideRising() : DecideFlat();
        if (StartsAgainHourly())
            throw Ask("These values rise and start again on the hour, as an hour's running total does");
        if (RunsBothWays())
            return DecideSwinging();
        return
            HeadingSaysCounter()
            && _course.Falls == _course.Resets
            && _course.Rises > _course.Falls
            && timeline.StepS <= LongestStepWithResetsS
            ? throw Ask("These values rise and start again, as a day's running total does")
            : ValueKind.Interval;
    }

    /// <summary>
    /// For a column that is said to be power.
    /// A total is easily given the wrong unit, since a history does not state one.
    /// </summary>
    public void DoubtPower()
    {
        if (timeline.Readings.Last.AtS - timeline.Readings.First.AtS > Seconds.Day && RisesSteadily(_course) && _course.Slides == 0)
        {
            account.Warn(
                timeline.Readings.First.Line,
                "These values rise like a running total of energy, but were read as power",
                "If they are a counter's, give --unit kWh or --unit Wh"
            );
        }
    }

    private static bool RisesSteadily(Course course) =>
        course.Rises >= ManyRises
        && course.Falls <= Math.Max(1, MostFallsPart * course.Count)
        && course.Rises > RisesPerFall * course.Falls;

    /// <summary>Some meters give their export register a minus sign.</summary>
    private bool CountsDownwards() =>
        _course is { First: <= 0, Last: < 0 } && Course.Of(timeline.Readings, value => -value) is { NeverFalls: true, Rises: >= ManyRises };

    /// <summary>An inverter that sleeps, or a meter that does not answer, is logged as zero between its readings.</summary>
    private bool RisesBetweenZeros() =>
        _course.Falls > 1 && Course.Of(timeline.Readings, value => value == 0 ? double.NaN : value) is { Falls: 0, Rises: >= ManyRises };

    private bool StartsAgainDaily() =>
        timeline.StepS <= LongestStepWithResetsS
        && _course.Rises >= ManyRises
        && _course.Rises > RisesPerReset * _course.Falls
        && _course.Falls - _course.Resets <= _course.Resets / RisesPerFall;

    private bool StartsAgainHourly() =>
        timeline.StepS < Seconds.Hour
        && _course.Falls >= ManyRises
        && _course.Rises > RisesPerHourlyReset * _course.Falls
        && _course.HourlyResets >= LeastHourlyPart * _course.Falls;

    /// <summary>A net meter's total rises all night and falls all day. Amounts of that size would turn at most readings.</summary>
    private bool RunsBothWays() =>
        unit != SeriesUnit.MWh
        && Math.Abs(MeanAsAmountsW) > UnlikelyW
        && _course.Rises + _course.Falls >= Math.Max(ManyRises, MovesPerTurn * _course.Turns);

    private ValueKind DecideSwinging()
    {
        const string Cause = "These values are large and move smoothly, as the total of a meter that runs both ways does";
        const string Remedy = "If they are such a total, use the meter's import and export registers; if not, give --kind interval";
        var isNarrow = _course.Highest - _course.Lowest < NarrowPart * Math.Abs(_course.Mean);
        if (isNarrow || HeadingSaysCounter())
            throw account.Fault(timeline.Readings.First.Line, Cause, Remedy);
        account.Warn(timeline.Readings.First.Line, $"{Cause}, but each was taken as the energy of its step", Remedy);
        return ValueKind.Interval;
    }

    private ValueKind DecideRising() =>
        _course.Count >= FewestForOrder || _course.Last < 2 * _course.First || HeadingSaysCounter()
            ? throw Ask("These values only rise, as a meter's readings do")
            : ValueKind.Interval;

    private ValueKind DecideFlat()
    {
        const string Cause = "These values do not change, as the readings of an idle meter do not";
        if (MeanAsAmountsW > UnlikelyW || HeadingSaysCounter() || table.OtherColumns().Any(IsCounterBeside))
            throw Ask(Cause);
        account.Warn(
            timeline.Readings.First.Line,
            $"{Cause}, but each was taken as the energy of its step",
            "If they are a meter's readings, give --kind counter"
        );
        return ValueKind.Interval;
    }

    private bool HeadingSaysCounter() => Words.Counter().IsMatch(table.Heading[table.Column]);

    /// <summary>
    /// A meter's other registers show what kind of file it is.
    /// A row's number or a time rises too, but by equal whole steps.
    /// </summary>
    private bool IsCounterBeside(int column)
    {
        var course = new Course();
        var hasFractions = false;
        foreach (var number in table.Sample.Select(row => NumberText.Parse(row[column])).Where(number => number.IsNumber))
        {
            course.Add(number.Value, 0);
            hasFractions |= !double.IsInteger(number.Value);
        }

        var heading = table.Heading.Text(column);
        var isEnergy = (SeriesUnits.In(heading) ?? SeriesUnits.Within(heading))?.IsEnergy()
            ?? (hasFractions && !Words.Temporal().IsMatch(heading));
        return isEnergy && course is { NeverFalls: true, Rises: >= RisesPerReset };
    }

    private InputException Ask(string cause) => account.Fault(timeline.Readings.First.Line, cause, "Add --kind counter or --kind interval");
}
