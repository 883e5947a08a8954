using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Devices.Profiles;
using EdgeController.Planning.Forecasts;

namespace EdgeController.Runtime.Monitoring;

/// <summary>The site's powers in one cycle, positive into the site. Null is unknown, or not there. A sum is unknown if any part is.</summary>
/// <param name="GridW">At the meter; on a site that has none, worked out from the converters' losses.</param>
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

        var pvW = spec.Converters.Any(c => c.IsPv) ? Total(site, DeviceRole.PvConverter, DeviceRole.PvCharger) : 0;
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

        // Where AC loads share the connection, the converters alone do not tell its power.
        var gridW = spec.Grid.HasMeter ? meterW : acW;
        var loadW = status.NetDemandW + pvW;
        return new(gridW, batteryW, pvW, loadW < 0 ? 0 : loadW, status.OtherAcLoadW);
    }

    private static Flows OfNetwork(SiteSnapshot site, NetworkSpec network)
    {
        var sources = site.Nodes.Zip(network.Nodes, (read, spec) => (read, spec)).Where(node => node.spec.Source is not null).ToList();
        var batteryW = Sum(sources.Select(node => node.read.VoltageV.Value * (node.read.CurrentA.Value - node.read.ChargerA(node.spec))));
        var pvW = Sum(sources.Select(node => node.read.VoltageV.Value * node.read.ChargerA(node.spec)));
        return new(null, batteryW, pvW, site.Control.NetDemandW, null);
    }

    /// <summary>A converter that is locked out carries nothing, heard or not.</summary>
    private static double? Total(SiteSnapshot site, DeviceRole role, DeviceRole? or = null) =>
        Sum(
            site.Devices.Where(device => device.Converter is not null)
                .Index()
                .Where(entry => entry.Item.Spec.Role == role || entry.Item.Spec.Role == or)
                .Select(entry => entry.Item.Converter!.Value.PowerW ?? (IsLockedOut(site, entry.Index) ? 0 : null))
        );

    private static bool IsLockedOut(SiteSnapshot site, int converter) =>
        site.Spec.Converters[converter].IsLockedOut || site.Control.Orders.LocksOut(converter);

    /// <summary>Null also if there are no parts.</summary>
    private static double? Sum(IEnumerable<double?> parts) => parts.DefaultIfEmpty().Aggregate((sum, part) => sum + part);
}
