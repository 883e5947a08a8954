using EdgeController.Planning.Tariffs;
using NodaTime;

namespace EdgeController.Planning.Forecasts;

/// <summary>
/// Forecasts by analogy: each of the last days is one way in which the coming hours may go. Load comes from days of the same kind,
/// workday or not, and sun from any. How the present differs from such a day carries on for a while.
/// </summary>
internal sealed class Forecaster(SiteRecord record, Feeds feeds, PlanSettings settings)
{
    private const double MemoryHours = 3;

    private readonly Calendar _calendar = settings.Tariff.Calendar;

    /// <param name="present">Null where it is not known.</param>
    /// <returns>At least one course of the demand, each with a value for every quarter.</returns>
    public IReadOnlyList<Demand[]> Courses(int first, int count, Demand? present)
    {
        var dates = Enumerable.Range(first, count).Select(quarter => _calendar.Local(quarter).Date).ToArray();
        var shifts = dates.Distinct().ToDictionary(date => date, date => ShiftsTo(date));
        var isGiven = Enumerable.Range(first, count).All(quarter => feeds.LoadKw[quarter] is not null && feeds.PvKw[quarter] is not null);
        var courses = isGiven ? 1 : Math.Clamp(shifts[dates[0]].Any.Length, 1, settings.Analogues);
        return [.. Enumerable.Range(0, courses).Select(k => Course(k, first, Array.ConvertAll(dates, date => shifts[date]), present))];
    }

    public static Demand[] Mean(IReadOnlyList<Demand[]> courses) =>
        [
            .. courses[0]
                .Select(
                    (_, i) =>
                        new Demand(
                            courses.Average(course => course[i].LoadKw),
                            courses.Average(course => course[i].PvKw),
                            courses.Average(course => course[i].OtherKw)
                        )
                ),
        ];

    /// <summary>How much of what was seen so many quarters ago still counts.</summary>
    private static double Lasting(int quarters) => Math.Exp(-quarters * Quarter.Length.TotalHours / MemoryHours);

    /// <summary>The value that lies so many quarters back, or else one that does on a day further down the list.</summary>
    private static double? Recall(Quarters series, int quarter, int[] shifts, int k)
    {
        for (var i = 0; i < shifts.Length; i++)
        {
            if (series[quarter - shifts[(k + i) % shifts.Length]] is { } value)
                return value;
        }

        return null;
    }

    /// <summary>Weather lasts: a day's sun is scaled by a part of how our latest sun compares with the latest before that day.</summary>
    private double SunFactor(int first, int shift)
    {
        var (ours, theirs) = (0.0, 0.0);
        for (var quarter = first - Quarter.PerDay; quarter < first; quarter++)
        {
            var weight = Lasting(first - quarter);
            if ((record.PvKw[quarter], record.PvKw[quarter - shift]) is ({ } now, { } then))
                (ours, theirs) = (ours + weight * now, theirs + weight * then);
        }

        return ours + theirs > 0 ? 1 + settings.WeatherPersistence * 2 * (ours - theirs) / (ours + theirs) : 1;
    }

    private Demand[] Course(int k, int first, (int[] Alike, int[] Any)[] shifts, Demand? measured)
    {
        var present = measured ?? (record.LoadKw.Count > 0 ? record[record.LoadKw.Known.Last()]!.Value : default);
        var sunFactor = shifts[0].Any is [_, ..] any ? SunFactor(first, any[k % any.Length]) : 1;
        Demand Analogue(int i) =>
            new(
                Recall(record.LoadKw, first + i, shifts[i].Alike, k)
                    ?? Recall(record.LoadKw, first + i, shifts[i].Any, k)
                    ?? present.LoadKw,
                sunFactor * Recall(record.PvKw, first + i, shifts[i].Any, k) ?? 0,
                Recall(record.OtherKw, first + i, shifts[i].Alike, k) ?? present.OtherKw
            );

        var (then, course) = (Analogue(0), new Demand[shifts.Length]);
        present = measured ?? then;
        for (var i = 0; i < course.Length; i++)
        {
            var (day, lasting) = (Analogue(i), Lasting(i));
            var loadKw = Math.Max(day.LoadKw + lasting * (present.LoadKw - then.LoadKw), Math.Min(0, Math.Min(day.LoadKw, present.LoadKw)));
            var pvKw = day.PvKw > 0 || i == 0 ? Math.Max(0, day.PvKw + lasting * (present.PvKw - then.PvKw)) : 0;
            course[i] = new(
                feeds.LoadKw[first + i] ?? loadKw,
                feeds.PvKw[first + i] ?? pvKw,
                day.OtherKw + lasting * (present.OtherKw - then.OtherKw)
            );
        }

        return course;
    }

    /// <summary>In quarters, back to each recorded day, the nearest first. They go by the local clock, as people do.</summary>
    private (int[] Alike, int[] Any) ShiftsTo(LocalDate date)
    {
        int Noon(LocalDate day) => Quarter.Of(day.At(LocalTime.Noon).InZoneLeniently(_calendar.Zone).ToInstant());
        var days = Enumerable
            .Range(1, SiteRecord.Days)
            .Select(back => date.PlusDays(-back))
            .Select(day => (IsAlike: _calendar.IsWorkday(day) == _calendar.IsWorkday(date), Noon: Noon(day)))
            .Where(day => Enumerable.Range(-12, 24).Any(hour => record.LoadKw[day.Noon + 4 * hour] is not null))
            .ToList();
        var noon = Noon(date);
        return ([.. days.Where(day => day.IsAlike).Select(day => noon - day.Noon)], [.. days.Select(day => noon - day.Noon)]);
    }
}
