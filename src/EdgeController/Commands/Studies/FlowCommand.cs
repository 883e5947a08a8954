using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using EdgeController.Control.Equipment;
using EdgeController.Output;
using EdgeController.Studies.Flow;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Commands.Studies;

internal static class FlowCommand
{
    public static Command Create()
    {
        var options = new StudyOptions();
        var volts = Numbers(
            "--source-v",
            "Open-circuit voltages: one for all sources, or one each in the file's order. Default: from the starting SoC.",
            1,
            2000
        );
        var watts = Numbers("--load-w", "One power for all loads, or one each. Default: their power_w.", 0, 1e6);
        var without = new Option<string?>("--without")
        {
            HelpName = "LIST",
            Description = "Sources, and segments as FROM:TO, that are out already.",
        };
        return options.Create(
            "flow",
            "A network's voltages, currents and cable loss, with every single outage.\n\nExample: edgectl study flow ring --without source-1:load-1",
            [volts, watts, without],
            parsed =>
            {
                var site = options.LoadSite(parsed, Topology.Network, "network", "ring");
                var network = site.Spec.Network!;
                var (sources, segments) = Outages(network, parsed.GetValue(without) ?? "");
                if (parsed.GetValue(volts)?.Any(sourceV => sourceV > 2 * site.Spec.Bus.NominalV) == true)
                {
                    throw Options.Usage(
                        "--source-v is more than twice the bus's nominal voltage",
                        $"Keep it at or below {2 * site.Spec.Bus.NominalV} V"
                    );
                }

                var study = new FlowStudy(
                    site,
                    new FlowCase(
                        ByNode(network, node => node.Source?.Battery.OpenCircuitV(site.Simulation.StartSocs[node.Name]), volts, parsed),
                        ByNode(network, node => node.Load is { } load ? site.Spec.Loads[load].PowerW : null, watts, parsed),
                        sources,
                        segments
                    )
                );
                return (study.Report, json => Write(json, study));
            }
        );
    }

    private static Option<double[]?> Numbers(string name, string description, double min, double max) =>
        Options.Parsed(name, "LIST", description, $"numbers from {min} to {max}, parted by commas", text =>
        {
            var numbers = Array.ConvertAll(text.Split(','), part =>
                double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN
            );
            return Array.TrueForAll(numbers, number => number >= min && number <= max) ? numbers : null;
        });

    /// <param name="usual">Null for a node that the option does not concern.</param>
    private static Dictionary<int, double> ByNode(
        NetworkSpec network,
        Func<NodeSpec, double?> usual,
        Option<double[]?> option,
        ParseResult parsed
    )
    {
        var (nodes, given) = (network.Nodes.Index().Where(node => usual(node.Item) is not null).ToList(), parsed.GetValue(option) ?? []);
        if (given.Length > 1 && given.Length != nodes.Count)
            throw Options.Usage($"{option.Name} has {given.Length} numbers", $"Give one, or {nodes.Count}");
        return nodes
            .Index()
            .ToDictionary(
                node => node.Item.Index,
                node => given.Length == 0 ? usual(node.Item.Item)!.Value : given[node.Index % given.Length]
            );
    }

    private static (List<int> Sources, List<int> Segments) Outages(NetworkSpec network, string list)
    {
        string[] sourceNames = [.. network.Nodes.Select(node => node.Source is null ? "" : node.Name)];
        string[] SegmentNames(bool isReversed) =>
            [
                .. network.Segments.Select(s =>
                    $"{network.Nodes[isReversed ? s.To : s.From].Name}:{network.Nodes[isReversed ? s.From : s.To].Name}"
                ),
            ];
        var (sources, segments) = (new List<int>(), new List<int>());
        foreach (var name in list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            // A name stands for all parallel segments between its nodes.
            int[] Matches(string[] names) =>
                [.. names.Index().Where(known => known.Item.Equals(name, StringComparison.OrdinalIgnoreCase)).Select(known => known.Index)];
            int[] cables = [.. Matches(SegmentNames(false)), .. Matches(SegmentNames(true))];
            if (cables is [] && Matches(sourceNames) is [])
            {
                throw Options.Usage(
                    $"There is no source or segment {UserText.Quote(name)}",
                    UserText.Suggest(name, [.. sourceNames.Where(known => known != ""), .. SegmentNames(false)])
                );
            }

            sources.AddRange(Matches(sourceNames));
            segments.AddRange(cables);
        }

        return (sources, segments);
    }

    private static void Write(Utf8JsonWriter json, FlowStudy study)
    {
        Write(json, study.Flow);
        json.WriteObjects("outages", study.Outages, outage =>
        {
            json.WriteString("without", outage.Name);
            Write(json, outage.Flow);
        });
    }

    private static void Write(Utf8JsonWriter json, PowerFlow flow)
    {
        json.WriteRounded("lowest_v", flow.LowestV, 4);
        json.WriteRounded("cable_loss_w", flow.CableLossW, 4);
        json.WriteRounded("circulating_a", flow.CirculatingA, 3);
        json.WriteStrings("unsupplied", flow.Unsupplied.Select(node => node.Name));
        json.WriteObjects("nodes", flow.Nodes, node =>
        {
            json.WriteString("name", node.Name);
            json.WriteString("status", Field.Word(node.Status));
            json.WriteRounded("voltage_v", node.VoltageV, 4);
            json.WriteRounded("current_a", node.CurrentA, 3);
        });
        json.WriteObjects("segments", flow.Segments, segment =>
        {
            json.WriteString("name", segment.Name);
            json.WriteRounded("current_a", segment.CurrentA, 3);
            json.WriteRounded("loss_w", segment.LossW, 4);
        });
    }
}
