using EdgeController.Control.Dispatch;
using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Control.Sharing;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control;

/// <summary>The decisions of one site: assess, supervise, dispatch, share, limit. It does no I/O, reads no clock and allocates nothing.</summary>
public sealed class Controller
{
    private readonly SiteSpec _site;
    private readonly Assessment _now;
    private readonly Supervisor _supervisor;
    private readonly Dispatcher _dispatcher;
    private readonly PvCurtailment _curtailment;
    private readonly ConverterSelection _gridSelection;
    private readonly LimitStage _limits;

    public Controller(SiteSpec site)
        : this(site, Dispatcher.LawFor(site))
    {
    }

    internal Controller(SiteSpec site, IDispatchLaw law)
    {
        _site = site;
        _now = new Assessment(site);
        _supervisor = new Supervisor(site.Settings);
        _dispatcher = new Dispatcher(site, law);
        _curtailment = new PvCurtailment(site);
        _gridSelection = new ConverterSelection(_now.GridConverters, site.Settings);
        _limits = new LimitStage(site);
    }

    public ControlStatus Status { get; private set; }

    /// <summary>What the strategy last threw.</summary>
    public Exception? StrategyError { get; private set; }

    public void Step(SiteImage image, SiteCommands commands)
    {
        _now.Update(image);
        var fallbackConfirmed = Status.State == SiteState.Stopped ? Status.FallbackConfirmed : Status.State == SiteState.Fallback && IsInFallback();
        var state = _supervisor.Step(image, _now.Faults, fallbackConfirmed);
        var plan = state is SiteState.Running or SiteState.Degraded ? TryDispatch() : null;

        if (state is SiteState.Starting or SiteState.Stopped)
        {
            Array.Clear(commands.Converters);
        }
        else
        {
            if (plan is null)
                AssignFallback();
            BusHandover.Sequence(_now, minimumTimesApply: plan is not null);
            Reserve.SwitchOffSurplus(_now, _site.Bus);
            _limits.Apply(_now, isFallback: plan is null, commands);
        }

        Status = new ControlStatus(
            _supervisor.State,
            _supervisor.Faults,
            plan,
            _now.BusV,
            _now.BusV is null ? null : _now.NetDemandW,
            _now.Battery?.Soc,
            plan is not null && _curtailment.IsHoldingBack(_now),
            fallbackConfirmed);
    }

    public ConverterStatus StatusOf(int converterIndex) => _now.Converters[converterIndex] switch
    {
        { IsHeard: true } heard => new(heard.Health, heard.Duty.Kind, heard.State, heard.ReportedMode, heard.PowerW, heard.Timer.Starts),
        var silent => new(silent.Health, DutyKind.Rest, null, null, null, silent.Timer.Starts),
    };

    private DispatchPlan? TryDispatch()
    {
        try
        {
            var plan = _dispatcher.Decide(_now, _limits.GridRoom(_now), _curtailment.IsHoldingBack(_now));
            _now.BatteryConverter?.Duty = plan.BatteryBalances ? Duty.Hold(plan.BatteryW) : plan.BatteryW == 0 ? Duty.Rest : Duty.Follow(plan.BatteryW);
            _gridSelection.Assign(plan.GridW, holdsBus: !plan.BatteryBalances, _now.Now);
            _curtailment.Assign(_now, _dispatcher.SinkableW);
            return plan;
        }
        catch (Exception e)
        {
            StrategyError = e;
            _supervisor.StrategyFailed(_now.Now);
            return null;
        }
    }

    private void AssignFallback()
    {
        foreach (var converter in _now.Converters)
        {
            converter.Duty = converter.Spec.Role switch
            {
                ConverterRole.Grid => Duty.Hold(0),
                ConverterRole.Pv => Duty.Follow(converter.Spec.RatingW),
                _ => Duty.Rest,
            };
        }
    }

    private bool IsInFallback()
    {
        foreach (var converter in _now.Converters)
        {
            var isThere = converter.Spec.Role == ConverterRole.Battery
                ? converter.ReportedMode == ConverterMode.Standby || !_now.HasGrid // With no heir it holds on until its own timeout.
                : converter.Spec.Role == ConverterRole.Pv || converter.ReportedMode == ConverterMode.Voltage;
            if (converter.IsUsable && !(converter.HasConfirmed && isThere))
                return false;
        }

        return true;
    }
}
