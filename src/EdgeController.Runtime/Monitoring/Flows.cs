using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Devices.Profiles;
using EdgeController.Planning.Forecasts;

namespace EdgeController.Runtime.Monitoring;

/// <summary>The site's powers in one cycle, positive into the site. Null is not measured, or not there.</summary>
/// <param name="GridW">At the meter; without one, worked out from the converters' losses.</param>
/// <param name="BatteryW">At the bus, or on a rack's AC side.</param>
/// <param name="LoadW">On a rack: load less PV.</param>
/// <param name="OtherW">The AC load beside a DC site.</param>
internal readonly record struct Flows(double? GridW, double? BatteryW, double? PvW, double? LoadW, double? OtherW)
{
    public Demand? Demand => LoadW is { } loadW ? new(loadW / 1000, PvW / 1000 ?? 0, OtherW / 1000 ?? 0) : null;

    public static Flows Of(SiteSnapshot site)
    {
        var (spec, status) = (site.Spec, site.Control);
        var meterW = site.Devices.FirstOrDefault(device => device.Spec.Role == DeviceRole.Meter)?[PointNames.ActivePowerW];
        if (spec.Topology == Topology.Rack)
            return new(meterW, Total(site, DeviceRole.PcsModule), null, status.NetDemandW, null);
        if (spec.Network is { } network)
            return OfNetwork(site, network);

        var pvW = spec.Converters.Any(c => c.Role is ConverterRole.Pv or ConverterRole.Charger)
            ? Total(site, DeviceRole.PvConverter, DeviceRole.PvCharger)
            : 0;
        var batteryW =
            spec.Topology == Topology.BatteryBus
                ? Sum(
                    site.Devices.Where(device => device.Spec.Role == DeviceRole.Bms)
                        .Select(bms => bms[PointNames.VoltageV] * bms[PointNames.CurrentA])
                )
                : Total(site, DeviceRole.BatteryConverter);
        var acW = Sum(
            spec.Converters.Zip(site.Converters)
                .Where(pair => pair.First.Role == ConverterRole.Grid)
                .Select(pair => pair.Second.PowerW is { } powerW ? powerW + pair.First.Loss.LossW(powerW) : default(double?))
        );
        return new(meterW ?? acW, batteryW, pvW, status.NetDemandW + pvW is { } loadW ? Math.Max(0, loadW) : null, status.OtherAcLoadW);
    }

    /// <summary>The current is what a source feeds or a load takes.</summary>
    public static (double? VoltageV, double? CurrentA, double? PvCurrentA) At(SiteSnapshot site, NodeSpec node)
    {
        double? First(string point, Func<string, bool> fits) =>
            site.Devices.Where(device => fits(device.Spec.Name)).Select(device => device[point]).FirstOrDefault(value => value is not null);
        return (
            First(PointNames.VoltageV, node.Sensors.Contains),
            First(PointNames.CurrentA, name => name != node.Charger && node.Sensors.Contains(name)),
            First(PointNames.CurrentA, name => name == node.Charger)
        );
    }

    private static Flows OfNetwork(SiteSnapshot site, NetworkSpec network)
    {
        var sources = network.Nodes.Where(node => node.Source is not null).Select(node => At(site, node)).ToList();
        var batteryW = Sum(sources.Select(source => source.VoltageV * (source.CurrentA - (source.PvCurrentA ?? 0))));
        return new(null, batteryW, Sum(sources.Select(source => source.VoltageV * source.PvCurrentA)), site.Control.NetDemandW, null);
    }

    /// <summary>Of those that are heard; null if none is.</summary>
    private static double? Total(SiteSnapshot site, DeviceRole role, DeviceRole? or = null) =>
        Sum(
            site.Devices.Where(device => device.Spec.Role == role || device.Spec.Role == or)
                .Select(device => device.Converter!.Value.PowerW)
        );

    private static double? Sum(IEnumerable<double?> parts) => parts.Aggregate(default(double?), (sum, part) => sum + part ?? sum ?? part);
}
