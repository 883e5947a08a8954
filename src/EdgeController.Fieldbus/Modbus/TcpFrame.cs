namespace EdgeController.Fieldbus.Modbus;

/// <summary>Transaction id, protocol 0, length, unit, PDU.</summary>
internal static class TcpFrame
{
    public const int HeaderBytes = 7;
    public const int MaxBytes = HeaderBytes + Pdu.MaxBytes;
    public const int Incomplete = 0;
    public const int Invalid = -1;

    public static int Write(Span<byte> frame, ushort transaction, byte unit, ReadOnlySpan<byte> pdu)
    {
        Pdu.SetWord(frame, 0, transaction);
        Pdu.SetWord(frame, 2, 0);
        Pdu.SetWord(frame, 4, 1 + pdu.Length);
        frame[6] = unit;
        pdu.CopyTo(frame[HeaderBytes..]);
        return HeaderBytes + pdu.Length;
    }

    /// <summary>The length of the frame that <paramref name="bytes"/> begin with, or <see cref="Incomplete"/> or <see cref="Invalid"/>.</summary>
    public static int Measure(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < HeaderBytes)
            return Incomplete;
        var length = HeaderBytes - 1 + Pdu.Word(bytes, 4);
        if (Pdu.Word(bytes, 2) != 0 || length is <= HeaderBytes or > MaxBytes)
            return Invalid;
        return bytes.Length < length ? Incomplete : length;
    }

    public static ushort Transaction(ReadOnlySpan<byte> frame) => Pdu.Word(frame, 0);

    public static byte Unit(ReadOnlySpan<byte> frame) => frame[6];
}
