using System.Buffers.Binary;

namespace EdgeController.Fieldbus.Modbus;

/// <summary>Unit, PDU, CRC-16 (Modbus over Serial Line 1.02).</summary>
internal static class RtuFrame
{
    public const int Overhead = 3;
    public const int MaxBytes = Pdu.MaxBytes + Overhead;

    private static readonly ushort[] CrcOfByte = [.. Enumerable.Range(0, 256).Select(ShiftEightBits)];

    public static int Write(Span<byte> frame, byte unit, ReadOnlySpan<byte> pdu)
    {
        frame[0] = unit;
        pdu.CopyTo(frame[1..]);
        BinaryPrimitives.WriteUInt16LittleEndian(frame[(1 + pdu.Length)..], Crc(frame[..(1 + pdu.Length)]));
        return pdu.Length + Overhead;
    }

    /// <summary>Whether <paramref name="bytes"/> begin with an intact frame whose PDU has the given length.</summary>
    public static bool StartsIntact(ReadOnlySpan<byte> bytes, int pduBytes) =>
        pduBytes is > 0 and <= Pdu.MaxBytes && bytes.Length >= pduBytes + Overhead && Crc(bytes[..(pduBytes + Overhead)]) == 0;

    private static ushort Crc(ReadOnlySpan<byte> bytes)
    {
        var crc = 0xFFFF;
        foreach (var value in bytes)
            crc = (crc >> 8) ^ CrcOfByte[(crc ^ value) & 0xFF];
        return (ushort)crc;
    }

    private static ushort ShiftEightBits(int crc)
    {
        for (var bit = 0; bit < 8; bit++)
            crc = (crc & 1) == 0 ? crc >> 1 : (crc >> 1) ^ 0xA001;
        return (ushort)crc;
    }
}
