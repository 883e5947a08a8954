using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Fieldbus.Links;
using EdgeController.Planning;
using EdgeController.Sites.Analysis;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Sites;

/// <summary>A site file that has passed every check.</summary>
/// <param name="Devices">Its converters stand in the order of <see cref="SiteSpec.Converters"/>.</param>
public sealed record Site(
    string Name,
    SiteSpec Spec,
    IReadOnlyList<DeviceSpec> Devices,
    DateTimeZone Zone,
    SimulationSettings Simulation,
    TextFile File
)
{
    /// <summary>The devices that share each connection.</summary>
    public IReadOnlyList<IReadOnlyList<DeviceSpec>> Buses => [.. Devices.GroupBy(device => device.Endpoint).Select(bus => bus.ToArray())];

    /// <summary>For each battery whose cycle life was fitted to a datasheet.</summary>
    public IReadOnlyDictionary<string, CycleLifeFit> Fits { get; init; } = new Dictionary<string, CycleLifeFit>();

    /// <summary>Null without a tariff.</summary>
    internal PlanSettings? Planning { get; init; }

    internal Outlets Outlets { get; init; } = Outlets.Usual;

    public Site WithEndpoints(Func<Endpoint, Endpoint> move) =>
        this with
        {
            Devices = [.. Devices.Select(device => device with { Endpoint = move(device.Endpoint) })],
        };
}

/// <param name="StartSocs">By the name of a battery or a source.</param>
/// <param name="PvRatingW">Of PV on the AC side, which only the meter sees.</param>
/// <param name="Cooling">Each named converter's temperature rise, relative to a normal one's.</param>
public sealed record SimulationSettings(
    IReadOnlyDictionary<string, double> StartSocs,
    double BusCapacitanceF,
    double PvRatingW,
    double AmbientC,
    IReadOnlyDictionary<string, double> Cooling
);
