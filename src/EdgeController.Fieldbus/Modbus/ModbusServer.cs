using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Serving;

namespace EdgeController.Fieldbus.Modbus;

/// <summary>The registers of one served device.</summary>
public interface IModbusUnit
{
    /// <summary>False while the device is unplugged or without power.</summary>
    bool IsPresent { get; }

    ModbusExceptionCode Read(ModbusTable table, int address, Span<ushort> values);

    ModbusExceptionCode Write(ModbusTable table, int address, ReadOnlySpan<ushort> values);
}

/// <summary>Answers functions 1-6, 15 and 16 for the units of one endpoint. An absent unit stays silent.</summary>
public sealed class ModbusServer(IReadOnlyDictionary<byte, IModbusUnit> units)
{
    private readonly ushort[] _values = new ushort[Pdu.MostPerRead(ModbusTable.Coil)];

    public IServerSession NewSession(WireProtocol protocol) =>
        protocol == WireProtocol.ModbusTcp ? new TcpServerSession(this) : new RtuServerSession(this);

    /// <returns>The length of the reply; 0 for silence.</returns>
    internal int Answer(byte unitId, ReadOnlySpan<byte> request, Span<byte> reply)
    {
        if (!units.TryGetValue(unitId, out var unit) || !unit.IsPresent)
            return 0;
        var length = Pdu.HeadBytes;
        var code = request[0] switch
        {
            not (>= 1 and <= 6 or Pdu.WriteCoils or Pdu.WriteRegisters) => ModbusExceptionCode.IllegalFunction,
            _ when request.Length < Pdu.HeadBytes => ModbusExceptionCode.IllegalValue,
            Pdu.WriteCoil or Pdu.WriteRegister => WriteSingle(unit, request),
            Pdu.WriteCoils or Pdu.WriteRegisters => WriteMany(unit, request),
            _ => Read(unit, request, reply, out length),
        };
        if (code != ModbusExceptionCode.None)
        {
            (reply[0], reply[1]) = ((byte)(request[0] | Pdu.ExceptionFlag), (byte)code);
            return Pdu.ExceptionBytes;
        }

        request[..(Pdu.IsRead(request[0]) ? 1 : Pdu.HeadBytes)].CopyTo(reply);
        return length;
    }

    private static ModbusExceptionCode CheckSpan(int address, int count, int most) =>
        count < 1 || count > most ? ModbusExceptionCode.IllegalValue
        : address + count > 0x10000 ? ModbusExceptionCode.IllegalAddress
        : ModbusExceptionCode.None;

    private static ModbusExceptionCode WriteSingle(IModbusUnit unit, ReadOnlySpan<byte> request)
    {
        var (isCoil, address, value) = (request[0] == Pdu.WriteCoil, Pdu.Word(request, 1), Pdu.Word(request, 3));
        if (request.Length != Pdu.HeadBytes || (isCoil && value is not (0 or Pdu.CoilOn)))
            return ModbusExceptionCode.IllegalValue;
        return isCoil
            ? unit.Write(ModbusTable.Coil, address, [(ushort)(value / Pdu.CoilOn)])
            : unit.Write(ModbusTable.Holding, address, [value]);
    }

    private ModbusExceptionCode WriteMany(IModbusUnit unit, ReadOnlySpan<byte> request)
    {
        var table = request[0] == Pdu.WriteCoils ? ModbusTable.Coil : ModbusTable.Holding;
        var (address, count) = (Pdu.Word(request, 1), Pdu.Word(request, 3));
        var dataBytes = Pdu.DataBytes(table, count);
        if (request.Length != Pdu.HeadBytes + 1 + dataBytes || request[Pdu.HeadBytes] != dataBytes)
            return ModbusExceptionCode.IllegalValue;
        if (CheckSpan(address, count, Pdu.MostPerWrite(table)) is not ModbusExceptionCode.None and var code)
            return code;
        Pdu.Unpack(table, request[^dataBytes..], _values.AsSpan(0, count));
        return unit.Write(table, address, _values.AsSpan(0, count));
    }

    private ModbusExceptionCode Read(IModbusUnit unit, ReadOnlySpan<byte> request, Span<byte> reply, out int length)
    {
        var (table, address, count) = ((ModbusTable)request[0], Pdu.Word(request, 1), Pdu.Word(request, 3));
        var code = request.Length == Pdu.HeadBytes ? CheckSpan(address, count, Pdu.MostPerRead(table)) : ModbusExceptionCode.IllegalValue;
        if (code == ModbusExceptionCode.None)
            code = unit.Read(table, address, _values.AsSpan(0, count));
        length = code == ModbusExceptionCode.None ? 1 + Pdu.Pack(table, _values.AsSpan(0, count), reply[1..]) : 0;
        return code;
    }
}
