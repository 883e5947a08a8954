using EdgeController.Control.Dispatch;
using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Control.Measure;
using EdgeController.Control.Operations;
using EdgeController.Control.Sharing;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control;

/// <summary>The decisions of one site: measure, supervise, dispatch, share, limit. It does no I/O, reads no clock and allocates nothing.</summary>
public sealed class Controller
{
    private readonly Assessment _now;
    private readonly Interlock _interlock;
    private readonly Supervisor _supervisor;
    private readonly IOperation _operation;
    private readonly LoadShedding _shedding;
    private readonly ConverterCommand[] _allOff;
    private readonly Predicate<TrackedConverter> _isHeardOrOut = converter => converter.IsHeard || converter.IsLockedOut;
    private readonly bool _isBatteryOnBus;

    public Controller(SiteSpec site, ControlMemory? memory = null)
    {
        memory ??= ControlMemory.Blank;
        _now = new Assessment(site, memory);
        _interlock = new Interlock(site, memory.Latched);
        _supervisor = new Supervisor(site.Settings);
        _shedding = new LoadShedding(site, _now.Tuning);
        _allOff = [.. site.Converters.Select(converter => DeclaredFallback.Off(site, converter))];
        _isBatteryOnBus = site.Topology == Topology.BatteryBus;
        _operation = site.Topology switch
        {
            Topology.Rack => new RackOperation(site, _now),
            Topology.Droop => new DroopOperation(site, _now),
            Topology.Network => new NetworkOperation(site, _now),
            Topology.BatteryBus => new BatteryBusOperation(site, _now),
            _ => new HeldBusOperation(site, _now),
        };
    }

    public ControlStatus Status { get; private set; }

    /// <summary>What the strategy last threw.</summary>
    public Exception? StrategyError { get; private set; }

    /// <summary>Lets the bench make the strategy throw.</summary>
    internal Action? BeforeDispatch { get; set; }

    internal Guards Guards
    {
        init => _now.Tuning.Guards = value;
    }

    internal Symptom SymptomOfMeter => _now.Meter.Symptom;

    /// <param name="sentInstead">In a replay: the commands that the devices really got in this cycle.</param>
    public void Step(SiteImage image, SiteCommands commands, SiteCommands? sentInstead = null)
    {
        _interlock.Observe(image);
        _now.Update(image, _interlock.IsBatteryConnected, _interlock.IsReset);
        var faults = _now.Faults | _interlock.Faults | (_operation.CanOperate ? Faults.None : Faults.CannotOperate);
        var isSettled = Status.State == SiteState.Fallback && _operation.IsInFallback;
        var mustOpen = isSettled && (image.Trial is { OpensContactors: true } || (image.StopRequested && _operation.DisconnectsOnStop));
        _supervisor.Step(image, faults, _interlock.IsConnecting(_now), isSettled && (!mustOpen || _interlock.AreContactorsOpen));

        var plan = _supervisor.State is SiteState.Running or SiteState.Degraded ? TryDispatch(image.Trial) : null;
        Command(image, plan, commands);
        for (var i = 0; i < _allOff.Length; i++)
            _now.Converters[i].Record((sentInstead ?? commands).Converters[i], _now.Now);
        commands.IntervalSavedWs = _operation.IntervalSavedWs;
        if (plan is not null && image.Trial is null && _operation.Supply is { } supply)
            _shedding.Update(supply, image.Now);
        _interlock.Command(_now, _supervisor, mustOpen, _shedding.Shed, commands);

        Status = new ControlStatus(
            _supervisor.State,
            _supervisor.Faults,
            _interlock.Latched,
            plan,
            _now.BusV,
            _now.NetDemandIsKnown && _now.IsBalanceWhole ? _now.NetDemandW : null,
            _now.Soc,
            _now.BurstUsed,
            plan is not null && _operation.PvIsHeldBack,
            _supervisor.FallbackConfirmed,
            _supervisor.HasEnded,
            _shedding.Shed,
            _now.Network?.Findings ?? default
        )
        {
            Orders = image.Orders,
            OtherAcLoadW = Array.TrueForAll(_now.GridConverters, _isHeardOrOut) ? _now.Meter.OtherLoadW : null,
        };
    }

    /// <summary>Between two steps, takes the control, rack and droop settings of a site with the same equipment, period and timeout.</summary>
    public void Retune(SiteSpec changed) => _now.Tuning.Adopt(changed);

    /// <summary>For a replay that begins in mid-run, after its first step.</summary>
    public void Join(SiteCommands sent) => _operation.Join(sent);

    public ConverterStatus StatusOf(int converterIndex)
    {
        var own = _now.Converters[converterIndex];
        var status = own.IsHeard
            ? new ConverterStatus(own.Health, own.Duty.Kind, own.State, own.ReportedMode, own.PowerW, own.TemperatureC, own.Service)
            : new ConverterStatus(own.Health, DutyKind.Rest, null, null, null, null, own.Service);
        return status with { VoltageOffsetV = own.Voltmeter.IsKnown ? own.Voltmeter.AppliedV : null };
    }

    public BatteryStatus StatusOfBattery(int index)
    {
        var battery = _now.Banks[index].Stated;
        return new(battery?.Soc, _now.Banks[index].WearCost)
        {
            VoltageV = battery?.VoltageV,
            CurrentA = battery?.CurrentA,
            ChargeLimitA = battery?.ChargeLimitA,
            DischargeLimitA = battery?.DischargeLimitA,
        };
    }

    internal Symptom SymptomOfConverter(int index) => _now.Converters[index].Symptom;

    internal Symptom SymptomOfBms(int battery, int member) => _now.Banks[battery].SymptomOf(member);

    internal double? SocOfNode(int node) => _now.Network!.SocOf(node);

    private DispatchPlan? TryDispatch(Trial? trial)
    {
        try
        {
            BeforeDispatch?.Invoke();
            return trial is null ? _operation.Dispatch() : _operation.Try(trial);
        }
        catch (Exception e)
        {
            StrategyError = e;
            _supervisor.StrategyFailed(_now.Now);
            return null;
        }
    }

    private void Command(SiteImage image, DispatchPlan? plan, SiteCommands commands)
    {
        if (_supervisor.IsEmergency)
        {
            for (var i = 0; i < _allOff.Length; i++)
                commands.Converters[i] = _allOff[i];
        }
        else if (_supervisor.State is SiteState.Starting or SiteState.Stopped)
        {
            Array.Clear(commands.Converters);
        }
        else
        {
            var posture = plan is null
                ? image.StopRequested
                    ? Posture.Leaving
                    : Posture.Fallback
                : image.Trial is null
                    ? Posture.Dispatching
                    : Posture.Testing;
            _operation.Command(posture, commands);
            for (var i = 0; i < _allOff.Length; i++)
                VoltageCorrection.Apply(ref commands.Converters[i], _now.Converters[i].Voltmeter.AppliedV, _isBatteryOnBus);
            if (image.Trial?.SilentTowards is { } index && !image.StopRequested)
                commands.Converters[index] = null;
        }
    }
}
