using System.Buffers;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Can;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Modbus;
using EdgeController.Fieldbus.Serving;
using EdgeController.Simulation.Plant;
using EdgeController.Sites;

namespace EdgeController.Simulation.Emulators;

/// <summary>An emulator for every device of a site, grouped into its buses.</summary>
internal sealed class EmulatedSite
{
    private readonly EmulatedDevice[] _devices;
    private readonly Dictionary<EmulatedDevice, ModbusEmulator> _units;

    public EmulatedSite(Site site, DcPlant plant)
    {
        _devices = [.. site.Devices.Select(device => new EmulatedDevice(device, plant))];
        _units = _devices.Where(device => device.Spec.Profile is ModbusProfile).ToDictionary(device => device, device => new ModbusEmulator(device, (ModbusProfile)device.Spec.Profile));
    }

    public long Writes => _units.Values.Sum(unit => unit.Writes);

    public EmulatedDevice this[string name] => _devices.First(device => device.Spec.Name == name);

    /// <summary>The devices' side of one more connection to an endpoint of the site.</summary>
    /// <param name="protocol">The endpoint's own, unless a CAN bus is served through another kind of adapter.</param>
    public IServerSession Connect(Endpoint endpoint, WireProtocol protocol)
    {
        var devices = _devices.Where(device => device.Spec.Endpoint == endpoint);
        if (endpoint.IsCan)
            return CanNodeSession.For(endpoint with { Protocol = protocol }, new CanEmulator(devices));
        var session = new ModbusServer(devices.ToDictionary(device => device.Spec.Unit, IModbusUnit (device) => _units[device])).NewSession(protocol);
        return endpoint.Echo ? new EchoingAdapter(session) : session;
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
