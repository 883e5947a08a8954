using System.Buffers;
using EdgeController.Fieldbus.Modbus;
using EdgeController.Fieldbus.Serving;

namespace EdgeController.Tests.Support;

/// <summary>A Modbus device with 3000 of everything. Each register starts out holding its address.</summary>
internal sealed class MemoryUnit : IModbusUnit
{
    private const int Size = 3000;

    private readonly ushort[] _registers = [.. Enumerable.Range(0, Size).Select(address => (ushort)address)];
    private readonly ushort[] _bits = new ushort[Size];

    public bool IsPresent { get; set; } = true;

    public ModbusServer AsUnitOne() => new(new Dictionary<byte, IModbusUnit> { [1] = this });

    public static byte[] Answer(IServerSession session, byte[] request)
    {
        var reply = new ArrayBufferWriter<byte>();
        session.Serve(request, reply);
        return reply.WrittenSpan.ToArray();
    }

    public ModbusExceptionCode Read(ModbusTable table, int address, Span<ushort> values)
    {
        if (address + values.Length > Size)
            return ModbusExceptionCode.IllegalAddress;
        Store(table).AsSpan(address, values.Length).CopyTo(values);
        return ModbusExceptionCode.None;
    }

    public ModbusExceptionCode Write(ModbusTable table, int address, ReadOnlySpan<ushort> values) =>
        address <= Size && values.TryCopyTo(Store(table).AsSpan(address)) ? ModbusExceptionCode.None : ModbusExceptionCode.IllegalAddress;

    private ushort[] Store(ModbusTable table) => table is ModbusTable.Coil or ModbusTable.Discrete ? _bits : _registers;
}
