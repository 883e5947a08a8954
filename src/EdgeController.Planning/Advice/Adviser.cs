using EdgeController.Planning.Forecasts;
using EdgeController.Planning.Schedules;
using EdgeController.Planning.Tariffs;
using NodaTime;

namespace EdgeController.Planning.Advice;

/// <summary>Poses the problem of the coming hours from what is known at a moment. The service and the studies both plan through this.</summary>
internal sealed class Adviser(SiteModel site, PlanSettings settings, SiteRecord record, Feeds feeds)
{
    private const int PeakDays = 28;
    private const int PeakRank = 4;

    private readonly Forecaster _forecaster = new(record, feeds, settings);
    private readonly Dictionary<LocalDate, double> _holdableKw = [];

    /// <summary>Quick; the work is in <see cref="Plan.Of"/>, which touches nothing that changes.</summary>
    /// <returns>Null without a price for the present.</returns>
    public Outlook? Look(Instant now, double soc, Demand? present, TimeSpan burstUsed = default)
    {
        var (first, tariff) = (Quarter.Of(now), settings.Tariff);
        Rates[] rates =
        [
            .. Enumerable
                .Range(first, (int)(Duration.FromTimeSpan(settings.Horizon) / Quarter.Length))
                .Select(quarter => tariff.RatesAt(quarter, feeds, site.Battery.CapacityKwh))
                .TakeWhile(known => known is not null)
                .Select(known => known!.Value),
        ];
        if (rates.Length == 0)
            return null;

        var courses = _forecaster.Courses(first, rates.Length, present);
        courses = site.SeesPv ? courses : [.. courses.Select(course => Array.ConvertAll(course, demand => new Demand(demand.NetKw, 0)))];
        var monthPeakKw = record.MonthPeakKw(now, tariff.Calendar);

        // The old month's peak is no room to charge in for the new one.
        var today = tariff.Calendar.Local(first).Date;
        var likelyKw = tariff.DemandChargePerKw > 0 ? LikelyPeakKw(today) : 0;
        var isLastDay = tariff.Calendar.Local(first + rates.Length - 1).Month != today.Month && likelyKw > 0;
        var grid = site.Grid with
        {
            DemandChargePerKw = tariff.DemandChargePerKw,
            PeakSoFarKw = isLastDay ? likelyKw : Math.Max(monthPeakKw, likelyKw),
        };
        var problem = settings.Pose(site with { Grid = grid }, Quarter.Start(first), Quarter.Length, Forecaster.Mean(courses), rates, soc);
        return new Outlook(problem with { BurstUsed = burstUsed }, courses, monthPeakKw);
    }

    /// <summary>Early in a month it is vain to hold a peak that a later day will break. This is one that recent days could only just have kept.</summary>
    private double LikelyPeakKw(LocalDate today)
    {
        LocalDate[] days = [.. Enumerable.Range(1, PeakDays).Select(back => today.PlusDays(-back))];
        foreach (var old in _holdableKw.Keys.Except(days).ToList())
            _holdableKw.Remove(old);
        foreach (var day in days.Except(_holdableKw.Keys).ToList())
            _holdableKw[day] = HoldableKw(day);
        return _holdableKw.Values.OrderDescending().Take(PeakRank).Where(kw => kw > 0).LastOrDefault();
    }

    private double HoldableKw(LocalDate day)
    {
        var first = settings.Tariff.Calendar.FirstQuarterOf(day);
        Demand[] demand = [.. Enumerable.Range(first, Quarter.PerDay).Select(quarter => record[quarter] ?? default)];
        var problem = new Problem(default, Quarter.Length, demand, new Rates[demand.Length], site.Battery, site.Grid)
        {
            SocStart = site.Battery.SocMax,
        };
        return Feasibility.LowestLimitKw(problem, _ => true, 0, site.Grid.MaxImportKw);
    }
}

/// <param name="Problem">On the mean forecast.</param>
/// <param name="Courses">The ways in which the demand may go.</param>
internal sealed record Outlook(Problem Problem, IReadOnlyList<Demand[]> Courses, double MonthPeakKw);
