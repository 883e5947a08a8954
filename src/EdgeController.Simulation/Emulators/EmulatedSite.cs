using System.Buffers;
using EdgeController.Devices;
using EdgeController.Devices.Board;
using EdgeController.Devices.MeanWell;
using EdgeController.Devices.Profiles;
using EdgeController.Devices.SunSpec;
using EdgeController.Fieldbus.Can;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Modbus;
using EdgeController.Fieldbus.Serving;
using EdgeController.Simulation.Faults;
using EdgeController.Simulation.Plant;
using EdgeController.Sites;

namespace EdgeController.Simulation.Emulators;

/// <summary>An emulator for every device of a site, grouped into its buses.</summary>
internal sealed class EmulatedSite
{
    private readonly EmulatedDevice[] _devices;
    private readonly Dictionary<Endpoint, Dictionary<byte, IModbusUnit>> _units;
    private readonly Dictionary<Endpoint, WireFaults> _wires;
    private readonly Dictionary<string, string[]> _wireMates;

    public EmulatedSite(Site site, SitePlant plant, PlantedFault? fault = null, int seed = 0)
    {
        PlantConverter[] atAddress =
            fault == PlantedFault.SwappedAddresses && plant.Converters is [var first, var second, .. var rest]
                ? [second, first, .. rest]
                : plant.Converters;
        var converters = plant.Converters.Zip(atAddress).ToDictionary(pair => pair.First.Spec.Name, pair => pair.Second);
        _devices =
        [
            .. site.Devices.Select(spec => new EmulatedDevice(
                spec,
                plant,
                spec.Measures is { } name ? plant[name]
                    : spec.IsConverter ? converters[spec.Name]
                    : null
            )
            {
                IsReversed = fault == PlantedFault.ReversedMeter && spec.Role == DeviceRole.Meter,
            }),
        ];
        _units = _devices
            .Where(device => !device.Spec.Endpoint.IsCan)
            .GroupBy(device => device.Spec.Endpoint)
            .ToDictionary(bus => bus.Key, UnitsOf);
        _wireMates = site.Devices.ToDictionary(
            device => device.Name,
            device => site.Devices.Where(other => other.Endpoint == device.Endpoint).Select(other => other.Name).ToArray()
        );
        _wires = site.Buses.Index().ToDictionary(bus => bus.Item[0].Endpoint, bus => new WireFaults(unchecked(1000 * seed + bus.Index)));
        plant.Panel.Welds = fault == PlantedFault.WeldedContactor;
        if (plant.Converters is [var victim, ..])
        {
            victim.Cooling *= fault == PlantedFault.DeadFan ? 4 : 1;
            victim.IgnoresTimeout = fault == PlantedFault.DeadRevertTimer;
            victim.TrueRatingW *= fault == PlantedFault.WrongRating ? 0.8 : 1;
        }
    }

    public long Writes => _units.Values.SelectMany(bus => bus.Values).OfType<ModbusEmulator>().Sum(unit => unit.Writes);

    public IReadOnlyList<EmulatedDevice> All => _devices;

    public EmulatedDevice this[string name] => _devices.First(device => device.Spec.Name == name);

    public IModbusUnit UnitOf(string name) => _units[this[name].Spec.Endpoint][this[name].Spec.Unit];

    public string[] NamesOnWireOf(string name) => _wireMates[name];

    public WireFaults WireOf(Endpoint endpoint) => _wires[endpoint];

    /// <summary>A converter comes up again with the settings that it has stored.</summary>
    public void Reboot(string name)
    {
        this[name].Converter!.Reboot();
        if (!this[name].Spec.Endpoint.IsCan)
            (UnitOf(name) as SunSpecEmulator)?.ResetControls();
    }

    /// <summary>The devices' side of one more connection to an endpoint of the site.</summary>
    /// <param name="protocol">The endpoint's own, unless it is served in another way.</param>
    public FaultyWire Connect(Endpoint endpoint, WireProtocol protocol, Func<TimeSpan> clock) =>
        new(SessionOf(endpoint, protocol), protocol, _wires[endpoint], clock);

    private IServerSession SessionOf(Endpoint endpoint, WireProtocol protocol)
    {
        if (endpoint.IsCan)
        {
            return CanNodeSession.For(
                endpoint with
                {
                    Protocol = protocol,
                },
                new CanBus([.. _devices.Where(device => device.Spec.Endpoint == endpoint).Select(NodeOf)])
            );
        }

        var session = new ModbusServer(_units[endpoint]).NewSession(protocol);
        return endpoint.Echo ? new EchoingAdapter(session) : session;
    }

    private static ICanNode NodeOf(EmulatedDevice device) =>
        device.Spec.Profile is MeanWellProfile meanWell
            ? new MeanWellEmulator(device, meanWell)
            : new CanEmulator(device, (CanProfile)device.Spec.Profile);

    /// <summary>Where the site lists one device twice, the entry that commands it speaks for it.</summary>
    private static Dictionary<byte, IModbusUnit> UnitsOf(IEnumerable<EmulatedDevice> bus)
    {
        var units = new Dictionary<byte, IModbusUnit>();
        foreach (var entries in bus.OrderBy(device => !device.Spec.IsConverter).GroupBy(device => device.Spec.Unit))
        {
            var device = entries.First();
            if (device.Spec.Profile is ModbusProfile profile)
            {
                foreach (
                    var unit in profile
                        .Registers.Select(point => point.Span.Unit)
                        .Concat(profile.Commands.Select(command => command.Span.Unit))
                        .Distinct()
                )
                {
                    units.TryAdd(unit ?? entries.Key, new ModbusEmulator(device, profile, unit));
                }
            }
            else
            {
                units[entries.Key] = device.Spec.Profile switch
                {
                    SunSpecProfile sunSpec => new SunSpecEmulator(device, sunSpec),
                    IoProfile => new PinEmulator(device),
                    _ => new ChipEmulator([.. entries]),
                };
            }
        }

        return units;
    }

    private sealed class CanBus(ICanNode[] nodes) : ICanNode
    {
        public void Receive(in CanFrame frame)
        {
            foreach (var node in nodes)
                node.Receive(frame);
        }

        public bool TryTransmit(out CanFrame frame)
        {
            foreach (var node in nodes)
            {
                if (node.TryTransmit(out frame))
                    return true;
            }

            frame = default;
            return false;
        }
    }

    private sealed class EchoingAdapter(IServerSession inner) : IServerSession
    {
        public bool Serve(ReadOnlySpan<byte> received, IBufferWriter<byte> toSend)
        {
            toSend.Write(received);
            return inner.Serve(received, toSend);
        }
    }
}
