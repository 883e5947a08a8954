using EdgeController.Control.Equipment;
using EdgeController.Control.Rack;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Planning;
using EdgeController.Planning.Advice;
using EdgeController.Planning.Forecasts;
using EdgeController.Planning.Schedules;
using EdgeController.Planning.Tariffs;
using NodaTime;

namespace EdgeController.Studies.Bills;

/// <summary>What a run knows at the start of a step.</summary>
internal readonly record struct Moment(int Step, double Soc, Demand Demand, TimeSpan BurstUsed = default);

/// <summary>Rides along with a run and notes what the meter sees. This one leaves the site to its own law.</summary>
internal class Pilot(StudyData data)
{
    public Demand[] Demand { get; } = new Demand[data.LoadW.Length];

    public double[] MeterKw { get; } = new double[data.LoadW.Length];

    public double[] BatteryKw { get; } = new double[data.LoadW.Length];

    public virtual Guidance? Guide(Moment now) => null;

    public virtual void Book(Moment now, double meterW, double batteryW) =>
        (Demand[now.Step], MeterKw[now.Step], BatteryKw[now.Step]) = (now.Demand, meterW / 1000, batteryW / 1000);
}

internal sealed class RestingPilot(StudyData data) : Pilot(data)
{
    public override Guidance? Guide(Moment now) => Guidance.Exactly(0);
}

/// <summary>The rack's law, for any site.</summary>
internal sealed class PeakCuttingPilot(SiteSpec site, double peakW, StudyData data) : Pilot(data)
{
    private readonly PeakCutting _law = new(new Tuning(site with { Rack = site.Rack with { PeakW = peakW } }));

    public override Guidance? Guide(Moment now) =>
        Guidance.Exactly(_law.Decide(time: null, 1000 * now.Demand.NetKw, 1000 * now.Demand.NetKw, now.Soc));
}

/// <summary>The service's planner. It is shown each step only when that step has come.</summary>
internal sealed class CausalPilot : Pilot
{
    // The service plans anew every quarter hour. That takes a study eight times as long, and hardly changes a bill.
    private static readonly Duration PlanLife = Duration.FromHours(2);

    private readonly StudyData _data;
    private readonly SiteRecord _record = new();
    private readonly Adviser _adviser;
    private Plan? _plan;

    public CausalPilot(SiteModel site, PlanSettings settings, Feeds feeds, StudyData data)
        : base(data) => (_data, _adviser) = (data, new Adviser(site, settings, _record, feeds));

    /// <summary>From days that lie before the run.</summary>
    public void Learn(StudyData past, Demand[] demand)
    {
        foreach (var (step, then) in demand.Index())
            _record.Add(past.TimeOf(step), past.TimeOf(step + 1), then, meterKw: 0);
    }

    public override Guidance? Guide(Moment now)
    {
        var time = _data.TimeOf(now.Step);
        if (_plan is null || !_plan.Covers(time) || time - _plan.Schedule.Problem.Start >= PlanLife || HasBrokenPeak(now.Step - 1))
            _plan = _adviser.Look(time, now.Soc, now.Demand, now.BurstUsed) is { } outlook ? Plan.Of(outlook) : null;
        return _plan?.Guide(time, now.Soc, now.Demand, until: _data.TimeOf(now.Step + 1));
    }

    public override void Book(Moment now, double meterW, double batteryW)
    {
        base.Book(now, meterW, batteryW);
        _record.Add(_data.TimeOf(now.Step), _data.TimeOf(now.Step + 1), now.Demand, meterW / 1000);
    }

    private bool HasBrokenPeak(int step) => MeterKw[step] > _plan!.PeakKw + 0.01;
}

/// <summary>Knows each month's demand beforehand, and follows the best schedule for it.</summary>
internal sealed class ForesightPilot(SiteModel site, PlanSettings settings, Billing billing, StudyData data, Demand[] demand, int levels)
    : Pilot(data)
{
    private readonly StudyData _data = data;
    private Schedule? _schedule;
    private Range _steps = 0..0;

    public override Guidance? Guide(Moment now)
    {
        if (now.Step >= _steps.End.Value)
            Solve(now);
        var (slot, problem) = (now.Step - _steps.Start.Value, _schedule!.Problem);
        return Guidance.Exactly(1000 * _schedule.BatteryKw[slot]) with { Curtail = Plan.CurtailmentAt(problem.Rates[slot], problem.Grid) };
    }

    private void Solve(Moment now)
    {
        (_steps, var part) = billing.Months.First(month => month.Steps.Start.Value == now.Step);
        var grid = site.Grid with { DemandChargePerKw = part * settings.Tariff.DemandChargePerKw };
        var step = Duration.FromTimeSpan(_data.Step);
        _schedule = new Planner(levels).Solve(
            settings.Pose(
                site with
                {
                    Grid = grid,
                },
                _data.TimeOf(now.Step),
                step,
                demand[_steps],
                billing.Rates[_steps].ToArray(),
                now.Soc
            ) with
            {
                BurstUsed = now.BurstUsed,
            }
        );
    }
}
