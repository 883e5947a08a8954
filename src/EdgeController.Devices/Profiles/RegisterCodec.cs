using System.Buffers.Binary;

namespace EdgeController.Devices.Profiles;

/// <summary>A <see cref="ValueFormat"/> over registers, each of which is two big-endian bytes on the wire.</summary>
public static class RegisterCodec
{
    public static double? Decode(this ValueFormat format, ReadOnlySpan<ushort> registers) =>
        format.Decode(ToBytes(registers[..(format.Bytes / 2)], stackalloc byte[8]));

    public static void Encode(this ValueFormat format, double value, Span<ushort> registers)
    {
        var bytes = ToBytes(registers[..(format.Bytes / 2)], stackalloc byte[8]);
        format.Encode(value, bytes);
        FromBytes(bytes, registers);
    }

    public static Span<byte> ToBytes(ReadOnlySpan<ushort> registers, Span<byte> buffer)
    {
        for (var i = 0; i < registers.Length; i++)
            BinaryPrimitives.WriteUInt16BigEndian(buffer[(2 * i)..], registers[i]);
        return buffer[..(2 * registers.Length)];
    }

    public static void FromBytes(ReadOnlySpan<byte> bytes, Span<ushort> registers)
    {
        for (var i = 0; i < bytes.Length / 2; i++)
            registers[i] = BinaryPrimitives.ReadUInt16BigEndian(bytes[(2 * i)..]);
    }
}
