using System.Buffers.Binary;

namespace EdgeController.Fieldbus.Can;

/// <summary>A classic CAN data frame.</summary>
public readonly record struct CanFrame
{
    public const int MaxDataBytes = 8;
    public const uint MaxStandardId = 0x7FF;
    public const uint MaxExtendedId = 0x1FFF_FFFF;

    private readonly ulong _data;

    public CanFrame(uint id, bool isExtended, ReadOnlySpan<byte> data)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(id, isExtended ? MaxExtendedId : MaxStandardId);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(data.Length, MaxDataBytes);
        Span<byte> padded = stackalloc byte[MaxDataBytes];
        data.CopyTo(padded);
        (Id, IsExtended, Length, _data) = (id, isExtended, data.Length, BinaryPrimitives.ReadUInt64LittleEndian(padded));
    }

    public uint Id { get; }

    public bool IsExtended { get; }

    public int Length { get; }

    /// <summary>Copies the data into <paramref name="buffer"/> and returns the part that it fills.</summary>
    public Span<byte> CopyData(Span<byte> buffer)
    {
        for (var i = 0; i < Length; i++)
            buffer[i] = (byte)(_data >> (8 * i));
        return buffer[..Length];
    }

    /// <summary>As can-utils writes it: <c>351#4802</c>.</summary>
    public override string ToString() =>
        (IsExtended ? $"{Id:X8}#" : $"{Id:X3}#") + Convert.ToHexString(CopyData(stackalloc byte[MaxDataBytes]));
}
