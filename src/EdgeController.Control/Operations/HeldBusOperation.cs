using EdgeController.Control.Dispatch;
using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Control.Measure;
using EdgeController.Control.Sharing;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Operations;

/// <summary>A DC bus that one converter or another holds by droop.</summary>
internal sealed class HeldBusOperation(SiteSpec site, Assessment now) : IOperation
{
    private readonly Dispatcher _dispatcher = new(site, now.Tuning);
    private readonly PvCurtailment _curtailment = new(site);
    private readonly ConverterSelection _selection = new(now.GridConverters, now.Tuning);
    private readonly GridBudget _grid = new(site);
    private readonly HeldBusLimits _limits = new(site);
    private readonly HandoverPace _pace = new();
    private double _demandW;

    public bool CanOperate => now.HasGrid || now.HasBattery;

    public bool PvIsHeldBack => _curtailment.IsHoldingBack(now);

    public bool DisconnectsOnStop => false;

    public Supply? Supply { get; private set; }

    public bool IsInFallback
    {
        get
        {
            foreach (var converter in now.Converters)
            {
                var isThere =
                    converter.Spec.Role == ConverterRole.Battery
                        ? converter.ReportedMode == ConverterMode.Standby || !now.HasGrid // With no heir it holds on, no longer charging, until its own timeout.
                        : converter.Spec.Role == ConverterRole.Pv || converter.ReportedMode == ConverterMode.Voltage;
                if (converter.Health is ConverterHealth.Healthy or ConverterHealth.Disobeys && !(converter.HasConfirmed && isThere))
                    return false;
            }

            return true;
        }
    }

    public DispatchPlan Dispatch()
    {
        var mayChoose = _pace.AllowsChoice(now.Now);
        _dispatcher.MayHandOver = mayChoose || !now.HasGrid || _pace.Holder == now.BatteryConverter;
        var plan = _dispatcher.Decide(now, now.NetDemandW, _grid.Room(now), PvIsHeldBack);
        if (!_dispatcher.MayHandOver)
            plan = plan with { BatteryBalances = false };

        var changes = mayChoose && !now.Swings.IsPulsing ? Changes.WhenWorthwhile : Changes.OnlyIfNeeded;
        now.BatteryConverter?.Duty =
            plan.BatteryBalances ? Duty.Hold(plan.BatteryW) with { Restraint = RestraintOfBattery() }
            : plan.BatteryW == 0 ? Duty.Rest
            : Duty.Follow(plan.BatteryW);
        _selection.Assign(plan.GridW, holdsBus: !plan.BatteryBalances, now.Now, changes);
        _pace.Note(now.Converters, now.Now);
        _curtailment.Assign(now, _dispatcher.SinkableW);
        Supply = AssessSupply();
        return plan;
    }

    public DispatchPlan Try(Trial trial)
    {
        _selection.Assign(trial.Alone is null ? trial.PowerW : 0, holdsBus: false, now.Now, Changes.AtOnce);
        for (var i = 0; i < now.Converters.Length; i++)
        {
            var converter = now.Converters[i];
            converter.Duty =
                i == trial.Holder ? Duty.Hold(0)
                : i == trial.Alone ? Duty.Follow(trial.PowerW)
                : converter.Spec.Role == ConverterRole.Grid ? converter.Duty
                : converter.Spec.Role == ConverterRole.Pv ? Duty.Follow(0)
                : Duty.Rest;
        }

        return new DispatchPlan(DispatchRule.Trial, 0, 0, false);
    }

    public void Command(Posture posture, SiteCommands commands)
    {
        if (posture is Posture.Fallback or Posture.Leaving)
            AssignFallback(posture == Posture.Leaving ? Restraint.NoCharging : Restraint.None);
        BusHandover.Sequence(now, minimumTimesApply: posture == Posture.Dispatching);
        if (posture == Posture.Dispatching)
            Reserve.SwitchOffSurplus(now, site.Bus);
        _limits.Apply(now, _grid.Of(now), isFallback: posture is Posture.Fallback or Posture.Leaving, commands);
    }

    private Supply AssessSupply()
    {
        // Loads on a sagging bus take less than they want, so the demand from before the sag is the better guide.
        var isSagging = now.BusV < site.Bus.StandbyLowV - 2 * site.Bus.DroopV;
        _demandW = isSagging ? Math.Max(_demandW, now.NetDemandW) : now.NetDemandW;

        // A silent grid converter is taken to be carrying on in its fallback, until the bus says otherwise.
        var hasGrid = now.HasGrid || now.HasSilentGridConverter;
        var batteryW = now is { HasBattery: true, Battery: { } battery }
            ? battery.Permitted.Within(now.BatteryConverter!.Capacity).SourceW
            : 0;
        var spareW = _grid.Room(now).SourceW + batteryW - _demandW;
        return new Supply(hasGrid && !isSagging ? Math.Max(0, spareW) : spareW, hasGrid ? null : now.Soc, isSagging);
    }

    private void AssignFallback(Restraint battery)
    {
        foreach (var converter in now.Converters)
        {
            converter.Duty = converter.Spec.Role switch
            {
                ConverterRole.Grid => Duty.Hold(0),
                ConverterRole.Pv => Duty.Follow(converter.Spec.RatingW),
                _ => Duty.Rest with { Restraint = battery },
            };
        }
    }

    private Restraint RestraintOfBattery()
    {
        // A silent grid converter is most likely holding the bus in its fallback; the window is given up only if the bus really sags.
        var isSpent = now.Battery is { } battery && (battery.Soc <= site.Battery!.Window.Min || battery.WantsCharge);
        if (!now.HasGrid && now.HasSilentGridConverter && isSpent && now.NetDemandW > -now.Tuning.Control.HysteresisW && !PvIsHeldBack)
            return Restraint.OnlyIfBusSags;
        return _dispatcher.SinkableW == 0 ? Restraint.NoCharging : Restraint.None;
    }
}
