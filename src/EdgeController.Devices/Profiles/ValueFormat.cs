using System.Numerics;
using System.Text;

namespace EdgeController.Devices.Profiles;

public enum RawType
{
    U8,
    S8,
    U16,
    S16,
    U32,
    S32,
    U64,
    S64,
    F32,
    F64,
    Text,
}

public enum ByteOrder
{
    BigEndian,

    /// <summary>The low register first, each register big-endian.</summary>
    LowWordFirst,
    LittleEndian,
}

public enum SignRule
{
    AsIs,
    Reversed,
    Magnitude,
}

/// <summary>How a quantity is written in bytes: <c>sign(raw * scale + offset)</c>.</summary>
public sealed record ValueFormat(RawType Type, ByteOrder Order = ByteOrder.BigEndian)
{
    private const ulong LowBitsOfPairs = 0x5555_5555_5555_5555;

    // No instrument measures this finely, but a round number with its words swapped looks like it.
    private const double SmallestRealFloat = 1e-20;

    public int TextBytes { get; init; }

    public double Scale { get; init; } = 1;

    public double Offset { get; init; }

    public SignRule Sign { get; init; }

    /// <summary>The bits that hold the value, which is shifted down to the lowest of them; 0 for all.</summary>
    public ulong Mask { get; init; }

    /// <summary>Turns the value into a flag: 1 for exactly these bits, 0 for any others.</summary>
    public ulong? FlagWhen { get; init; }

    /// <summary>Each pair of bits is an alarm: 01 active, 10 clear, the others unsupported. The value has a bit for each active one.</summary>
    public bool IsAlarmPairs { get; init; }

    /// <summary>Bit patterns that mean "no value".</summary>
    public ulong[] Sentinels { get; init; } = [];

    public double Min { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>For a state or a mode: the device's codes and our values for them. Any other code is no value.</summary>
    public (ulong Code, int Value)[] Codes { get; init; } = [];

    public int Bytes =>
        Type switch
        {
            RawType.U8 or RawType.S8 => 1,
            RawType.U16 or RawType.S16 => 2,
            RawType.U32 or RawType.S32 or RawType.F32 => 4,
            RawType.Text => TextBytes,
            _ => 8,
        };

    internal ulong AllBits => ulong.MaxValue >> (64 - 8 * Math.Clamp(Bytes, 1, 8));

    private bool IsSigned => Type is RawType.S8 or RawType.S16 or RawType.S32 or RawType.S64;

    /// <summary>UTF-8, ending at the first byte that is no printable character, as devices pad it with anything.</summary>
    public static string? DecodeText(ReadOnlySpan<byte> bytes) =>
        string.Concat(Encoding.UTF8.GetString(bytes).TakeWhile(c => !char.IsControl(c) && c != '\uFFFD')).Trim() is { Length: > 0 } text
            ? text
            : null;

    /// <returns>Null for a sentinel, an unknown code, or a value out of range.</returns>
    public double? Decode(ReadOnlySpan<byte> bytes, double factor = 1) =>
        DecodeUnchecked(bytes, factor) is { } value
        && value >= Min
        && value <= Max
        && (Type != RawType.F32 || Math.Abs(value) is 0 or > SmallestRealFloat)
            ? value
            : null;

    internal double? DecodeUnchecked(ReadOnlySpan<byte> bytes, double factor)
    {
        var bits = ReadBits(bytes);
        if (Sentinels.AsSpan().Contains(bits))
            return null;
        if (Mask != 0)
            bits = (bits & Mask) >> BitOperations.TrailingZeroCount(Mask);
        if (FlagWhen is { } pattern)
            return bits == pattern ? 1 : 0;
        if (IsAlarmPairs)
            return bits & ~(bits >> 1) & LowBitsOfPairs;
        if (Codes.Length > 0)
            return ValueOfCode(bits);
        var spare = 64 - 8 * Bytes;
        var value =
            Offset
            + Scale
                * factor
                * Type switch
                {
                    RawType.F32 => BitConverter.UInt32BitsToSingle((uint)bits),
                    RawType.F64 => BitConverter.UInt64BitsToDouble(bits),
                    _ => IsSigned ? (long)(bits << spare) >> spare : (double)bits,
                };
        value = Sign switch
        {
            SignRule.Reversed => 0 - value,
            SignRule.Magnitude => Math.Abs(value),
            _ => value,
        };
        return double.IsFinite(value) ? value : null;
    }

    /// <summary>A value beyond the type saturates and never wraps. Bits outside the mask are kept.</summary>
    public void Encode(double value, Span<byte> bytes)
    {
        var raw =
            (
                (
                    Sign switch
                    {
                        SignRule.Reversed => -value,
                        SignRule.Magnitude => Math.Abs(value),
                        _ => value,
                    }
                ) - Offset
            ) / Scale;
        var shift = Mask == 0 ? 0 : BitOperations.TrailingZeroCount(Mask);
        var most = (Mask == 0 ? AllBits : Mask) >> shift;
        var bits = Type switch
        {
            _ when Codes.Length > 0 => CodeOf((int)value),
            _ when FlagWhen is { } pattern => value == 0 ? 0 : pattern,
            _ when IsAlarmPairs => (ulong)value | ((~(ulong)value & LowBitsOfPairs) << 1),
            RawType.F32 => BitConverter.SingleToUInt32Bits((float)raw),
            RawType.F64 => BitConverter.DoubleToUInt64Bits(raw),
            _ => IsSigned
                ? (ulong)Math.Clamp((long)Math.Round(raw), ~(long)(most >> 1), (long)(most >> 1))
                : Math.Min((ulong)Math.Round(raw), most),
        };
        bits = Mask == 0 ? bits : (ReadBits(bytes) & ~Mask) | ((bits << shift) & Mask);
        for (int i = 0, count = Bytes; i < count; i++)
            bytes[Position(i, count)] = (byte)(bits >> (8 * i));
    }

    private ulong ReadBits(ReadOnlySpan<byte> bytes)
    {
        var bits = 0UL;
        for (int i = 0, count = Bytes; i < count; i++)
            bits |= (ulong)bytes[Position(i, count)] << (8 * i);
        return bits;
    }

    private int Position(int significance, int count) =>
        Order switch
        {
            ByteOrder.LittleEndian => significance,
            ByteOrder.LowWordFirst => significance ^ 1,
            _ => count - 1 - significance,
        };

    private double? ValueOfCode(ulong bits)
    {
        foreach (var (code, value) in Codes)
        {
            if (code == bits)
                return value;
        }

        return null;
    }

    private ulong CodeOf(int wanted)
    {
        foreach (var (code, value) in Codes)
        {
            if (value == wanted)
                return code;
        }

        return AllBits;
    }
}
