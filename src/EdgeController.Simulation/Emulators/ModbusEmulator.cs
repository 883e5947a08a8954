using System.Text;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Simulation.Emulators;

/// <summary>Serves a device's profile, and refuses what the profile does not promise: gaps, long reads, values out of range.</summary>
/// <param name="unit">Which of the profile's further unit ids this is; null for the device's own.</param>
internal sealed class ModbusEmulator(EmulatedDevice device, ModbusProfile profile, byte? unit) : IModbusUnit
{
    private readonly (RegisterPoint Point, Func<double> Value)[] _points =
    [
        .. profile.Registers.Select(point => (point, device.Bind(point.Name))),
    ];
    private readonly RegisterCommand[] _commands = device.Converter is null ? [] : [.. profile.Commands];
    private readonly HashSet<RegisterSpan> _readable = Addresses([
        .. profile.Readable,
        .. profile.Registers.Select(p => p.Extent),
        .. profile.Commands.Select(c => c.Span),
    ]);
    private readonly HashSet<RegisterSpan> _writable = Addresses(
        device.Converter is null ? [] : profile.Commands.Select(command => command.Span)
    );
    private readonly HashSet<(RegisterSpan, bool)> _knownGood = [];
    private readonly double[] _fields = new double[CommandFields.Count];

    public bool IsPresent => device.IsPresent;

    public long Writes { get; private set; }

    public ModbusExceptionCode Read(ModbusTable table, int address, Span<ushort> values)
    {
        var request = new RegisterSpan(table, address, values.Length, unit);
        if (values.Length > profile.MostRegisters)
            return ModbusExceptionCode.IllegalValue;
        if (!IsMapped(request, isWrite: false))
            return ModbusExceptionCode.IllegalAddress;
        values.Clear();
        Span<ushort> words = stackalloc ushort[64];
        foreach (var (point, value) in _points)
        {
            if (!point.Span.Overlaps(request))
                continue;
            words[..point.Span.Count].Clear();
            if (point.Format.Type == RawType.Text)
            {
                RegisterCodec.FromBytes(
                    Encoding.ASCII.GetBytes(device.TextOf(point.Name).PadRight(point.Format.Bytes, '\0')).AsSpan(0, point.Format.Bytes),
                    words
                );
            }
            else
            {
                point.Format.Encode(value(), words);
            }

            Merge(point.Span, words, request, values);
        }

        if (table is ModbusTable.Holding or ModbusTable.Coil && device.Converter is { } converter)
        {
            CommandFields.Spread(converter.Command, _fields);
            foreach (var (field, format, span, _) in _commands)
            {
                format.Encode(_fields[(int)field], words);
                Merge(span, words, request, values);
            }
        }

        return ModbusExceptionCode.None;
    }

    public ModbusExceptionCode Write(ModbusTable table, int address, ReadOnlySpan<ushort> values)
    {
        Writes++;
        var request = new RegisterSpan(table, address, values.Length, unit);
        if (device.Converter is not { } converter || !IsMapped(request, isWrite: true))
            return ModbusExceptionCode.IllegalAddress;
        CommandFields.Spread(converter.Command, _fields);
        foreach (var (field, format, span, storage) in _commands)
        {
            if (!span.Overlaps(request))
                continue;
            if (!request.Covers(span))
                return ModbusExceptionCode.IllegalAddress;
            if (format.Decode(values[(span.Address - address)..]) is not { } value)
                return ModbusExceptionCode.IllegalValue;
            device.Store(_fields, field, value, storage);
        }

        converter.Obey(CommandFields.Gather(_fields));
        return ModbusExceptionCode.None;
    }

    private static HashSet<RegisterSpan> Addresses(IEnumerable<RegisterSpan> spans) =>
        [
            .. spans.SelectMany(span =>
                Enumerable.Range(span.Address, span.Count).Select(address => span with { Address = address, Count = 1 })
            ),
        ];

    // Or-ed in, because masked points share a register.
    private static void Merge(RegisterSpan span, ReadOnlySpan<ushort> words, RegisterSpan request, Span<ushort> values)
    {
        for (
            var address = Math.Max(span.Address, request.Address);
            span.IsBeside(request) && address < Math.Min(span.End, request.End);
            address++
        )
        {
            values[address - request.Address] |= words[address - span.Address];
        }
    }

    private bool IsMapped(RegisterSpan request, bool isWrite)
    {
        if (_knownGood.Contains((request, isWrite)))
            return true;
        for (var address = request.Address; address < request.End; address++)
        {
            if (!(isWrite ? _writable : _readable).Contains(request with { Address = address, Count = 1 }))
                return false;
        }

        _knownGood.Add((request, isWrite));
        return true;
    }
}
