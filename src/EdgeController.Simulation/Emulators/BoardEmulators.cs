using EdgeController.Devices.Board;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Simulation.Emulators;

/// <summary>The panel's lines, as coils and discrete inputs.</summary>
internal sealed class PinEmulator(EmulatedDevice device) : IModbusUnit
{
    public bool IsPresent => device.IsPresent;

    public ModbusExceptionCode Read(ModbusTable table, int address, Span<ushort> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (table != ModbusTable.Discrete || device.Plant.Panel.IsCircuitClosed(address + i) is not { } isClosed)
                return ModbusExceptionCode.IllegalAddress;
            values[i] = (ushort)(isClosed ? 1 : 0);
        }

        return ModbusExceptionCode.None;
    }

    public ModbusExceptionCode Write(ModbusTable table, int address, ReadOnlySpan<ushort> values) =>
        table == ModbusTable.Coil && values.Length == 1 && device.Plant.Panel.TryDrive(address, values[0] != 0)
            ? ModbusExceptionCode.None
            : ModbusExceptionCode.IllegalAddress;
}

/// <summary>The registers of a sensor chip, as its datasheet gives them.</summary>
/// <param name="inputs">The site's entries for this chip: one, or for an ADS1115 one for each channel in use.</param>
internal sealed class ChipEmulator(IReadOnlyList<EmulatedDevice> inputs) : IModbusUnit
{
    private const int AdsConversion = 0,
        AdsConfig = 1,
        InaShunt = 1,
        InaBus = 2;
    private const ushort AdsIdle = 0x8000;

    private readonly SensorProfile[] _profiles = [.. inputs.Select(input => (SensorProfile)input.Spec.Profile)];
    private readonly Func<double>[][] _values =
    [
        .. inputs.Select(input => input.Spec.Profile.Points.Select(point => input.Bind(point.Name)).ToArray()),
    ];
    private ushort _config;

    public bool IsPresent => inputs.All(input => input.IsPresent);

    public ModbusExceptionCode Read(ModbusTable table, int address, Span<ushort> values)
    {
        // Bits 12 to 14 of an ADS1115's configuration are 4 to 7 for its single-ended inputs.
        var selected = Array.FindIndex(_profiles, profile => profile.Channel + 4 == ((_config >> 12) & 7));
        values[0] = (_profiles[0].Kind, address) switch
        {
            (SensorKind.Ds18b20, _) => Counts(Raw(0, 0) * 16),
            (SensorKind.Ina219, InaBus) => (ushort)((int)Math.Clamp(Raw(0, 0) / 0.004, 0, 8000) << 3),
            (SensorKind.Ina219, InaShunt) => Counts(Math.Clamp(Raw(0, 1), -0.32, 0.32) / 10e-6),
            (SensorKind.Ads1115, AdsConversion) => selected < 0 ? default : Counts(Raw(selected, 0) / 125e-6),
            (SensorKind.Ads1115, AdsConfig) => (ushort)(_config | AdsIdle),
            _ => default,
        };
        return values.Length == 1 ? ModbusExceptionCode.None : ModbusExceptionCode.IllegalValue;
    }

    public ModbusExceptionCode Write(ModbusTable table, int address, ReadOnlySpan<ushort> values)
    {
        _config = address == AdsConfig ? values[0] : _config;
        return ModbusExceptionCode.None;
    }

    private static ushort Counts(double value) => (ushort)(short)Math.Clamp(Math.Round(value), short.MinValue, short.MaxValue);

    /// <summary>What stands at the chip's pin, behind the divider or shunt that the profile describes.</summary>
    private double Raw(int input, int point)
    {
        var format = _profiles[input].Points[point].Format;
        return (_values[input][point]() * (format.Sign == SignRule.Reversed ? -1 : 1) - format.Offset) / format.Scale;
    }
}
