using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Devices;
using EdgeController.Devices.Board;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Profiles;
using EdgeController.Devices.SunSpec;

namespace EdgeController.Runtime.Cycle;

/// <summary>Fills the site image from the devices' named points.</summary>
internal sealed class ImageReader
{
    private readonly DeviceChannel[] _all;
    private readonly ConverterPoints[] _converters;
    private readonly BmsPoints[] _bms;
    private readonly (BoundPoint VoltageV, BoundPoint CurrentA, BoundPoint PvCurrentA)[] _nodes;
    private readonly BoundPoint _meter;
    private readonly (IoLine Line, BoundPoint Point)[] _inputs;

    public ImageReader(SiteSpec site, IReadOnlyList<DeviceChannel> devices)
    {
        _all = [.. devices];
        var io = Array.Find(_all, device => device.Spec.Role == DeviceRole.Io);
        var lines = io?.Spec.Profile as IoProfile;
        _inputs = [.. lines?.Inputs.Select((line, index) => (line, new BoundPoint(io, index))) ?? []];
        _converters =
        [
            .. _all.Where(device => device.Spec.IsConverter)
                .Select((device, index) => new ConverterPoints(device, ProbeOf(device), lines?.SwitchesConverter(index) == true)),
        ];
        _bms =
        [
            .. site
                .Batteries.SelectMany(battery => battery.Bms)
                .Select(name => new BmsPoints(_all.First(device => device.Spec.Name == name))),
        ];
        _nodes =
        [
            .. site.Network?.Nodes.Select(node =>
                (
                    First(node.Sensors, PointNames.VoltageV),
                    First(node.Sensors, PointNames.CurrentA, node.Charger),
                    First([node.Charger], PointNames.CurrentA)
                )
            )
                ?? [],
        ];
        _meter = new(Array.Find(_all, device => device.Spec.Role == DeviceRole.Meter), PointNames.ActivePowerW);
    }

    public void Read(SiteImage image, TimeSpan now)
    {
        image.Now = now;
        foreach (var device in _all)
            device.Collect();
        for (var i = 0; i < _converters.Length; i++)
            image.Converters[i] = _converters[i].At(now);
        for (var i = 0; i < _bms.Length; i++)
            image.Bms[i] = _bms[i].At(now);
        for (var i = 0; i < _nodes.Length; i++)
            image.Nodes[i] = new(_nodes[i].VoltageV.At(now), _nodes[i].CurrentA.At(now), _nodes[i].PvCurrentA.At(now));
        image.MeterPowerW = _meter.At(now);
        foreach (var (line, point) in _inputs)
        {
            if (line.Purpose == LinePurpose.EmergencyStop)
                image.EmergencyCircuit = point.At(now);
            else if (line.Purpose == LinePurpose.Reset)
                image.ResetButton = point.At(now);
            else
                image.ContactorFeedback[line.Index] = point.At(now);
        }
    }

    /// <summary>That point on the first of the named devices that has it.</summary>
    private BoundPoint First(IEnumerable<string?> names, string point, string? except = null) =>
        names
            .Where(name => name != except)
            .Select(name => new BoundPoint(Array.Find(_all, device => device.Spec.Name == name), point))
            .FirstOrDefault(bound => bound.IsMapped);

    private DeviceChannel? ProbeOf(DeviceChannel converter) =>
        Array.Find(_all, sensor =>
            sensor.Spec.Measures == converter.Spec.Name && sensor.Spec.Profile.IndexOf(PointNames.TemperatureC) >= 0
        );

    private sealed class ConverterPoints(DeviceChannel device, DeviceChannel? probe, bool hasRelay)
    {
        private readonly BoundPoint _state = new(device, PointNames.State),
            _mode = new(hasRelay ? null : device, PointNames.Mode);
        private readonly BoundPoint _powerW = new(device, PointNames.ActivePowerW),
            _voltageV = new(device, PointNames.VoltageV),
            _dcVoltageV = new(device, PointNames.DcVoltageV);
        private readonly BoundPoint _sourceW = new(device, PointNames.SourceCapacityW),
            _sinkW = new(device, PointNames.SinkCapacityW);
        private readonly BoundPoint _ownC = new(device, PointNames.TemperatureC),
            _probeC = new(probe, PointNames.TemperatureC);
        private bool _hasThermometer;

        public ConverterReadings At(TimeSpan now)
        {
            // The hotter of its own thermometer and the probe. One that has never had a value is taken not to exist.
            var (own, outer) = (_ownC.At(now), _probeC.At(now));
            var hotter = !own.IsGood || outer.Value > own.Value ? outer : own;
            _hasThermometer |= hotter.IsGood || _probeC.IsMapped;

            // Whether a SunSpec device shows a mode is known only from its models.
            var mode = _mode.IfOffered(now);
            return new(
                _state.IfOffered(now),
                mode?.Quality == Quality.Missing && device.Spec.Profile is SunSpecProfile ? null : mode,
                _powerW.At(now),
                _voltageV.At(now),
                _sourceW.At(now),
                _sinkW.At(now),
                _hasThermometer ? hotter : null,
                _dcVoltageV.At(now),
                device.RefusesCommands
            );
        }
    }

    private sealed class BmsPoints(DeviceChannel device)
    {
        private readonly BoundPoint _soc = new(device, PointNames.SocPercent),
            _voltageV = new(device, PointNames.VoltageV),
            _currentA = new(device, PointNames.CurrentA);
        private readonly BoundPoint _chargeA = new(device, PointNames.ChargeLimitA),
            _dischargeA = new(device, PointNames.DischargeLimitA);
        private readonly BoundPoint _maxV = new(device, PointNames.ChargeVoltageV),
            _minV = new(device, PointNames.DischargeVoltageV),
            _force = new(device, PointNames.ForceCharge);

        public BmsReadings At(TimeSpan now) =>
            new(
                _soc.At(now),
                _voltageV.At(now),
                _currentA.At(now),
                _chargeA.At(now),
                _dischargeA.At(now),
                _maxV.At(now),
                _minV.At(now),
                _force.At(now)
            );
    }
}
