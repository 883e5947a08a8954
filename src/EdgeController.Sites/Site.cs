using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Fieldbus.Links;
using NodaTime;

namespace EdgeController.Sites;

/// <summary>A site file that has passed every check.</summary>
/// <param name="Devices">Its converters stand in the order of <see cref="SiteSpec.Converters"/>.</param>
public sealed record Site(string Name, SiteSpec Spec, IReadOnlyList<DeviceSpec> Devices, DateTimeZone Zone, SimulationSettings Simulation)
{
    /// <summary>The devices that share each connection.</summary>
    public IReadOnlyList<IReadOnlyList<DeviceSpec>> Buses => [.. Devices.GroupBy(device => device.Endpoint).Select(bus => bus.ToArray())];

    public Site WithEndpoints(Func<Endpoint, Endpoint> move) => this with { Devices = [.. Devices.Select(device => device with { Endpoint = move(device.Endpoint) })] };
}

/// <param name="CableOhm">From each converter to the bus, both conductors.</param>
/// <param name="PvRatingW">Of PV on the AC side, which only the meter sees.</param>
/// <param name="Cooling">Each named converter's temperature rise, relative to a normal one's.</param>
public sealed record SimulationSettings(double StartSoc, double CableOhm, double BusCapacitanceF, double PvRatingW, IReadOnlyDictionary<string, double> Cooling);
