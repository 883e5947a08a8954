namespace EdgeController.Control.Equipment;

public enum Topology
{
    /// <summary>A DC bus that converters hold by droop.</summary>
    HeldBus,

    /// <summary>A DC bus with the battery directly on it.</summary>
    BatteryBus,

    /// <summary>A battery behind parallel AC modules.</summary>
    Rack,

    /// <summary>An island whose batteries share by droop.</summary>
    Droop,

    /// <summary>Batteries and loads on the nodes of a radial or meshed network.</summary>
    Network,
}

/// <summary>All that the controller knows of a site before it reads a device.</summary>
/// <param name="Converters">Images and commands list their converters in this order.</param>
public sealed record SiteSpec(
    BusSpec Bus,
    GridSpec Grid,
    IReadOnlyList<ConverterSpec> Converters,
    IReadOnlyList<BatterySpec> Batteries,
    ControlSettings Settings
)
{
    public Topology Topology { get; init; }

    public IoSpec Io { get; init; } = new(false, []);

    public RackSettings Rack { get; init; } = new();

    public DroopSettings Droop { get; init; } = new();

    public NetworkSpec? Network { get; init; }

    public IReadOnlyList<LoadSpec> Loads { get; init; } = [];

    /// <summary>The only one, except under droop.</summary>
    public BatterySpec? Battery => Batteries.Count > 0 ? Batteries[0] : null;

    public bool IsHeldByConverters => Topology is Topology.HeldBus or Topology.Droop;

    /// <summary>Those between the AC grid and the rest of the site.</summary>
    public IEnumerable<ConverterSpec> GridConverters => Converters.Where(c => c.Role is ConverterRole.Grid or ConverterRole.Module);

    /// <summary>P_lim of dual-objective operation (Ollas, equations 12 and 19); zero under other dispatch.</summary>
    public double PartialLoadLimitW => Settings.PartialLoadLimitW(Settings.Dispatch, SmallestGridW);

    internal double SmallestGridW => GridConverters.Select(c => c.RatingW).DefaultIfEmpty().Min();

    internal bool IsPlanned => Settings.Dispatch == DispatchKind.Planned || Rack.Dispatch == RackDispatchKind.Planned;
}
