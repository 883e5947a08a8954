using System.Buffers;
using System.Globalization;
using EdgeController.Fieldbus.Links;

namespace EdgeController.Fieldbus.Can;

/// <summary>The Lawicel text protocol: <c>t35124802</c> and a carriage return is frame 0x351 with two bytes.</summary>
internal static class SlcanCodec
{
    public const int MaxLineBytes = 32;
    public const byte Ok = (byte)'\r';
    public const byte Refusal = 7;

    /// <summary>In the order of the commands S0 to S8.</summary>
    public static readonly int[] Bitrates = [10_000, 20_000, 50_000, 100_000, 125_000, 250_000, 500_000, 800_000, 1_000_000];

    public static int Encode(in CanFrame frame, Span<byte> line)
    {
        line[0] = (byte)(frame.IsExtended ? 'T' : 't');
        frame.Id.TryFormat(line[1..], out var idDigits, frame.IsExtended ? "X8" : "X3", CultureInfo.InvariantCulture);
        line[1 + idDigits] = (byte)('0' + frame.Length);
        Convert.TryToHexString(frame.CopyData(stackalloc byte[CanFrame.MaxDataBytes]), line[(2 + idDigits)..], out var dataDigits);
        line[2 + idDigits + dataDigits] = Ok;
        return 3 + idDigits + dataDigits;
    }

    public static bool TryDecode(ReadOnlySpan<byte> line, out CanFrame frame)
    {
        frame = default;
        var isExtended = line.StartsWith((byte)'T');
        var idDigits = isExtended ? 8 : 3;
        if (line.Length < 2 + idDigits || !(isExtended || line[0] == 't') || !TryHex(line.Slice(1, idDigits), out var id))
            return false;
        var length = line[1 + idDigits] - '0';
        var digits = line[(2 + idDigits)..];

        // Four more digits are the adapter's optional timestamp.
        Span<byte> data = stackalloc byte[CanFrame.MaxDataBytes];
        if (
            id > (isExtended ? CanFrame.MaxExtendedId : CanFrame.MaxStandardId)
            || length is < 0 or > CanFrame.MaxDataBytes
            || digits.Length - 2 * length is not (0 or 4)
            || Convert.FromHexString(digits[..(2 * length)], data, out _, out _) != OperationStatus.Done
        )
        {
            return false;
        }

        frame = new CanFrame(id, isExtended, data[..length]);
        return true;
    }

    /// <summary>Moves the next complete line into <paramref name="storage"/>. One too long to be valid comes out empty.</summary>
    public static bool TryTakeLine(ReceiveBuffer received, Span<byte> storage, out ReadOnlySpan<byte> line)
    {
        line = default;
        var end = received.Bytes.IndexOfAny(Ok, Refusal, (byte)'\n');
        if (end < 0)
            return false;
        if (received.Bytes[..end].TryCopyTo(storage))
            line = storage[..end];
        received.Discard(end + 1);
        return true;
    }

    public static bool TryHex(ReadOnlySpan<byte> digits, out uint value) =>
        uint.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out value);
}
