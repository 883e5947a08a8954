using EdgeController.Control.Components;

namespace EdgeController.Control.Equipment;

/// <summary>A load bank, which can be shed if it has a relay.</summary>
/// <param name="Priority">1 is kept longest and restored first.</param>
/// <param name="PowerW">The most that it takes.</param>
/// <param name="ShedBelowSoc">Without a grid, it goes off here.</param>
public sealed record LoadSpec(string Name, int Priority, double PowerW, double ShedBelowSoc, bool HasRelay);

/// <summary>A battery directly on a node, with PV behind a charger that regulates itself.</summary>
public sealed record SourceSpec(LeadAcid Battery, double PvWp, double AbsorptionV, double FloatV, double MaxChargeC);

/// <param name="Sensors">The devices that measure its voltage and current.</param>
/// <param name="Charger">The device that measures a source's PV current.</param>
/// <param name="Load">An index into the site's loads.</param>
public sealed record NodeSpec(
    string Name,
    IReadOnlyList<string> Sensors,
    SourceSpec? Source = null,
    string? Charger = null,
    int? Load = null
);

/// <param name="Ohm">Of both conductors.</param>
public readonly record struct Segment(int From, int To, double Ohm);

/// <summary>Any radial or meshed network.</summary>
/// <param name="CirculatingLimitA">More than this flowing from source to source is a fault.</param>
public sealed record NetworkSpec(IReadOnlyList<NodeSpec> Nodes, IReadOnlyList<Segment> Segments, double CirculatingLimitA)
{
    public string NameOf(int segment) => $"{Nodes[Segments[segment].From].Name} to {Nodes[Segments[segment].To].Name}";
}
