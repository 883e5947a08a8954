using EdgeController.Control.Components;
using EdgeController.Control.Signals;
using EdgeController.Planning.Forecasts;
using EdgeController.Planning.Schedules;
using EdgeController.Planning.Tariffs;
using NodaTime;

namespace EdgeController.Planning.Advice;

/// <summary>
/// What stored energy is worth at each coming quarter hour, as the mean over the courses that the demand may take.
/// The schedule shows what that is expected to lead to; nobody replays it.
/// </summary>
internal sealed class Plan
{
    private const int Levels = 40;

    private const double FinePerHour = 0.05;

    // A shortfall below the peak spreads over about this long, so a kWh of it raises the peak by its inverse.
    private const double PeakHours = 1;

    // Over less than this, the last seconds of a slot would ask for wild powers.
    private static readonly Duration ShortestRemainder = Duration.FromMinutes(2);

    private readonly CostToGo[] _stages;
    private readonly double _overPerKwh;

    private Plan(Outlook outlook)
    {
        var (problem, grid) = (outlook.Problem, outlook.Problem.Grid);
        (Outlook, Schedule) = (outlook, new Planner(Levels).Solve(problem));
        (PeakKw, _overPerKwh) =
            grid.DemandChargePerKw > 0
                ? (Math.Min(grid.MaxImportKw, Math.Max(grid.PeakSoFarKw, Schedule.PeakKw)), grid.DemandChargePerKw / PeakHours)
                : (grid.MaxImportKw, 100 * problem.Rates.Max(rates => Math.Abs(rates.Buy)) + 1e-6);
        _stages = ValuesUnder(outlook.Courses[0]);
        foreach (var course in outlook.Courses.Skip(1))
            Add(ValuesUnder(course));
        foreach (var stage in _stages)
        {
            for (var level = 0; level <= Levels; level++)
                stage.Costs[level] /= outlook.Courses.Count;
        }
    }

    public Outlook Outlook { get; }

    public Schedule Schedule { get; }

    /// <summary>The quarter-hour mean of import that it means to stay below.</summary>
    public double PeakKw { get; }

    /// <summary>Null if it is fit for use.</summary>
    public string? Flaw =>
        Schedule.Flaw()
        ?? (Array.TrueForAll(_stages, stage => Array.TrueForAll(stage.Costs, double.IsFinite)) ? null : "a finite value of stored energy");

    public static Plan Of(Outlook outlook) => new(outlook);

    public static Curtailment CurtailmentAt(Rates rates, Connection grid) =>
        rates is { Buy: < 0, Sell: <= 0 } && grid.DemandChargePerKw == 0 ? Curtailment.AllPv
        : rates.Sell < 0 ? Curtailment.Export
        : Curtailment.None;

    public bool Covers(Instant now) => now >= Schedule.Problem.Start && SlotOf(now) < Schedule.Problem.Slots;

    /// <summary>What one more stored kWh saves, from the end of the present slot on.</summary>
    public double ValuePerKwh(Instant now, double soc)
    {
        var stage = _stages[SlotOf(now) + 1];
        var level = Math.Clamp((int)((soc * Schedule.Problem.Battery.CapacityKwh - stage.LowestKwh) / stage.LevelKwh), 0, stage.Top - 1);
        return (stage.Costs[level] - stage.Costs[level + 1]) / stage.LevelKwh;
    }

    /// <summary>Weighs the real demand against the value of stored energy, for the rest of the slot.</summary>
    /// <param name="savedKwh">What this quarter hour has imported less than the peak allows. Only the mean is billed.</param>
    /// <param name="kept">The last guidance. It stands unless another is clearly better, so that noise starts no converter.</param>
    /// <param name="until">The end of a step that is longer than a slot.</param>
    public Guidance Guide(Instant now, double soc, Demand demand, double savedKwh = 0, Guidance? kept = null, Instant? until = null)
    {
        var (slot, whole) = (SlotOf(now), Outlook.Problem);
        var end = Instant.Max(until ?? now, Quarter.Start(Quarter.Of(now) + 1));
        var next = _stages[Math.Min(whole.Slots, SlotOf(end))];
        var rest = whole with { Step = Duration.Max(end - now, ShortestRemainder), Demand = [demand], Rates = [whole.Rates[slot]] };
        var limitKw = whole.Grid.DemandChargePerKw > 0 ? Math.Clamp(PeakKw + savedKwh / rest.Hours, 0, whole.Grid.MaxImportKw) : PeakKw;
        var (costs, storedKwh) = (
            CostsOf(rest, limitKw),
            Math.Clamp(soc * whole.Battery.CapacityKwh, next.LowestKwh, next.KwhAt(next.Top))
        );

        var mostGridW = soc > whole.SocEndMin ? 1000 * whole.Grid.Loss.Before(limitKw - demand.OtherKw) : double.MaxValue;
        var (bestKw, least) = next.BestMove(costs, 0, storedKwh);
        var band = new PowerRange(
            1000 * Math.Min(bestKw, EdgeKw(rest, next, storedKwh, -1)),
            1000 * Math.Max(bestKw, EdgeKw(rest, next, storedKwh, +1))
        );
        var tolerance = 1e-9 + Math.Abs(rest.Rates[0].Buy) * rest.Hours * whole.Battery.MaxChargeKw * (kept is null ? 1e-6 : 1e-3);
        bool IsAsGood(PowerRange candidate) =>
            next.CostAfter(costs, 0, storedKwh, candidate.Clamp(1000 * demand.NetKw) / 1000) <= least + tolerance;
        return new Guidance(
            kept is { } last && IsAsGood(last.BandW) ? last.BandW
                : IsAsGood(band) ? band
                : new PowerRange(1000 * bestKw, 1000 * bestKw),
            mostGridW,
            CurtailmentAt(rest.Rates[0], whole.Grid)
        );
    }

    /// <summary>The best power if the site went on buying (+1) or selling (-1) whatever the battery did.</summary>
    private static double EdgeKw(Problem rest, CostToGo next, double storedKwh, int sign)
    {
        var farKw = 2 * (rest.Battery.MaxChargeKw + rest.Battery.MaxDischargeKw);
        var open = rest with { Demand = [new Demand(sign * farKw, 0)], Grid = new Connection(4 * farKw, 4 * farKw) };
        return next.BestMove(new SlotCosts(open, open.Grid.MaxImportKw) { MayBurst = _ => false }, 0, storedKwh).BatteryKw;
    }

    /// <summary>A missing reserve is fined by the hour and at the end, so it is refilled soon, but at a cheap time if one is near.</summary>
    private CostToGo[] ValuesUnder(Demand[] course)
    {
        var problem = Outlook.Problem;
        var (reserveKwh, dearest) = (problem.SocEndMin * problem.Battery.CapacityKwh, problem.Rates.Max(rates => Math.Abs(rates.Buy)));
        void Fine(int slot, CostToGo stage)
        {
            for (var level = 0; level <= Levels && stage.KwhAt(level) < reserveKwh; level++)
            {
                stage.Costs[level] +=
                    (reserveKwh - stage.KwhAt(level)) * dearest * (slot == problem.Slots ? 2 : FinePerHour * problem.Hours);
            }
        }

        return Recursion.Run(CostsOf(problem with { Demand = course, SocEndMin = 0 }, PeakKw), Levels, Fine);
    }

    // The burst is saved for the peak.
    private SlotCosts CostsOf(Problem problem, double limitKw)
    {
        var free = new SlotCosts(problem, limitKw, _overPerKwh);
        return problem.Battery.ContinuousKw >= problem.Battery.MaxDischargeKw
            ? free
            : new SlotCosts(problem, limitKw, _overPerKwh) { MayBurst = slot => free.NeededKw(slot) > problem.Battery.ContinuousKw };
    }

    private int SlotOf(Instant time) => Quarter.Of(time) - Quarter.Of(Schedule.Problem.Start);

    private void Add(CostToGo[] other)
    {
        foreach (var (sum, stage) in _stages.Zip(other))
        {
            for (var level = 0; level <= Levels; level++)
                sum.Costs[level] += stage.Costs[level];
        }
    }
}
