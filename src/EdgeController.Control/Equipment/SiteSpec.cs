namespace EdgeController.Control.Equipment;

public enum Topology
{
    /// <summary>A DC bus that converters hold by droop.</summary>
    HeldBus,

    /// <summary>A DC bus with the battery directly on it.</summary>
    BatteryBus,

    /// <summary>A battery behind parallel AC modules.</summary>
    Rack,
}

/// <summary>All that the controller knows of a site before it reads a device.</summary>
/// <param name="Converters">Images and commands list their converters in this order.</param>
public sealed record SiteSpec(BusSpec Bus, GridSpec Grid, IReadOnlyList<ConverterSpec> Converters, BatterySpec? Battery, ControlSettings Settings)
{
    public Topology Topology { get; init; }

    public IoSpec Io { get; init; } = new(false, [], []);

    public RackSettings Rack { get; init; } = new();

    /// <summary>Those between the AC grid and the rest of the site.</summary>
    public IEnumerable<ConverterSpec> GridConverters => Converters.Where(c => c.Role is ConverterRole.Grid or ConverterRole.Module);

    /// <summary>P_lim of dual-objective operation (Ollas, equations 12 and 19); zero under other dispatch.</summary>
    public double PartialLoadLimitW =>
        Settings.Dispatch == DispatchKind.DualObjective ? Settings.Beta * GridConverters.Select(c => c.RatingW).DefaultIfEmpty().Min() : 0;
}
