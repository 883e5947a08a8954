using EdgeController.Control;
using EdgeController.Devices.Polling;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;
using EdgeController.Runtime.Cycle;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Emulators;
using EdgeController.Simulation.Plant;
using EdgeController.Simulation.Plant.Imperfect;
using EdgeController.Sites;

namespace EdgeController.Simulation.VirtualTime;

/// <summary>
/// The whole stack on one thread: plant, emulators, codecs, workers and controller. Each bus has a clock of its own, which runs
/// ahead while it waits for a reply; whoever is furthest behind goes next, so a slow bus delays only itself.
/// </summary>
internal sealed class VirtualBench
{
    private readonly Site _site;
    private readonly TimeSpan _plantStep;
    private readonly List<ControlLoop> _loops = [];
    private Bus[] _buses = [];
    private TimeSpan _plantAt;
    private TimeSpan _cycleAt;

    /// <param name="longestPlantStep">100 ms, unless a long run with a long period can do with less detail.</param>
    public VirtualBench(
        Site site,
        DemandProfile demand,
        PlantedFault? fault = null,
        TimeSpan? longestPlantStep = null,
        Imperfections? imperfections = null
    )
    {
        site = _site = site.WithEndpoints(endpoint =>
            endpoint.Protocol == WireProtocol.Board ? endpoint with { Protocol = WireProtocol.ModbusTcp, Carrier = Carrier.Tcp } : endpoint
        );
        _plantStep = Times.Min(Period, longestPlantStep ?? TimeSpan.FromMilliseconds(100));
        _plantAt = _plantStep / 4; // After a cycle's writes and before its reads.
        Plant = SitePlant.For(site, demand, imperfections: imperfections);
        Devices = new EmulatedSite(site, Plant, fault, imperfections?.Seed ?? 0);
        Plant.Referee.IsDispatching = IsControllerUndisturbed;
    }

    public SitePlant Plant { get; }

    public EmulatedSite Devices { get; }

    /// <summary>The first controller; null while none runs.</summary>
    public ControlLoop? Loop => _loops.FirstOrDefault();

    /// <summary>The cycle hangs while the bus workers live on.</summary>
    public bool IsCycleStalled { get; set; }

    public bool IsClockSet { get; set; } = true;

    /// <summary>How far the gateway's wall clock is ahead of the plant's.</summary>
    public NodaTime.Duration ClockError { get; set; }

    /// <summary>The gateway's.</summary>
    public NodaTime.Instant? WallClock => IsClockSet ? Plant.WallTime + ClockError : null;

    /// <summary>As it is simulated.</summary>
    public Site Site => _site;

    public TimeSpan Now { get; private set; }

    public TimeSpan Period => _site.Spec.Settings.Period;

    /// <param name="believed">A site file that is wrong about the plant.</param>
    public void StartController(bool observeOnly = false, Controller? controller = null, Site? believed = null)
    {
        KillController();
        AddController(new ControlLoop(believed ?? _site, observeOnly, controller));
    }

    /// <summary>One more gateway on the same plant.</summary>
    public void AddController(ControlLoop loop)
    {
        _loops.Add(loop);
        _buses =
        [
            .. _buses,
            .. loop.Endpoints.Select(endpoint =>
            {
                var clock = new VirtualClock();
                clock.SleepUntil(Now);
                return new Bus(loop.CreateWorker(endpoint, place => Connect(place, clock), clock), clock) { WakeAt = Now };
            }),
        ];
    }

    public void KillController()
    {
        Array.ForEach(_buses, bus => bus.Worker.Dispose());
        _loops.Clear();
        _buses = [];
    }

    /// <param name="afterPlantStep">Sees every state of the plant.</param>
    public void Run(TimeSpan duration, Action? afterPlantStep = null)
    {
        for (var end = Now + duration; ;)
        {
            Bus? nextBus = null;
            Now = Times.Min(end, Times.Min(_plantAt, _cycleAt));
            foreach (var bus in _buses)
                (nextBus, Now) = bus.WakeAt < Now ? (bus, bus.WakeAt) : (nextBus, Now);

            if (nextBus is not null)
                nextBus.Turn(Now);
            else if (Now == end)
                return;
            else if (Now == _cycleAt)
                StepCycle();
            else
                StepPlant(afterPlantStep);
        }
    }

    // Without a scenario, nothing tells the referee of the faults that are made by hand.
    private bool IsControllerUndisturbed() =>
        Loop is { Image: { Trial: null, Observing: false } image }
        && image.Orders == default
        && Devices.All.All(device => device is { IsPresent: true, Converter: null or { Faults: ConverterFaults.None } });

    private VirtualLink Connect(Endpoint endpoint, VirtualClock clock) =>
        new(endpoint, () => Devices.Connect(endpoint, endpoint.Protocol, () => clock.Now), clock);

    private void StepCycle()
    {
        for (var i = 0; i < _loops.Count && !IsCycleStalled; i++)
            _loops[i].Step(Now, WallClock is { } time ? WallTime.OfWeek(time, _site.Zone) : null);
        _cycleAt += Period;
    }

    private void StepPlant(Action? afterPlantStep)
    {
        Plant.AdvanceTo(Now);
        afterPlantStep?.Invoke();
        _plantAt += _plantStep;
    }

    private sealed class Bus(IBusWorker worker, VirtualClock clock)
    {
        public IBusWorker Worker => worker;

        public TimeSpan WakeAt { get; set; }

        public void Turn(TimeSpan now)
        {
            worker.Publish();
            clock.SleepUntil(now);
            var wakeAt = worker.Work();
            if (clock.Now == now)
                worker.Publish();
            WakeAt = clock.Now == now ? wakeAt : clock.Now;
        }
    }
}
