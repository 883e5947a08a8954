using EdgeController.Control.Dispatch;
using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Control.Measure;
using EdgeController.Control.Rack;
using EdgeController.Control.Sharing;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Operations;

/// <summary>A battery behind parallel AC modules (Kim 2021). Its fallback is zero power.</summary>
internal sealed class RackOperation : IOperation
{
    private const double IdlingA = 2;

    private readonly SiteSpec _site;
    private readonly Assessment _now;
    private readonly RackModule[] _modules;
    private readonly RackDispatcher _dispatcher;
    private readonly ModuleSelection _selection;
    private readonly RackLimits _limits;
    private readonly double _rampWPerS;
    private readonly Predicate<TrackedConverter> _isStill = module =>
        module is { IsHeard: false } or { Commanded.Mode: ConverterMode.Off, IsIdle: true };
    private double _totalW;

    public RackOperation(SiteSpec site, Assessment now)
    {
        (_site, _now) = (site, now);
        _modules = [.. now.Converters.Select((converter, position) => new RackModule(converter, position, now.Tuning))];
        (_dispatcher, _selection, _limits) = (new(site, now.Tuning), new(_modules, now.Tuning), new(site, _modules));
        _rampWPerS = site.Converters.Min(module => module.RampWPerS);
    }

    public bool CanOperate => _now.HasBattery;

    public bool PvIsHeldBack => false;

    public bool DisconnectsOnStop => true;

    public Supply? Supply => null;

    public double IntervalSavedWs => _dispatcher.Peak.SavedWs;

    public bool IsInFallback => Array.TrueForAll(_now.Converters, _isStill) && !RunawayWatch.CarriesUnorderedPower(_now);

    public DispatchPlan Dispatch()
    {
        Assess();
        var (rule, wantedW) = _dispatcher.Decide(_now);
        if (_now.Battery!.Value.WantsCharge)
            (rule, wantedW) = (DispatchRule.ForcedCharge, Math.Min(wantedW, -_site.Battery!.ForceChargeW));
        var powerW = _limits.Room.Clamp(wantedW);
        _selection.Choose(Governing(powerW), _now.Now);
        RampTo(powerW);
        return new DispatchPlan(
            powerW == wantedW ? rule : DispatchRule.RackAtLimit,
            powerW,
            _now.NetDemandW - powerW,
            BatteryBalances: false
        );
    }

    public DispatchPlan Try(Trial trial)
    {
        Assess();
        var powerW = (trial.Alone is { } alone ? _limits.Room.Within(_modules[alone].Capacity) : _limits.Room).Clamp(trial.PowerW);
        foreach (var module in _modules)
        {
            module.IsChosen =
                module.IsAvailable
                && (trial.Alone is null ? powerW != 0 || (module.IsChosen && _totalW != 0) : module.Position == trial.Alone);
        }

        RampTo(powerW);
        return new DispatchPlan(DispatchRule.Trial, powerW, 0, BatteryBalances: false);
    }

    public void Join(SiteCommands sent)
    {
        _dispatcher.Peak.SavedWs = sent.IntervalSavedWs;
        foreach (var module in _modules)
            module.IsChosen = sent.Converters[module.Position]?.Active is { Mode: ConverterMode.Power, PowerW: not 0 };
    }

    public void Command(Posture posture, SiteCommands commands)
    {
        if (posture is Posture.Fallback or Posture.Leaving)
        {
            Assess();
            _selection.Choose(_totalW, _now.Now);
            RampTo(0);
        }

        foreach (var module in _modules)
        {
            // A module stops only from zero. One that may not stop yet idles there, if the battery may feed its loss.
            var converter = module.Converter;
            var windsDown =
                converter.Commanded is { Mode: ConverterMode.Power } last
                && (
                    last.PowerW != 0
                    || (posture == Posture.Dispatching && _now.Battery?.DischargeLimitA >= IdlingA && !converter.Timer.MayStop(_now.Now))
                );
            converter.NextMode =
                module.IsAvailable && (converter.Duty.Kind != DutyKind.Rest || windsDown) ? ConverterMode.Power : ConverterMode.Off;
        }

        _limits.Apply(_now, commands);
    }

    private void Assess()
    {
        var wasCommanded = false;
        foreach (var module in _modules)
        {
            module.Assess(_now.HasBattery ? _now.Battery?.VoltageV : null);
            wasCommanded |= module.Converter.Commanded?.Mode == ConverterMode.Power;
        }

        _limits.Assess(_now);

        // After a stop the ramp begins again at zero. Limits outrank it.
        _totalW = wasCommanded ? _limits.Room.Clamp(_totalW) : 0;
    }

    /// <summary>The modules must carry both where the ramp is and where it is going.</summary>
    private double Governing(double targetW) => Math.Abs(targetW) >= Math.Abs(_totalW) ? targetW : _totalW;

    private void RampTo(double targetW)
    {
        var (runningW, running) = (0.0, 0);
        foreach (var module in _modules)
        {
            (runningW, running) = module is { IsChosen: true, IsRunning: true }
                ? (runningW + module.Capacity.Toward(targetW), running + 1)
                : (runningW, running);
        }

        // It does not run ahead of modules that are still starting, which would meet it with a step.
        var (stepW, reachW) = (
            _rampWPerS * Math.Max(1, running) * _site.Settings.Period.TotalSeconds,
            Math.Max(runningW, Math.Abs(_totalW))
        );
        _totalW = Math.Clamp(Math.Clamp(targetW, -reachW, reachW), _totalW - stepW, _totalW + stepW);
        Crossfade.Share(_modules, _totalW, _site.Settings.Period);
    }
}
