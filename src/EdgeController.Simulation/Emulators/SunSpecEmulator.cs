using System.Text;
using EdgeController.Control.Signals;
using EdgeController.Devices;
using EdgeController.Devices.Profiles;
using EdgeController.Devices.SunSpec;
using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Simulation.Emulators;

/// <summary>
/// A SunSpec module (1, 701, 702, 714 and 704 or 124), meter (1, 203) or battery (1, 802). It shares no table with our
/// driver, and changes its power's scale factor with the power, as some inverters do at dusk.
/// </summary>
internal sealed class SunSpecEmulator : IModbusUnit
{
    private const ushort Absent = 0xFFFF,
        SignedAbsent = 0x8000;

    /// <summary>The signed points that we leave unimplemented; their sentinel is not all ones.</summary>
    private static readonly (int Model, int[] Offsets)[] SignedGaps =
    [
        (701, [12]),
        (714, [5, 30, 32]),
        (802, [47]),
        (203, [.. Enumerable.Range(2, 36)]),
    ];

    private readonly EmulatedDevice _device;
    private readonly SunSpecProfile _profile;
    private readonly int _base;
    private readonly ushort[] _registers;
    private readonly Dictionary<int, (int Start, int Length)> _models = [];
    private readonly Dictionary<string, Func<double>> _points = [];

    public SunSpecEmulator(EmulatedDevice device, SunSpecProfile profile)
    {
        (_device, _profile, _base) = (device, profile, profile.Base ?? 40_000);
        (int Id, int Length)[] chain = device.Spec.Role switch
        {
            DeviceRole.PcsModule => [(1, 66), (701, 153), (702, 50), profile.ControlModel == 124 ? (124, 24) : (704, 65), (714, 43)],
            DeviceRole.Bms => [(1, 66), (802, 62)],
            _ => [(1, 66), (203, 105)],
        };
        var registers = new List<ushort> { 0x5375, 0x6E53 };
        foreach (var (id, length) in chain)
        {
            _models[id] = (registers.Count, length + 2);
            registers.AddRange([(ushort)id, (ushort)length, .. Enumerable.Repeat(id == 1 ? (ushort)0 : Absent, length)]);
        }

        _registers = [.. registers, 0xFFFF, 0];
        foreach (var (offset, point) in new[] { (2, PointNames.Manufacturer), (18, PointNames.Model), (50, PointNames.SerialNumber) })
            RegisterCodec.FromBytes(Encoding.ASCII.GetBytes(device.TextOf(point).PadRight(32, '\0')[..32]), Model(1)[offset..]);
        foreach (
            var (id, offset) in SignedGaps
                .Where(gap => _models.ContainsKey(gap.Model))
                .SelectMany(gap => gap.Offsets, (gap, offset) => (gap.Model, offset))
        )
        {
            Put(id, offset, SignedAbsent);
        }

        ResetControls();
    }

    public bool IsPresent => _device.IsPresent;

    /// <summary>Like an OutBack: a setpoint in percent only, and no revert points.</summary>
    public void TakePercentOnly()
    {
        Put(704, 24, SignedAbsent, 0, SignedAbsent, 0);
        Put(704, 29, SignedAbsent, Absent, Absent, Absent);
    }

    /// <summary>As after a power cut.</summary>
    public void ResetControls()
    {
        if (_models.ContainsKey(704))
        {
            Put(704, 22, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
            Put(704, 55, 0, unchecked((ushort)-1));
        }
        else if (_models.ContainsKey(124))
        {
            Put(124, 2, (ushort)(_device.Converter!.TrueRatingW / 10), Absent, Absent, 0);
            Put(124, 12, 10_000, 10_000, 0, 0, 0, 0, 1);
            Put(124, 25, unchecked((ushort)-2));
        }
    }

    public ModbusExceptionCode Read(ModbusTable table, int address, Span<ushort> values)
    {
        var start = address - _base;
        if (table != ModbusTable.Holding || start < 0 || start + values.Length > _registers.Length)
            return ModbusExceptionCode.IllegalAddress;
        foreach (var (id, model) in _models)
        {
            if (start < model.Start + model.Length && model.Start < start + values.Length)
                Refresh(id);
        }

        _registers.AsSpan(start, values.Length).CopyTo(values);
        return ModbusExceptionCode.None;
    }

    public ModbusExceptionCode Write(ModbusTable table, int address, ReadOnlySpan<ushort> values)
    {
        var id = _models.ContainsKey(704) ? 704 : 124;
        var offset = address - _base - _models.GetValueOrDefault(id).Start;
        var (first, last) =
            id == 704 ? (22, 32)
            : offset == 5 ? (5, 5)
            : (12, 17);
        if (
            table != ModbusTable.Holding
            || !_models.ContainsKey(id)
            || offset < first
            || offset + values.Length - 1 > last
            || Model(id)[offset] == SignedAbsent
        )
        {
            return ModbusExceptionCode.IllegalAddress;
        }

        if (id == 124 && offset is 12 or 13 && (offset != 12 || values.Length < 2 || (short)values[0] + (short)values[1] < 0))
            return ModbusExceptionCode.IllegalValue;
        values.CopyTo(Model(id)[offset..]);
        Obey(id, Model(id));
        return ModbusExceptionCode.None;
    }

    private static ushort Signed(double value) => (ushort)(short)Math.Clamp(Math.Round(value), -short.MaxValue, short.MaxValue);

    private Span<ushort> Model(int id) => _registers.AsSpan(_models[id].Start, _models[id].Length);

    private void Put(int id, int offset, params ReadOnlySpan<ushort> values) => values.CopyTo(Model(id)[offset..]);

    private double Value(string point) => (_points.TryGetValue(point, out var read) ? read : _points[point] = _device.Bind(point))();

    private void PutScaled(int id, int offset, int factorOffset, double value)
    {
        var exponent = -2;
        while (Math.Abs(value) / double.Exp10(exponent) > 30_000)
            exponent++;
        (Model(id)[offset], Model(id)[factorOffset]) = (Signed(value / double.Exp10(exponent)), Signed(exponent));
    }

    private void Obey(int id, ReadOnlySpan<ushort> model)
    {
        var converter = _device.Converter!;
        var (isOn, powerW, revertS) =
            id == 704
                ? (
                    model[22] == 1,
                    model[23] == 1 ? (model[24] << 16) | model[25] : (short)model[28] * converter.TrueRatingW / 1000,
                    model[30] == 1 ? (model[31] << 16) | model[32] : 0
                )
                : (model[5] == 3, Math.Clamp(0, -(short)model[13], (short)model[12]) * converter.TrueRatingW / 10_000, (int)model[15]);
        var active = converter.Command.Active with { Mode = isOn ? ConverterMode.Power : ConverterMode.Off, PowerW = powerW };
        converter.Obey(
            converter.Command with
            {
                Active = active,
                Fallback = active with { PowerW = 0 },
                Timeout = TimeSpan.FromSeconds(revertS),
            }
        );
    }

    private void Refresh(int id)
    {
        switch (id)
        {
            case 701:
                ReadOnlySpan<ushort> inverterStates = [0, 2, 7, 3, 6];
                Put(701, 3, (ushort)(Value(PointNames.Mode) == 0 ? 0 : 1), inverterStates[(int)Value(PointNames.State)], 1);
                Put(701, 16, 2300, 0, 5000);
                Put(701, 114, Signed(-1), Signed(-2));
                PutScaled(701, 10, 116, Value(PointNames.ActivePowerW));
                PutScaled(701, 14, 113, Value(PointNames.CurrentA));
                PutScaled(701, 36, 122, Value(PointNames.TemperatureC));
                break;
            case 702:
                PutScaled(702, 2, 45, Value(PointNames.RatingW));
                Put(702, 10, Model(702)[2], Model(702)[2]);
                break;
            case 704 when _device.Converter!.IsInFallback && Model(704)[30] == 1:
                Put(704, 24, Model(704)[26], Model(704)[27]);
                Put(704, 28, Model(704)[29]);
                break;
            case 714:
                PutScaled(714, 6, 17, Value(PointNames.DcPowerW));
                PutScaled(714, 31, 16, Value(PointNames.DcVoltageV));
                break;
            case 203:
                PutScaled(203, 18, 22, Value(PointNames.ActivePowerW) * (_profile.MeterSign == SignRule.Reversed ? -1 : 1));
                PutScaled(203, 8, 15, Value(PointNames.VoltageV));
                PutScaled(203, 16, 17, Value(PointNames.FrequencyHz));
                break;
            case 802:
                PutScaled(802, 11, 56, Value(PointNames.SocPercent));
                PutScaled(802, 34, 59, Value(PointNames.VoltageV));
                PutScaled(802, 44, 61, Value(PointNames.CurrentA));
                Put(802, 26, (ushort)((int)Value("alarms") >> 16), (ushort)Value("alarms"));
                Put(802, 45, Signed(10 * Value(PointNames.ChargeLimitA)), Signed(10 * Value(PointNames.DischargeLimitA)));
                Put(802, 62, Signed(-1));
                break;
        }
    }
}
