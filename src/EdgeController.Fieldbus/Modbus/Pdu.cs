using System.Buffers.Binary;

namespace EdgeController.Fieldbus.Modbus;

/// <summary>The protocol data unit that TCP and RTU both carry (Modbus Application Protocol 1.1b3).</summary>
internal static class Pdu
{
    public const int MaxBytes = 253;
    public const int MostRegistersPerRead = 125;
    public const int MostRegistersPerWrite = 123;
    public const int HeadBytes = 5;
    public const int ExceptionBytes = 2;
    public const byte ExceptionFlag = 0x80;
    public const byte WriteCoil = 5;
    public const byte WriteRegister = 6;
    public const byte WriteCoils = 15;
    public const byte WriteRegisters = 16;
    public const ushort CoilOn = 0xFF00;

    public static bool IsRead(byte function) => function is >= 1 and <= 4;

    public static bool HoldsBits(this ModbusTable table) => table is ModbusTable.Coil or ModbusTable.Discrete;

    public static int MostPerRead(ModbusTable table) => table.HoldsBits() ? 2000 : MostRegistersPerRead;

    public static int MostPerWrite(ModbusTable table) => table.HoldsBits() ? 1968 : MostRegistersPerWrite;

    public static int DataBytes(ModbusTable table, int count) => table.HoldsBits() ? (count + 7) / 8 : count * 2;

    public static ushort Word(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadUInt16BigEndian(bytes[offset..]);

    public static void SetWord(Span<byte> bytes, int offset, int value) =>
        BinaryPrimitives.WriteUInt16BigEndian(bytes[offset..], (ushort)value);

    /// <summary>Function, address, and a count or value: how every request begins.</summary>
    public static int WriteHead(Span<byte> pdu, byte function, int address, int countOrValue)
    {
        pdu[0] = function;
        SetWord(pdu, 1, address);
        SetWord(pdu, 3, countOrValue);
        return HeadBytes;
    }

    /// <summary>Writes a byte count and the values, and returns the length of both.</summary>
    public static int Pack(ModbusTable table, ReadOnlySpan<ushort> values, Span<byte> destination)
    {
        var data = destination.Slice(1, DataBytes(table, values.Length));
        destination[0] = (byte)data.Length;
        data.Clear();
        for (var i = 0; i < values.Length; i++)
        {
            if (!table.HoldsBits())
                SetWord(data, i * 2, values[i]);
            else if (values[i] != 0)
                data[i / 8] |= (byte)(1 << (i % 8));
        }

        return 1 + data.Length;
    }

    public static void Unpack(ModbusTable table, ReadOnlySpan<byte> data, Span<ushort> values)
    {
        for (var i = 0; i < values.Length; i++)
            values[i] = table.HoldsBits() ? (ushort)((data[i / 8] >> (i % 8)) & 1) : Word(data, i * 2);
    }

    /// <summary>The length of a reply that is no exception.</summary>
    public static int ReplyBytes(ReadOnlySpan<byte> request) =>
        IsRead(request[0]) ? 2 + DataBytes((ModbusTable)request[0], Word(request, 3)) : HeadBytes;

    /// <summary>Whether the reply fits the request in function and length and, for a write, in address and count.</summary>
    public static bool Answers(ReadOnlySpan<byte> reply, ReadOnlySpan<byte> request)
    {
        if (reply.Length == ExceptionBytes)
            return reply[0] == (request[0] | ExceptionFlag);
        return reply.Length == ReplyBytes(request)
            && reply[0] == request[0]
            && (IsRead(request[0]) ? reply[1] == reply.Length - 2 : reply.SequenceEqual(request[..HeadBytes]));
    }
}
