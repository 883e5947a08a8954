using EdgeController.Control;
using EdgeController.Control.Signals;
using EdgeController.Devices;

namespace EdgeController.Runtime.Monitoring;

/// <summary>One cycle, as views and logs see it.</summary>
public sealed record SiteSnapshot(TimeSpan At, long Cycles, long Overruns, ControlStatus Control, IReadOnlyList<DeviceSnapshot> Devices, BmsReadings Bms, double? MeterPowerW);

/// <param name="Converter">Null for a device that is no converter.</param>
/// <param name="Problem">The likely cause and remedy of a fault on its link.</param>
public sealed record DeviceSnapshot(DeviceSpec Spec, bool IsHeard, ConverterStatus? Converter, string? Problem);
