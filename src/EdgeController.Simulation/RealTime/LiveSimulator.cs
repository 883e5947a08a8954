using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Serving;
using EdgeController.Fieldbus.Timing;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Emulators;
using EdgeController.Simulation.Plant;
using EdgeController.Simulation.Plant.Imperfect;
using EdgeController.Sites;
using NodaTime;

namespace EdgeController.Simulation.RealTime;

/// <summary>The plant as it really is, whatever the controller believes. The battery's power is at its terminals, and the grid's at the meter.</summary>
public sealed record PlantSnapshot(
    Instant ProfileTime,
    double BusV,
    double LoadW,
    double PvAvailableW,
    double PvW,
    double BatteryW,
    double GridW,
    double? Soc,
    int ViolationCount,
    IReadOnlyList<Violation> Violations
);

/// <summary>The plant in real time, with its emulators on real sockets and ports.</summary>
public sealed class LiveSimulator : IDisposable
{
    private static readonly TimeSpan PlantStep = TimeSpan.FromMilliseconds(10);

    private readonly Lock _gate = new();
    private readonly SitePlant _plant;
    private readonly List<EndpointServer> _servers = [];
    private readonly Thread _thread;
    private volatile bool _stopping;

    /// <param name="onFreePorts">Serve every bus on a free loopback port, in place of the site's own endpoints.</param>
    /// <exception cref="IOException">An endpoint cannot be served.</exception>
    public LiveSimulator(Site site, DemandProfile demand, double speed, bool onFreePorts)
        : this(site, demand, speed, endpoint => onFreePorts ? OnLoopback(endpoint) : endpoint, Imperfections.None) { }

    /// <param name="placeOf">Where to serve each of the site's buses.</param>
    internal LiveSimulator(Site site, DemandProfile demand, double speed, Func<Endpoint, Endpoint> placeOf, Imperfections imperfections)
    {
        _plant = SitePlant.For(site, demand, speed, imperfections);
        _plant.AdvanceTo(PlantStep);
        Devices = new EmulatedSite(site, _plant, seed: imperfections.Seed);
        var served = new Dictionary<Endpoint, Endpoint>();
        try
        {
            foreach (var endpoint in site.Devices.Select(device => device.Endpoint).Distinct())
            {
                var place = placeOf(endpoint);
                _servers.Add(new EndpointServer(place, () => Devices.Connect(endpoint, place.Protocol, () => _plant.Now), _gate));
                served[endpoint] = _servers[^1].Endpoint;
            }
        }
        catch (IOException)
        {
            _servers.ForEach(server => server.Dispose());
            throw;
        }

        Site = site.WithEndpoints(endpoint => served[endpoint]);
        _thread = new Thread(RunPlant) { IsBackground = true, Name = "plant" };
        _thread.Start();
    }

    /// <summary>The site with the endpoints on which it is really served.</summary>
    public Site Site { get; }

    internal SitePlant Plant => _plant;

    internal EmulatedSite Devices { get; }

    /// <summary>Held while the plant steps or a device answers.</summary>
    internal Lock Gate => _gate;

    /// <summary>Called under the gate.</summary>
    internal Action? AfterStep { get; set; }

    /// <summary>The gateway's wall clock in a demo.</summary>
    internal Instant Clock
    {
        get
        {
            lock (_gate)
                return _plant.RunningTime;
        }
    }

    public PlantSnapshot Snapshot()
    {
        lock (_gate)
        {
            return new PlantSnapshot(
                _plant.WallTime,
                _plant.BusV,
                _plant.LoadDemandW,
                _plant.PvAvailableW,
                _plant.PvW,
                _plant.StorageW,
                _plant.Grid.PowerW,
                _plant.Soc,
                _plant.Referee.Count,
                [.. _plant.Referee.Violations]
            );
        }
    }

    public void Dispose()
    {
        _stopping = true;
        _thread.Join();
        _servers.ForEach(server => server.Dispose());
    }

    internal static Endpoint OnLoopback(Endpoint endpoint) =>
        endpoint with
        {
            Protocol =
                endpoint.IsCan ? WireProtocol.Slcan
                : endpoint.Protocol == WireProtocol.Board ? WireProtocol.ModbusTcp
                : endpoint.Protocol,
            Carrier = Carrier.Tcp,
            Address = "127.0.0.1",
            Port = 0,
        };

    private void RunPlant()
    {
        for (var clock = new MonotonicClock(); !_stopping; clock.SleepUntil(Times.NextSlot(clock.Now, PlantStep)))
        {
            lock (_gate)
            {
                _plant.AdvanceTo(PlantStep + clock.Now);
                AfterStep?.Invoke();
            }
        }
    }
}
