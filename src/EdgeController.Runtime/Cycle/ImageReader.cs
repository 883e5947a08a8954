using EdgeController.Control.Signals;
using EdgeController.Devices;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Profiles;

namespace EdgeController.Runtime.Cycle;

/// <summary>Fills the site image from the devices' named points, whose indexes are looked up once.</summary>
internal sealed class ImageReader(IReadOnlyList<DeviceChannel> devices)
{
    private readonly DeviceChannel[] _all = [.. devices];

    private readonly BoundPoints[] _converters =
    [
        .. devices.Where(device => device.Spec.IsConverter).Select(device => new BoundPoints(
            device, PointNames.State, PointNames.Mode, PointNames.ActivePowerW, PointNames.VoltageV, PointNames.SourceCapacityW, PointNames.SinkCapacityW)),
    ];

    private readonly BoundPoints? _bms = Bind(
        devices,
        DeviceRole.Bms,
        [
            PointNames.SocPercent, PointNames.VoltageV, PointNames.CurrentA, PointNames.ChargeLimitA, PointNames.DischargeLimitA,
            PointNames.ChargeVoltageV, PointNames.DischargeVoltageV, PointNames.ForceCharge,
        ]);

    private readonly BoundPoints? _meter = Bind(devices, DeviceRole.Meter, [PointNames.ActivePowerW]);

    public void Read(SiteImage image, TimeSpan now)
    {
        image.Now = now;
        foreach (var device in _all)
            device.Collect();
        for (var i = 0; i < _converters.Length; i++)
        {
            var c = _converters[i];
            image.Converters[i] = new ConverterReadings(c[0, now], c[1, now], c[2, now], c[3, now], c.IfMapped(4, now), c.IfMapped(5, now));
        }

        if (_bms is { } b)
            image.Bms = new BmsReadings(b[0, now], b[1, now], b[2, now], b[3, now], b[4, now], b[5, now], b[6, now], b[7, now]);
        image.MeterPowerW = _meter?[0, now] ?? default;
    }

    private static BoundPoints? Bind(IReadOnlyList<DeviceChannel> devices, DeviceRole role, string[] names) =>
        devices.FirstOrDefault(device => device.Spec.Role == role) is { } found ? new BoundPoints(found, names) : null;

    private sealed class BoundPoints(DeviceChannel device, params string[] names)
    {
        private readonly int[] _points = [.. names.Select(device.Spec.Profile.IndexOf)];

        public Reading this[int name, TimeSpan now] => device.Read(_points[name], now);

        public Reading? IfMapped(int name, TimeSpan now) => _points[name] < 0 ? null : this[name, now];
    }
}
