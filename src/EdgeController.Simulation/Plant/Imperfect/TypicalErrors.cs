using EdgeController.Devices;
using EdgeController.Sites;

namespace EdgeController.Simulation.Plant.Imperfect;

/// <summary>Draws the errors of ordinary equipment from a seed. The sizes are invented, and docs/simulator.md lists them.</summary>
internal sealed class TypicalErrors
{
    // Gain and offset are the most that is drawn, either way.
    private static readonly InstrumentError ConverterVoltage = new(Gain: 0.005, Offset: 0.0002, Noise: 0.0001, Resolution: 0.0001);
    private static readonly InstrumentError ConverterCurrent = new(Gain: 0.01, Offset: 0.001, Noise: 0.001, Resolution: 0.0002);
    private static readonly InstrumentError MeterCurrent = new(Gain: 0.01, Offset: 0.0002, Noise: 0.0003, Resolution: 0.0001);
    private static readonly InstrumentError BmsVoltage = new(Gain: 0.002, Offset: 0.0002, Noise: 0.0001, Resolution: 0.0002);
    private static readonly InstrumentError BmsCurrent = new(Gain: 0.01, Offset: 0.001, Noise: 0.0005, Resolution: 0.0005);

    // A network's voltmeters must be calibrated against each other: see docs/networks.md.
    private static readonly InstrumentError CalibratedVoltage = new(Gain: 0.0003, Offset: 0.0001, Noise: 0.0001, Resolution: 0.0002);

    private readonly Random _random;

    private TypicalErrors(int seed) => _random = new Random(seed);

    public static Imperfections For(Site site, int seed)
    {
        var draws = new TypicalErrors(seed);
        return new Imperfections(
            site.Devices.ToDictionary(device => device.Name, device => draws.OfDevice(device, site.Spec.Grid.MeterLag)),
            site.Spec.Batteries.ToDictionary(battery => battery.Name, _ => draws.OfBattery()),
            seed
        );
    }

    private DeviceErrors OfDevice(DeviceSpec device, TimeSpan declaredMeterLag) =>
        device.Role switch
        {
            DeviceRole.Io => new(),
            DeviceRole.Sensor => Instruments(CalibratedVoltage, ConverterCurrent, TimeSpan.FromSeconds(Between(0, 0.1))),
            DeviceRole.Meter => Instruments(ConverterVoltage, MeterCurrent, declaredMeterLag * Between(0.1, 0.6)),
            DeviceRole.Bms => Instruments(BmsVoltage, BmsCurrent, TimeSpan.FromSeconds(Between(0, 1.3))),
            _ => Instruments(ConverterVoltage, ConverterCurrent, TimeSpan.FromSeconds(Between(0, 0.02))) with
            {
                LossPart = Between(0.8, 1.3),
                DeliveredPart = Between(0.98, 1),
            },
        };

    private BatteryErrors OfBattery() =>
        new()
        {
            CapacityPart = Between(0.8, 1.05),
            ResistancePart = Between(0.7, 1.8),
            SocError = Between(-0.02, 0.02),
            SocDriftPerHour = Between(-0.015, 0.015),
            NarrowsBy = _random.Next(2) == 0 ? Narrowing.Current : Narrowing.Voltage,
        };

    private DeviceErrors Instruments(InstrumentError voltage, InstrumentError current, TimeSpan lag) =>
        new()
        {
            Voltage = Within(voltage),
            Current = Within(current),
            Lag = lag,
        };

    private InstrumentError Within(InstrumentError most) =>
        most with
        {
            Gain = Between(-most.Gain, most.Gain),
            Offset = Between(-most.Offset, most.Offset),
        };

    private double Between(double least, double most) => double.Lerp(least, most, _random.NextDouble());
}
