using EdgeController.Control;
using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Signals;
using EdgeController.Devices;

namespace EdgeController.Runtime.Monitoring;

/// <summary>One cycle, as views and logs see it.</summary>
public sealed record SiteSnapshot(
    TimeSpan At,
    long Cycles,
    long Overruns,
    ControlStatus Control,
    IReadOnlyList<DeviceSnapshot> Devices,
    SiteSpec Spec,
    IReadOnlyList<BatteryStatus> Batteries
)
{
    /// <summary>Of a network, as the controller read them.</summary>
    internal IReadOnlyList<NodeReadings> Nodes { get; init; } = [];

    /// <summary>For each node of a network; null where there is no battery.</summary>
    internal IReadOnlyList<double?> NodeSocs { get; init; } = [];

    /// <summary>In the order of <see cref="SiteSpec.Converters"/>.</summary>
    internal IEnumerable<ConverterStatus> Converters =>
        Devices.Where(device => device.Converter is not null).Select(device => device.Converter!.Value);
}

/// <param name="Converter">Null for a device that is no converter.</param>
/// <param name="Problem">The likely cause and remedy of a fault on its link.</param>
/// <param name="Points">In the order of its profile.</param>
public sealed record DeviceSnapshot(
    DeviceSpec Spec,
    bool IsHeard,
    ConverterStatus? Converter,
    string? Problem,
    IReadOnlyList<Reading> Points
)
{
    /// <summary>What the controller has found wrong with a device that answers.</summary>
    internal Symptom Symptom { get; init; }

    /// <summary>A converter's, by the site file.</summary>
    internal double? ExpectedRatingW { get; init; }

    public double? this[string point] => Spec.Profile.IndexOf(point) is >= 0 and var index ? Points[index].Value : null;
}
