using EdgeController.Control.Equipment;
using EdgeController.Devices;

namespace EdgeController.Sites;

/// <summary>A site file that has passed every check.</summary>
/// <param name="Devices">Its converters stand in the order of <see cref="SiteSpec.Converters"/>.</param>
public sealed record Site(string Name, SiteSpec Spec, IReadOnlyList<DeviceSpec> Devices, SimulationSettings Simulation)
{
    /// <summary>The devices that share each connection.</summary>
    public IReadOnlyList<IReadOnlyList<DeviceSpec>> Buses => [.. Devices.GroupBy(device => device.Endpoint).Select(bus => bus.ToArray())];
}

/// <param name="CableOhm">From each converter to the bus, both conductors.</param>
public sealed record SimulationSettings(double StartSoc, double CableOhm, double BusCapacitanceF);
