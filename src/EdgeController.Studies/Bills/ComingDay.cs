using EdgeController.Planning;
using EdgeController.Planning.Advice;
using EdgeController.Planning.Schedules;
using EdgeController.Runtime.Plans;
using EdgeController.Series;
using EdgeController.Simulation.Demand;
using EdgeController.Sites;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Studies.Bills;

/// <summary>The planner's problem for a site that is not running: from what it has saved, or from the first day of some data.</summary>
/// <param name="soc">Null for the one last saved, or else the simulator's start.</param>
internal sealed class ComingDay(Site site, RecordFile saved, double? soc, Instant now)
{
    private readonly PlanSettings _settings = site.Planning!;

    /// <summary>In words; null if the site has none.</summary>
    public string? OwnForecast =>
        _settings.LoadForecast is not null ? "the outside forecast"
        : saved.Record.LoadKw.Count > 0 ? "a forecast from the site's own record"
        : null;

    /// <exception cref="InputException">A price or a forecast is missing.</exception>
    public Problem FromOwnForecast()
    {
        saved.Feeds.Refresh(_settings);
        return Pose(_settings, now);
    }

    /// <exception cref="InputException">A price is missing.</exception>
    public Problem From(DemandProfile data)
    {
        var (settings, start) = (_settings with { LoadForecast = null, PvForecast = null }, data.IsSynthetic ? now : data.Load.Start);
        saved.Feeds.Refresh(settings);
        saved.Feeds.LoadKw.Merge(data.Load.Times(0.001));
        saved.Feeds.PvKw.Merge(data.Pv.Times(0.001));
        var known = Enumerable
            .Range(Quarter.Of(start), (int)(settings.Horizon.TotalMinutes / 15))
            .Count(quarter => saved.Feeds.LoadKw[quarter] is not null);
        return Pose(settings with { Horizon = Math.Max(1, known) * Quarter.Length.ToTimeSpan() }, start);
    }

    /// <summary>A synthetic day, repeated from yesterday on at the same local hours.</summary>
    public DemandProfile Invent(int seed)
    {
        var day = SyntheticDay.For(site, seed);
        var start = now.InZone(site.Zone).Date.PlusDays(-1).At(day.Load.Start.InUtc().TimeOfDay).InZoneLeniently(site.Zone).ToInstant();
        PowerSeries Repeat(PowerSeries series) =>
            new(start, series.Step, Enumerable.Repeat(series.Watts.ToArray(), 4).SelectMany(watts => watts).ToArray());
        return day with { Load = Repeat(day.Load), Pv = Repeat(day.Pv) };
    }

    private Problem Pose(PlanSettings settings, Instant start)
    {
        if (saved.Feeds.Problems is [_, ..] problems)
            throw new InputException(problems);
        var startSoc = soc ?? saved.Soc ?? site.Simulation.StartSocs[site.Spec.Battery!.Name];
        var adviser = new Adviser(SiteModel.Of(site.Spec), settings, saved.Record, saved.Feeds);
        return adviser.Look(start, startSoc, saved.Record[Quarter.Of(start) - 1])?.Problem
            ?? throw settings.Tariff.Unpriced(Quarter.Of(start), saved.Feeds, "Bring the file up to date");
    }
}
