using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Planning;
using EdgeController.Planning.Advice;
using EdgeController.Planning.Forecasts;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.State;
using EdgeController.Sites;
using EdgeController.Text;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace EdgeController.Runtime.Plans;

/// <summary>The planner's state, as views see it.</summary>
/// <param name="Lack">Why there is no plan, and the remedy.</param>
/// <param name="Warnings">Of a plan that is used all the same.</param>
internal sealed record PlanStatus(Plan? Plan, double? ValuePerKwh, string? Lack, IReadOnlyList<(string Cause, string Remedy)> Warnings)
{
    public static PlanStatus None { get; } = new(null, null, "the site file has no tariff", []);
}

/// <summary>Keeps the site's record, plans every quarter hour and on new prices, and turns the plan into guidance for the cycle.</summary>
/// <param name="launch">Runs the long part: on another thread, or in virtual time at once.</param>
/// <param name="speed">Of the wall clock, in a demo.</param>
internal sealed partial class PlanKeeper(StateKeeper state, Func<Func<Plan>, Task<Plan>> launch, ILogger logger, double speed = 1)
{
    private const int DaysAhead = 8;
    private static readonly TimeSpan ChangedBandStandsFor = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan LongestStep = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan GuideInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FeedInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RecordInterval = TimeSpan.FromHours(1);
    private static readonly TimeSpan ShortestSaveInterval = TimeSpan.FromMinutes(1);

    private readonly RecordFile _file = state.LoadRecord();
    private readonly RecentDemand _recent = new();
    private (Site Site, Adviser Adviser)? _setup;
    private (TimeSpan At, Instant Time)? _last;
    private (TimeSpan Guide, TimeSpan Feeds) _dueAt;
    private (TimeSpan At, double PeakKw, bool IsOutdated) _saved;
    private (int Quarter, uint LockedOut)? _plannedFor;
    private Task<Plan>? _making;
    private Plan? _plan;
    private string? _failure;
    private string? _logged;
    private int _guidedQuarter;
    private TimeSpan _bandStandsUntil;

    public PlanStatus Status { get; private set; } = PlanStatus.None;

    /// <summary>Null while there is no valid plan.</summary>
    public Guidance? Guidance { get; private set; }

    /// <summary>Takes prices or forecasts that did not come by file.</summary>
    public void Tell(PlanSettings settings, Action<Feeds> merge)
    {
        // Not after it, or a change of the files would drop this too.
        if (_setup is null)
            _file.Feeds.Refresh(settings, default(Interval));
        merge(_file.Feeds);
        (_plannedFor, _saved.IsOutdated) = (null, true);
    }

    /// <param name="time">Null while the clock is not trusted.</param>
    public void Keep(Site site, SiteSnapshot snapshot, Flows flows, Instant? time)
    {
        if (site.Planning is not { } settings || !SiteModel.CanPlan(site.Spec))
        {
            (Status, Guidance) = (PlanStatus.None, null);
            return;
        }

        _recent.Add(snapshot.Control.State == SiteState.Starting ? null : flows.Demand, snapshot.At);
        if (time is { } now)
            Record(snapshot, flows, now, settings);
        else
            _last = null;
        if (snapshot.At < _dueAt.Guide)
            return;
        _dueAt.Guide = snapshot.At + GuideInterval;
        var lack = (time, snapshot.Control.Soc, flows.Demand) switch
        {
            (null, _, _) =>
                "the clock is not synchronised; start a time service, or set planning.trust_clock if the gateway has a clock battery",
            ({ } known, { } soc, { } demand) => Steer(site, snapshot, known, soc, demand),
            _ => "the battery or the demand is not measured",
        };
        Guidance = lack is null ? Guidance : null;
        Report(snapshot, lack is null ? _plan : null, time, lack);
    }

    private void Record(SiteSnapshot snapshot, Flows flows, Instant now, PlanSettings settings)
    {
        // A step of the clock is no time that has passed, and of a stall nothing is known.
        if (
            _last is var (at, then)
            && snapshot.At > at
            && now > then
            && snapshot.At - at < LongestStep
            && (now - then).ToTimeSpan() < speed * (snapshot.At - at + TimeSpan.FromSeconds(1))
            && flows is { Demand: { } demand, GridW: { } gridW }
        )
        {
            _file.Record.Add(then, now, demand, gridW / 1000);
        }

        var isNewQuarter = _last is not var (_, before) || Quarter.Of(before) != Quarter.Of(now);
        _last = snapshot.At > _last?.At || _last is null ? (snapshot.At, now) : _last;
        if (isNewQuarter && _file.Record.MonthPeakKw(now, settings.Tariff.Calendar) is var peakKw && peakKw != _saved.PeakKw)
            (_saved.PeakKw, _saved.IsOutdated) = (peakKw, true);
        if (snapshot.Control.HasEnded || snapshot.At - _saved.At >= (_saved.IsOutdated ? ShortestSaveInterval : RecordInterval))
        {
            _file.Soc = snapshot.Control.Soc;
            (_saved.At, _saved.IsOutdated) = (snapshot.At, !state.SaveRecord(_file, snapshot.At));
        }
    }

    /// <returns>Why there is no guidance; null if there is.</returns>
    private string? Steer(Site site, SiteSnapshot snapshot, Instant now, double soc, Demand demand)
    {
        var occasion = (Quarter.Of(now), snapshot.Control.Orders.LockedOut);
        if (!ReferenceEquals(_setup?.Site, site) || occasion.LockedOut != _plannedFor?.LockedOut)
            SetUp(site, snapshot.Control.Orders);
        if (snapshot.At >= _dueAt.Feeds)
            Refresh(site.Planning!, snapshot.At, now);
        if (_making is null && _plannedFor != occasion && _recent.Mean is { } recent)
        {
            _plannedFor = occasion;
            _making = _setup?.Adviser.Look(now, soc, recent, snapshot.Control.BurstUsed) is { } outlook
                ? launch(() => Plan.Of(outlook))
                : null;
            (_plan, _failure) = _making is null
                ? (default(Plan), "no price is known for the present; bring the price file up to date")
                : (_plan, default(string));
        }

        if (_making is { IsCompleted: true })
            Adopt();
        if (_plan?.Covers(now) != true)
            return _failure ?? "the plan is being made";
        var kept = _guidedQuarter == Quarter.Of(now) ? Guidance : null;
        Guidance = Steadied(_plan.Guide(now, soc, demand, _file.Record.SavedKwh(now, _plan.PeakKw), kept), kept, snapshot.At);
        _guidedQuarter = Quarter.Of(now);
        return null;
    }

    // Near a demand of zero, noise decides whether a converter's idle loss is worth paying.
    private Guidance Steadied(Guidance fresh, Guidance? kept, TimeSpan at)
    {
        if (kept is not { BandW: var keptBand } || keptBand == fresh.BandW)
            return fresh;
        if (at < _bandStandsUntil)
            return fresh with { BandW = keptBand };

        _bandStandsUntil = at + ChangedBandStandsFor;
        return fresh;
    }

    private void SetUp(Site site, Orders orders)
    {
        var spec = site.Spec with
        {
            Converters = [.. site.Spec.Converters.Select((c, i) => orders.LocksOut(i) ? c with { IsLockedOut = true } : c)],
        };
        var model = SiteModel.Of(SiteModel.CanPlan(spec) ? spec : site.Spec);
        (_setup, _plannedFor, _dueAt.Feeds) = ((site, new Adviser(model, site.Planning!, _file.Record, _file.Feeds)), null, default);
    }

    private void Refresh(PlanSettings settings, TimeSpan at, Instant now)
    {
        var today = Quarter.Start(Quarter.Of(now) / Quarter.PerDay * Quarter.PerDay);
        _dueAt.Feeds = at + FeedInterval;
        if (_file.Feeds.Refresh(settings, new Interval(today, today + Duration.FromDays(DaysAhead))))
            (_plannedFor, _saved.IsOutdated) = (null, true);
        _file.Feeds.Trim(Quarter.Of(now), 2 * DaysAhead * Quarter.PerDay);
    }

    private void Adopt()
    {
        var flaw = _making!.IsCompletedSuccessfully ? _making.Result.Flaw : _making.Exception?.InnerException?.Message;
        (_plan, _failure, _guidedQuarter) = flaw is null
            ? (_making.Result, null, 0)
            : (default(Plan), $"the plan failed its check ({flaw})", 0);
        _making = null;
    }

    private void Report(SiteSnapshot snapshot, Plan? plan, Instant? now, string? lack)
    {
        List<(string Cause, string Remedy)> warnings =
        [
            .. _file.Feeds.Problems.Select(problem =>
                (UserText.Printable($"{problem.File}{(problem.Line > 0 ? $":{problem.Line}" : "")}: {problem.Message}"), problem.Remedy)
            ),
        ];
        if (plan?.Schedule.Broken is { Limit: "max_import_kw" })
        {
            warnings.Add(
                (
                    "The forecast load is more than grid and battery can carry, so the plan exceeds the import limit as little as it can",
                    "reduce the load"
                )
            );
        }

        foreach (var warning in warnings.Except(Status.Warnings))
            Warned(warning.Cause, warning.Remedy);
        if (snapshot.Control.Faults.HasFlag(Faults.NoPlan) && lack is not null && lack != _logged)
            Lacks(lack);
        _logged = lack is null || snapshot.Control.Faults.HasFlag(Faults.NoPlan) ? lack : _logged;
        Status = new(plan, plan?.ValuePerKwh(now!.Value, snapshot.Control.Soc!.Value), lack, warnings);
    }

    [LoggerMessage(15, LogLevel.Warning, "There is no plan, so the battery serves self-consumption: {Cause}")]
    private partial void Lacks(string cause);

    [LoggerMessage(16, LogLevel.Warning, "{Cause}; {Remedy}")]
    private partial void Warned(string cause, string remedy);
}
