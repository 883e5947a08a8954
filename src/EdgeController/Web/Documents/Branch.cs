using System.Text.Json;
using EdgeController.Control.Equipment;
using EdgeController.Output;
using EdgeController.Runtime.Monitoring;

namespace EdgeController.Web.Documents;

/// <summary>One thing on the bus, for the power-flow diagram.</summary>
/// <param name="Kind">grid, pv, battery or load.</param>
/// <param name="PowerW">Positive into the bus; null where it is not measured.</param>
internal sealed record Branch(string Name, string Kind, double? PowerW, double? Soc = null, double? VoltageV = null, bool IsShed = false)
{
    public static IEnumerable<Branch> Of(SiteView view)
    {
        var (site, snapshot, flows) = (view.Site.Spec, view.Snapshot, view.Flows);
        bool IsShed(int load) => (snapshot.Control.ShedLoads & (1UL << load)) != 0;
        if (site.Network is { } network)
        {
            return network
                .Nodes.Index()
                .Where(node => node.Item.Source is not null || node.Item.Load is not null)
                .Select(node =>
                {
                    var (volts, amps) = (snapshot.Nodes[node.Index].VoltageV.Value, snapshot.Nodes[node.Index].CurrentA.Value);
                    return node.Item.Load is { } load
                        ? new Branch(site.Loads[load].Name, "load", -volts * amps, null, volts, IsShed(load))
                        : new Branch(node.Item.Name, "battery", volts * amps, snapshot.NodeSocs[node.Index], volts);
                });
        }

        double? SocBehind(ConverterSpec converter) =>
            site.Batteries.Zip(snapshot.Batteries).FirstOrDefault(battery => battery.First.Converter == converter.Name).Second.Soc;
        var converters = site.Converters.Zip(snapshot.Converters, (spec, status) =>
            new Branch(spec.Name, KindOf(spec.Role), status.PowerW, SocBehind(spec))
        );
        return site.Topology switch
        {
            Topology.Rack => [new("grid", "grid", flows.GridW), new("load less PV", "load", -flows.LoadW), .. converters],
            Topology.BatteryBus =>
            [
                .. converters,
                new(site.Battery!.Name, "battery", flows.BatteryW, snapshot.Control.Soc),
                new("loads", "load", -flows.LoadW),
            ],
            _ => [.. converters, new("loads", "load", -flows.LoadW)],
        };
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("name", Name);
        json.WriteString("kind", Kind);
        json.WriteRounded("power_w", PowerW, 0);
        json.WriteRounded("soc_percent", 100 * Soc, 1);
        json.WriteRounded("voltage_v", VoltageV, 2);
        json.WriteBoolean("shed", IsShed);
    }

    private static string KindOf(ConverterRole role) =>
        role switch
        {
            ConverterRole.Grid => "grid",
            ConverterRole.Pv or ConverterRole.Charger => "pv",
            _ => "battery",
        };
}
