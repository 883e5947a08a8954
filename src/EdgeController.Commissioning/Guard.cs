using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Supervision;
using EdgeController.Devices;
using EdgeController.Devices.Profiles;
using EdgeController.Runtime.Monitoring;

namespace EdgeController.Commissioning;

/// <summary>The limits that end any test. They are judged on what the devices report, whatever the controller intended.</summary>
internal sealed class Guard(SiteSpec spec)
{
    private static readonly TimeSpan BmsReactionTime = TimeSpan.FromSeconds(5);

    private TimeSpan? _overCurrentSince;

    public static string? Fault(SiteSnapshot site) =>
        site.Control.Latched != Faults.None ? Explanations.Of(site.Control.Latched)
        : site.Control.State == SiteState.Running || HasOnlyReversedMeter(site) ? null
        : site.Devices.Select(device => Explanations.Of(device) is { } trouble ? $"{device.Spec.Name}: {trouble}" : null)
            .FirstOrDefault(trouble => trouble is not null)
            ?? Explanations.Of(site.Control);

    public bool IsBusInBand(SiteSnapshot site) => site.Control.BusV >= spec.Bus.MinV && site.Control.BusV <= spec.Bus.MaxV;

    public string? Breach(SiteSnapshot site)
    {
        var abused = site.Devices.FirstOrDefault(device =>
            device.Spec.Role == DeviceRole.Bms
            && (
                device[PointNames.CurrentA] > 1.02 * device[PointNames.DischargeLimitA] + 1
                || -device[PointNames.CurrentA] > 1.02 * device[PointNames.ChargeLimitA] + 1
            )
        );
        _overCurrentSince = abused is null ? null : _overCurrentSince ?? site.At;
        return Fault(site)
            ?? (
                !IsBusInBand(site) ? $"the bus left its band, at {site.Control.BusV:0.0} V"
                : site.At - _overCurrentSince > BmsReactionTime
                    ? $"{abused!.Spec.Name} carries {abused[PointNames.CurrentA]:0.0} A, beyond its limit"
                : site.Devices.FirstOrDefault(device => device.Converter?.TemperatureC >= spec.Rack.DerateC) is { } hot
                    ? $"{hot.Spec.Name} reached {hot.Converter?.TemperatureC:0} C; check its fan and air path"
                : null
            );
    }

    // The controller does without that meter, and the meter's own step reports it.
    private static bool HasOnlyReversedMeter(SiteSnapshot site) =>
        site.Control is { State: SiteState.Degraded, Faults: Faults.MeterSilent }
        && site.Devices.Any(device => device.Spec.Role == DeviceRole.Meter && device.Symptom.Kind == SymptomKind.Reversed);
}
