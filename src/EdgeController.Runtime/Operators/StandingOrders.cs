using System.Text.Json;
using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Planning;
using EdgeController.Runtime.State;
using EdgeController.Sites;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Runtime.Operators;

/// <summary>The orders that outlive the process. They go by name, so that they still mean the same after the site file has changed.</summary>
/// <param name="Strategy">Null for the site file's.</param>
internal sealed record StandingOrders(bool IsHalted, string? Strategy, IReadOnlyList<string> LockedOut)
{
    private const int FormatVersion = 1;

    public static StandingOrders None { get; } = new(false, null, []);

    /// <summary>For orders that were lost: they may have locked out a module that somebody is working on.</summary>
    public static StandingOrders Worst { get; } = None with { IsHalted = true, WereLost = true };

    public bool WereLost { get; init; }

    /// <returns>Null when the file is damaged.</returns>
    /// <exception cref="InputException">A newer release wrote it.</exception>
    public static StandingOrders? Read(StateStore store) =>
        VersionedJson.Read(store.OrdersPath, FormatVersion, mostMegabytes: 1, None, root => new StandingOrders(
            root.GetProperty("stopped").GetBoolean(),
            root.GetProperty("strategy").GetString(),
            [.. root.GetProperty("locked_out").EnumerateArray().Select(name => name.GetString() ?? "")]
        )
        {
            WereLost = root.GetProperty("lost").GetBoolean(),
        });

    /// <summary>Those that the site has the equipment and the settings for.</summary>
    public static string[] StrategiesOf(Site site)
    {
        var (spec, canPlan) = (site.Spec, site.Planning is not null && SiteModel.CanPlan(site.Spec));
        bool FitsRack(RackDispatchKind kind) =>
            kind == spec.Rack.Dispatch
            || kind switch
            {
                RackDispatchKind.Fixed => true,
                RackDispatchKind.Timetable => spec.Rack.Timetable.Count > 0,
                RackDispatchKind.PeakCutting => spec.Grid.HasMeter && spec.Rack.PeakW > 0,
                _ => spec.Grid.HasMeter && (canPlan || kind != RackDispatchKind.Planned),
            };
        bool Fits(DispatchKind kind) =>
            kind == DispatchKind.SelfConsumption || (kind == DispatchKind.Planned ? canPlan : spec.GridConverters.Any());
        return spec.Topology switch
        {
            Topology.Rack => [.. Enum.GetValues<RackDispatchKind>().Where(FitsRack).Select(Field.Word)],
            Topology.Droop or Topology.Network => [],
            _ => [.. Enum.GetValues<DispatchKind>().Where(Fits).Select(Field.Word)],
        };
    }

    public static string StrategyOf(SiteSpec site, Orders orders) =>
        site.Topology switch
        {
            Topology.Rack => Field.Word(orders.RackDispatch ?? site.Rack.Dispatch),
            Topology.Droop => "droop",
            Topology.Network => "network",
            _ => Field.Word(orders.Dispatch ?? site.Settings.Dispatch),
        };

    public Orders For(Site site)
    {
        var (isRack, strategy) = (site.Spec.Topology == Topology.Rack, StrategiesOf(site).Contains(Strategy) ? Strategy : null);
        T? Named<T>()
            where T : struct, Enum =>
            Enum.GetValues<T>().Where(kind => Field.Word(kind) == strategy).Select(kind => (T?)kind).FirstOrDefault();
        var lockedOut = site
            .Spec.Converters.Select((module, i) => isRack && LockedOut.Contains(module.Name) ? 1u << i : 0)
            .Aggregate(0u, (all, bit) => all | bit);
        return new(IsHalted, null, lockedOut, isRack ? null : Named<DispatchKind>(), isRack ? Named<RackDispatchKind>() : null);
    }

    public void Write(Stream stream)
    {
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true });
        json.WriteStartObject();
        json.WriteNumber("version", FormatVersion);
        json.WriteBoolean("stopped", IsHalted);
        json.WriteBoolean("lost", WereLost);
        json.WriteString("strategy", Strategy);
        json.WriteStartArray("locked_out");
        foreach (var name in LockedOut)
            json.WriteStringValue(name);
        json.WriteEndArray();
        json.WriteEndObject();
    }
}
