using EdgeController.Simulation.Faults;
using EdgeController.Sites;

namespace EdgeController.Simulation.RealTime;

/// <summary>Lets the demo's page strike the simulated plant with faults and load steps.</summary>
internal sealed class Playground
{
    public const int MostActive = 32;

    private readonly LiveSimulator _simulator;
    private readonly FaultInjector _injector;
    private readonly List<(Fault Fault, TimeSpan Until)> _active = [];

    /// <param name="site">With its own endpoints, not those on which it is served.</param>
    public Playground(Site site, LiveSimulator simulator)
    {
        (_simulator, _injector) = (simulator, new FaultInjector(site, simulator.Plant, simulator.Devices, gateway: null));
        Faults =
        [
            .. Enum.GetValues<FaultKind>()
                .Where(kind => kind <= FaultKind.Weld)
                .Select(kind => (kind, FaultTargets.Of(kind, site)))
                .Where(fault => fault.Item2.Length > 0),
        ];
        lock (simulator.Gate)
            simulator.AfterStep = () => End(fault => simulator.Plant.Now >= fault.Until);
    }

    public IReadOnlyList<(FaultKind Kind, string[] Targets)> Faults { get; }

    public double ExtraLoadW
    {
        get => _simulator.Plant.ExtraLoadW;
        set
        {
            lock (_simulator.Gate)
            {
                ExcuseTheImpossible();
                _simulator.Plant.ExtraLoadW = value;
            }
        }
    }

    public IReadOnlyList<(Fault Fault, TimeSpan Left)> Active
    {
        get
        {
            lock (_simulator.Gate)
                return [.. _active.Select(entry => (entry.Fault, entry.Until - _simulator.Plant.Now))];
        }
    }

    public void Inject(FaultKind kind, string target, TimeSpan duration)
    {
        var battery = Array.Find(_simulator.Plant.Batteries, candidate => candidate.Spec.Bms.Contains(target));
        var amount = kind switch
        {
            FaultKind.Drop or FaultKind.Corrupt or FaultKind.UnderDeliver => 0.3,
            FaultKind.BmsLimit or FaultKind.SocJump => 0.1,
            FaultKind.Delay => 0.5,
            FaultKind.Lag => 2,
            FaultKind.Overheat => 65,
            FaultKind.BmsChargeVoltage or FaultKind.BmsDischargeVoltage => battery!.VoltageV,
            FaultKind.BmsToggle => 0.1 * battery!.Spec.MaxChargeA,
            FaultKind.StrayLoad => 0.1 * battery!.Spec.CurrentLimits.SourceW,
            _ => 1,
        };
        lock (_simulator.Gate)
        {
            ExcuseTheImpossible();
            _active.Add((new Fault(kind, target, amount), _simulator.Plant.Now + duration));
            _injector.Set(_active[^1].Fault, isActive: true);
        }
    }

    public void Clear()
    {
        lock (_simulator.Gate)
        {
            End(_ => true);
            _simulator.Plant.ExtraLoadW = 0;
        }
    }

    // As on the bench: what no controller could do with the equipment that is left is no violation.
    private void ExcuseTheImpossible()
    {
        if (_simulator.Plant.BeforeInspection is not null)
            return;
        var waivers = new FaultWaivers(_simulator.Plant, _simulator.Devices, () => true);
        _simulator.Plant.Referee.Waivers = waivers;
        _simulator.Plant.BeforeInspection = () => waivers.Update(_injector.Active);
    }

    private void End(Predicate<(Fault Fault, TimeSpan Until)> isOver)
    {
        _active.FindAll(isOver).ForEach(entry => _injector.Set(entry.Fault, isActive: false));
        _active.RemoveAll(isOver);
    }
}
