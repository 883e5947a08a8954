using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Emulators;
using EdgeController.Simulation.Faults;
using EdgeController.Simulation.Plant;
using EdgeController.Text.Yaml;

namespace EdgeController.Simulation.Scenarios;

/// <summary>Plays a timeline and judges the expectations, one plant step at a time. Virtual and real time differ only in who calls it.</summary>
internal sealed class Director
{
    private static readonly TimeSpan Aftermath = TimeSpan.FromSeconds(15);

    private readonly Scenario _scenario;
    private readonly SitePlant _plant;
    private readonly IGateway _gateway;
    private readonly FaultInjector _injector;
    private readonly FaultWaivers _waivers;
    private readonly Trace? _trace;
    private readonly Queue<Happening> _coming;
    private readonly List<Expectation> _open;
    private readonly List<Failure> _failures = [];
    private (double LoadW, double PvW) _demand;
    private (Pulse Load, TimeSpan Since)? _pulse;
    private int _violationsSeen;
    private TimeSpan _nextSampleAt;
    private ulong _digest;

    public Director(Scenario scenario, SitePlant plant, EmulatedSite devices, IGateway gateway, bool isTraced)
    {
        (_scenario, _plant, _gateway, _coming, _open) = (scenario, plant, gateway, new(scenario.Timeline), [.. scenario.Expectations]);
        (_injector, _trace) = (new(scenario.Site, plant, devices, gateway), isTraced ? new(Signals.Of(plant.Spec), gateway) : null);
        _waivers = new FaultWaivers(plant, devices, () => gateway.State is not null);
        plant.Referee.Waivers = _waivers;
        plant.Referee.IsDispatching = () => true;
        plant.BeforeInspection = () => _waivers.Update(_injector.Active);
        plant.Referee.Add(new MissedAlarmRule(plant, devices, _injector, gateway));
        plant.Referee.Add(new FalseAlarmRule(plant, _waivers, gateway));
        plant.Referee.Add(new RecordedLoadRule(plant, _waivers, gateway));
        gateway.Start();
        Play();
    }

    /// <summary>False where part of the site is real, and so the plant's state is not the site's.</summary>
    public bool JudgesPlant { get; init; } = true;

    public bool HasEnded { get; private set; }

    public ScenarioResult Result => new(_scenario, _failures, _plant.Now, _digest, _trace) { Waived = _plant.Referee.Waived };

    public void Step()
    {
        if (HasEnded)
            return;
        var isLast = _plant.Now >= _scenario.Duration;
        _open.RemoveAll(expectation => _plant.Now >= expectation.From && IsSettled(expectation));
        for (; JudgesPlant && _violationsSeen < _plant.Referee.Violations.Count; _violationsSeen++)
        {
            if (_plant.Referee.Violations[_violationsSeen] is var violation && !_scenario.Tolerated.Contains(violation.Kind))
                _failures.Add(new Failure(violation.At, Field.Word(violation.Kind), violation.Detail, 0));
        }

        Observe();
        HasEnded = isLast || (_failures.Count > 0 && _plant.Now - _failures[0].At > Aftermath);
        Play();
    }

    private bool IsSettled(Expectation expectation)
    {
        var isOver = _plant.Now >= expectation.Until;
        if (expectation.Quantifier == Quantifier.AtEnd ? !isOver : isOver && expectation.Quantifier != Quantifier.Within)
            return isOver;
        var isMet = expectation.Condition.Holds(_plant, _gateway, expectation.From) != (expectation.Quantifier == Quantifier.Never);
        var isBroken = !isMet && (isOver || expectation.Quantifier != Quantifier.Within);
        if (isBroken)
            _failures.Add(new Failure(_plant.Now, expectation.Words, expectation.Condition.Found(_plant, _gateway), expectation.Line));
        return isBroken || isOver || (isMet && expectation.Quantifier == Quantifier.Within);
    }

    private void Observe()
    {
        const ulong FnvPrime = 0x100_0000_01B3;
        _digest = unchecked(
            (_digest ^ BitConverter.DoubleToUInt64Bits(_plant.Grid.PowerW + _plant.StorageW)) * FnvPrime
            + (ulong)((int?)_gateway.State ?? 9)
        );
        if (_trace is null || _plant.Now < _nextSampleAt)
            return;
        _trace.Sample(_plant);
        _nextSampleAt = _plant.Now + TimeSpan.FromMilliseconds(95);
    }

    private void Play()
    {
        while (_coming.TryPeek(out var next) && next.At <= _plant.Now)
        {
            SetDemand(_coming.Dequeue());
            if ((next.Begins ?? next.Ends) is { } fault)
                _injector.Set(fault, isActive: next.Begins is not null);
            Operate(next);
        }

        if (_pulse is var (load, since))
            _plant.ExtraLoadW = load.PowerWAfter(_plant.Now - since);
    }

    private void SetDemand(Happening happening)
    {
        _demand = (happening.LoadW ?? _demand.LoadW, happening.PvW ?? _demand.PvW);
        _plant.Demand = DemandProfile.Constant(_demand.LoadW, _demand.PvW);
        _plant.Grid.OtherLoadW = happening.OtherLoadW ?? _plant.Grid.OtherLoadW;
        if (happening.Pulse is { } pulse)
            _pulse = (pulse, happening.At);
    }

    private void Operate(Happening happening)
    {
        if (happening.Orders is { } orders)
        {
            _waivers.Orders = orders;
            _gateway.Instruct(orders);
        }

        if (happening.Action == OperatorAction.Reset)
            _gateway.Reset();
        else if (happening.Action == OperatorAction.Stop)
            _gateway.Stop();
        else if (happening.Action == OperatorAction.Start)
            _gateway.Start();
    }
}
