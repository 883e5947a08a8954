using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Devices.Profiles;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Sites.Parsing;

/// <summary>Each source and each load is a node of its own name; other places where segments meet are listed as junctions.</summary>
internal static class NetworkReader
{
    private const int MostNodes = 64;
    private const int MostSegments = 128;

    public static NetworkSpec Read(Section root, BusSpec bus, IReadOnlyList<DeviceEntry> devices)
    {
        var network = root["network"].Section();
        List<(Field Field, NodeSpec Node)> nodes =
        [
            .. root.Required("sources", "{roof: {capacity_ah: 132, ...}}")
                .Section()
                .Entries.Select(field => (field, ReadSource(field, devices))),
            .. root["loads"]
                .Section()
                .Entries.Select(
                    (field, load) => (field, new NodeSpec(field.Key, Sensors(field.Section()["sensors"], devices), Load: load))
                ),
            .. network["junctions"]
                .Section()
                .Entries.Select(field => (field, new NodeSpec(field.KeyAsName(), Sensors(field.Section()["sensors"], devices)))),
        ];
        var rows = network.Required("segments", "[{from: roof, to: kitchen, ohm: 0.03}]").List();
        if (nodes.Count > MostNodes || rows.Count > MostSegments || (network["segments"].IsPresent && rows.Count == 0))
        {
            network["segments"]
                .Error(
                    $"The network has {nodes.Count} nodes and {rows.Count} segments",
                    $"Give it up to {MostNodes} nodes, and 1 to {MostSegments} segments"
                );
        }

        if (root["sources"].IsSection && root["sources"].Section().Entries.Count == 0)
            root["sources"].Error("The network has no source", "Add one");
        foreach (
            var (field, node) in nodes.Where(entry =>
                entry.Node.Source is { } source && (source.AbsorptionV > bus.MaxV || source.Battery.FullV < bus.MinV)
            )
        )
        {
            field.Error(
                $"It runs from {node.Source!.Battery.EmptyV} to {node.Source.AbsorptionV:0.#} V, which does not fit the bus",
                $"Correct its voltages, or the band of {bus.MinV:0.#} to {bus.MaxV:0.#} V"
            );
        }

        string[] names = [.. nodes.Select(entry => entry.Node.Name)];
        Segment[] segments = [.. rows.Select(row => ReadSegment(row.Section(), names))];
        foreach (var (i, (field, node)) in nodes.Index())
        {
            if (Array.FindIndex(names, name => name.Equals(node.Name, StringComparison.OrdinalIgnoreCase)) < i)
            {
                field.Error($"There are two nodes called {UserText.Quote(node.Name)}", "Rename one");
            }
            else if (
                segments.Length > 0
                && segments.All(segment => segment is { From: >= 0, To: >= 0 } && segment.From != i && segment.To != i)
            )
            {
                field.Error($"No segment reaches {UserText.Quote(node.Name)}", "Add one under network.segments");
            }
        }

        return new NetworkSpec([.. nodes.Select(entry => entry.Node)], segments, network["circulating_limit_a"].Number(0.1, 1e4) ?? 5);
    }

    private static Segment ReadSegment(Section row, string[] names)
    {
        int End(Field end)
        {
            var index = Array.FindIndex(names, end.Is);
            if (index < 0 && end.Text() is { } name)
                end.Error($"There is no source, load or junction called {UserText.Quote(name)}", UserText.Suggest(name, names));
            return index;
        }

        var segment = new Segment(
            End(row.Required("from", "roof")),
            End(row.Required("to", "kitchen")),
            row.Required("ohm", "0.03").Number(0.0001, 100) ?? 1
        );
        if (segment.From == segment.To && segment.From >= 0)
            row["to"].Error("This segment ends where it begins", "Name two nodes");
        return segment;
    }

    private static NodeSpec ReadSource(Field field, IReadOnlyList<DeviceEntry> devices)
    {
        var source = field.Section();
        var emptyV = source.Required("empty_v", "23.4").Number(1, 1500) ?? 1;
        var fullV = source.Required("full_v", "25.6").Number(emptyV + 0.1, 1500) ?? emptyV + 1;
        var battery = new LeadAcid(
            source.Required("capacity_ah", "132").Number(1, 1e5) ?? 1,
            emptyV,
            fullV,
            source.Required("internal_ohm", "0.02").Number(0.0001, 10) ?? 1
        );
        var floatV = source["float_v"].Number(fullV, 2000) ?? fullV * 27.0 / 25.6;
        var spec = new SourceSpec(
            battery,
            source["pv_wp"].Number(0, 1e6) ?? 0,
            source["absorption_v"].Number(floatV, 2000) ?? fullV * 29.4 / 25.6,
            floatV,
            source["max_charge_c"].Number(0, 100) ?? 51.7
        );

        var (charger, sensors) = (
            Sensors(spec.PvWp > 0 ? source.Required("charger", "pv-1") : source["charger"], devices),
            Sensors(source.Required("sensors", "shunt-1"), devices)
        );
        bool Gives(IEnumerable<string> names, string point) =>
            names.Any(name => devices.First(device => device.Name == name).Spec?.Profile.IndexOf(point) is not < 0);
        if (sensors.Count > 0 && !(Gives(sensors, PointNames.CurrentA) && Gives(sensors.Concat(charger), PointNames.VoltageV)))
        {
            source["sensors"]
                .Error(
                    "A source's voltage and current must both be measured",
                    "List devices that give current_a and, unless the charger does, voltage_v"
                );
        }

        return new NodeSpec(
            field.KeyAsName(),
            [.. sensors, .. charger],
            spec,
            charger.FirstOrDefault(name => Gives([name], PointNames.CurrentA))
        );
    }

    private static List<string> Sensors(Field field, IReadOnlyList<DeviceEntry> devices)
    {
        var found = field.List().Select(item => (item, devices.FirstOrDefault(device => item.Is(device.Name))?.Name)).ToList();
        foreach (var (item, _) in found.Where(entry => entry.Name is null))
        {
            item.Error(
                $"There is no device named {UserText.Quote(item.Text() ?? "")}",
                UserText.Suggest(item.Text() ?? "", [.. devices.Select(device => device.Name)])
            );
        }

        return [.. found.Select(entry => entry.Name).OfType<string>()];
    }
}
