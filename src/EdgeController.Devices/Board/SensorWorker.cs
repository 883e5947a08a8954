using System.Buffers.Binary;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Polling;
using EdgeController.Fieldbus.Timing;
using Iot.Device.Adc;
using Iot.Device.Ads1115;

namespace EdgeController.Devices.Board;

/// <summary>Reads the sensor chips of one bus in turn. A chip that fails is set up anew, as it may have lost power.</summary>
internal sealed class SensorWorker(IReadOnlyList<DeviceChannel> devices, IBoard board, IClock clock, CycleSlots slots)
    : BoardWorker(devices[0].Spec.Endpoint, board)
{
    private const double Ds18b20PowerOnC = 85;
    private const double Ina219BusSpanV = 8192 * 0.004;
    private const double Ina219ShuntSpanV = 65_536 * 10e-6;

    private readonly Sensor[] _sensors = [.. devices.Select(device => new Sensor(device))];

    public override TimeSpan Work()
    {
        var (sensor, now) = (_sensors.MinBy(s => s.DueAt)!, clock.Now);
        if (sensor.DueAt > now)
            return sensor.DueAt;
        sensor.DueAt = slots.NextRead(now, sensor.Profile.Points[0].Group.Interval(slots.Period));
        try
        {
            Measure(sensor, now);
            sensor.BackOff.Answered();
            Succeeded(sensor.Channel, sensor.Points.Problem);
        }
        catch (Exception e) when (IsHardwareFault(e))
        {
            Blame(sensor.Channel, e);
            sensor.Dispose();
            sensor.BackOff.Failed(clock.Now);
            sensor.DueAt = Times.Max(sensor.DueAt, sensor.BackOff.Until);
        }

        return clock.Now;
    }

    public override void Publish() => Array.ForEach(_sensors, static sensor => sensor.Points.Publish());

    public override void Dispose()
    {
        Array.ForEach(_sensors, sensor => sensor.Dispose());
        base.Dispose();
    }

    private void Measure(Sensor sensor, TimeSpan now)
    {
        var unit = sensor.Channel.Spec.Unit;
        switch (sensor.Profile.Kind)
        {
            case SensorKind.Ds18b20:
                // Exactly 85 is what it holds after a brown-out, unless it was already near that.
                var celsius = Board.ReadThermometerC(unit);
                sensor.Set(0, celsius == Ds18b20PowerOnC && !(sensor.Points[0].Value > Ds18b20PowerOnC - 5) ? double.NaN : celsius, now);
                break;
            case SensorKind.Ina219:
                // Its power-on settings measure both voltages continuously, at full range.
                var ina = (Ina219)(sensor.Chip ??= new Ina219(Board.OpenI2c(unit)));

                // The binding has both signs wrong: the bus turns negative above 16.4 V, and the shunt never does.
                var (busV, shuntV) = (ina.ReadBusVoltage().Volts, ina.ReadShuntVoltage().Volts);
                sensor.Set(0, busV < 0 ? busV + Ina219BusSpanV : busV, now);
                sensor.Set(1, shuntV >= Ina219ShuntSpanV / 2 ? shuntV - Ina219ShuntSpanV : shuntV, now);
                break;
            default:
                var input = InputMultiplexer.AIN0 + sensor.Profile.Channel;
                var ads = (Ads1115)(
                    sensor.Chip ??= new Ads1115(Board.OpenI2c(unit), input, MeasuringRange.FS4096, DataRate.SPS128, DeviceMode.PowerDown)
                );
                sensor.Set(0, ads.ReadVoltage(input).Volts, now);
                break;
        }
    }

    private sealed class Sensor(DeviceChannel channel) : IDisposable
    {
        public DeviceChannel Channel => channel;

        public SensorProfile Profile { get; } = (SensorProfile)channel.Spec.Profile;

        public PointTable Points { get; } = new(channel);

        public BackOff BackOff { get; } = new();

        public IDisposable? Chip { get; set; }

        public TimeSpan DueAt { get; set; }

        /// <summary>Through the point's format, for its scale, sign and range.</summary>
        public void Set(int point, double raw, TimeSpan now)
        {
            Span<byte> bytes = stackalloc byte[sizeof(double)];
            BinaryPrimitives.WriteDoubleBigEndian(bytes, raw);
            Points.Decode(point, bytes, now);
        }

        public void Dispose()
        {
            try
            {
                Chip?.Dispose();
            }
            catch (Exception e) when (IsHardwareFault(e))
            {
                // The ADS1115's binding writes to the chip as it lets go, which fails if that is why we let go.
            }

            Chip = null;
        }
    }
}
