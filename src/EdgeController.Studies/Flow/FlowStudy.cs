using EdgeController.Reports;
using EdgeController.Sites;

namespace EdgeController.Studies.Flow;

/// <summary>A network's power flow as it is asked for, and again without each segment and each source.</summary>
public sealed class FlowStudy(Site site, FlowCase asked)
{
    public PowerFlow Flow { get; } = PowerFlow.Solve(site.Spec, asked);

    public IReadOnlyList<(string Name, PowerFlow Flow)> Outages { get; } =
    [
        .. Enumerable
            .Range(0, site.Spec.Network!.Segments.Count)
            .Except(asked.OpenSegments)
            .Select(segment =>
                (
                    site.Spec.Network!.NameOf(segment),
                    PowerFlow.Solve(site.Spec, asked with { OpenSegments = [.. asked.OpenSegments, segment] })
                )
            ),
        .. asked
            .SourceV.Keys.Except(asked.LostSources)
            .Select(node =>
                (site.Spec.Network!.Nodes[node].Name, PowerFlow.Solve(site.Spec, asked with { LostSources = [.. asked.LostSources, node] }))
            ),
    ];

    public Report Report =>
        new(
            $"Power flow of {site.Name}",
            [
                Flow.Unsupplied.Count == 0 ? "Every load is supplied." : $"Not supplied: {Trouble(Flow)}.",
                $"The lowest node is at {Flow.LowestV:0.000} V, the cables lose {Flow.CableLossW:0.000} W, and {Flow.CirculatingA:0.00} A circulates between the sources.",
                $"Of {Outages.Count} single outages, {Outages.Count(outage => outage.Flow.Unsupplied.Count > 0)} leave a load unsupplied.",
            ],
            [
                new(
                    "Nodes; a current is positive into the network",
                    ["Node", "State", "V", "A"],
                    [.. Flow.Nodes.Select(node => new[] { node.Name, Words(node.Status), $"{node.VoltageV:0.000}", Amps(node.CurrentA) })],
                    TextColumns: 2
                ),
                new(
                    "Segments",
                    ["Segment", "A", "Loss, W"],
                    [.. Flow.Segments.Select(segment => new[] { segment.Name, Amps(segment.CurrentA), $"{segment.LossW:0.000}" })]
                ),
                new(
                    "Single outages",
                    ["Without", "Not supplied", "Lowest, V", "Most in a segment, A", "Cable loss, W"],
                    [.. Outages.Select(OutageRow)],
                    TextColumns: 2
                ),
            ],
            [
                new Chart(
                    "Voltage at each node",
                    "node, as the table lists them",
                    "V",
                    [
                        .. Outages
                            .OrderBy(outage => outage.Flow.LowestV)
                            .Take(2)
                            .Select(outage => Profile($"without {outage.Name}", outage.Flow))
                            .Prepend(Profile("as asked", Flow)),
                    ]
                ),
            ]
        );

    private static string[] OutageRow((string Name, PowerFlow Flow) outage) =>
        [
            outage.Name,
            Trouble(outage.Flow),
            $"{outage.Flow.LowestV:0.000}",
            Amps(outage.Flow.Segments.Max(segment => Math.Abs(segment.CurrentA))),
            $"{outage.Flow.CableLossW:0.000}",
        ];

    private static Curve Profile(string name, PowerFlow flow) => new(name, [.. flow.Nodes.Select((node, i) => (i + 1.0, node.VoltageV))]);

    private static string Amps(double currentA) => $"{Math.Round(currentA, 2) + 0.0:0.00}";

    private static string Trouble(PowerFlow flow) =>
        flow.Unsupplied.Count == 0 ? "none" : string.Join(", ", flow.Unsupplied.Select(node => $"{node.Name} ({Words(node.Status)})"));

    private static string Words(NodeStatus status) =>
        status switch
        {
            NodeStatus.Supplied => "in band",
            NodeStatus.LowVoltage => "too low",
            NodeStatus.HighVoltage => "too high",
            NodeStatus.Collapsed => "collapsed",
            _ => "cut off",
        };
}
