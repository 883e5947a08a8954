using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Sites;

namespace EdgeController.Simulation.Faults;

internal static class FaultTargets
{
    /// <returns>What a kind of fault can strike on a site: nothing, the site as a whole (one empty name), or any of these.</returns>
    public static string[] Of(FaultKind kind, Site site)
    {
        var spec = site.Spec;
        string[] Devices(Func<DeviceSpec, bool> fits) => [.. site.Devices.Where(fits).Select(device => device.Name)];
        string[] SiteIf(bool applies) => applies ? [""] : [];
        return kind switch
        {
            FaultKind.BusOff => Devices(device => device.Endpoint.IsCan),
            FaultKind.Freeze or FaultKind.Lag => Devices(device => device.Role != DeviceRole.Io),
            FaultKind.Reverse => Devices(device => device.Role is DeviceRole.Meter or DeviceRole.Bms),
            FaultKind.StrayLoad => Devices(device => device.Role == DeviceRole.Bms && spec.Topology != Topology.BatteryBus),
            FaultKind.UnderDeliver => Devices(device => device.IsConverter && device.Role != DeviceRole.PvCharger),
            <= FaultKind.Reboot => Devices(_ => true),
            <= FaultKind.Overheat => Devices(device => device.IsConverter),
            <= FaultKind.BmsLimit => Devices(device => device.Role == DeviceRole.Bms),
            FaultKind.GridLoss => SiteIf(spec.GridConverters.Any()),
            FaultKind.OpenCable when spec.Network is { } network =>
            [
                .. network.Segments.Select(segment => NameOf(network, segment)),
                .. network.Nodes.Where(node => node.Source is not null).Select(node => node.Name),
            ],
            FaultKind.OpenCable => Devices(device => device.IsConverter && spec.Topology != Topology.Rack),
            FaultKind.EmergencyStop => SiteIf(spec.Io.HasEmergencyStop),
            FaultKind.Weld => SiteIf(spec.Io.Contactors.Count > 0),
            _ => SiteIf(true),
        };
    }

    public static string NameOf(NetworkSpec network, Segment segment) =>
        $"{network.Nodes[segment.From].Name}:{network.Nodes[segment.To].Name}";
}
