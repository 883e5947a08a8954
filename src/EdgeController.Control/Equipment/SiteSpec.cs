namespace EdgeController.Control.Equipment;

/// <summary>All that the controller knows of a site before it reads a device.</summary>
/// <param name="Converters">Images and commands list their converters in this order.</param>
public sealed record SiteSpec(BusSpec Bus, GridSpec Grid, IReadOnlyList<ConverterSpec> Converters, BatterySpec? Battery, ControlSettings Settings)
{
    public IEnumerable<ConverterSpec> GridConverters => Converters.Where(c => c.Role == ConverterRole.Grid);

    /// <summary>P_lim of dual-objective operation (Ollas, equations 12 and 19); zero under other dispatch.</summary>
    public double PartialLoadLimitW =>
        Settings.Dispatch == DispatchKind.DualObjective ? Settings.Beta * GridConverters.Select(c => c.RatingW).DefaultIfEmpty().Min() : 0;
}
