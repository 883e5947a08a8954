using System.Runtime.InteropServices;

namespace EdgeController.Fieldbus.Can;

/// <summary>The kernel's <c>can_frame</c>, with the constants of <c>linux/can/error.h</c>.</summary>
internal static class SocketCanCodec
{
    public const int FrameBytes = 16;
    public const uint StateErrorClasses = ControllerClass | BusOffClass | RestartedClass;

    private const uint ExtendedFlag = 0x8000_0000;
    private const uint RemoteFlag = 0x4000_0000;
    private const uint ErrorFlag = 0x2000_0000;
    private const uint ControllerClass = 0x004;
    private const uint BusOffClass = 0x040;
    private const uint RestartedClass = 0x100;
    private const byte ControllerPassive = 0x30;
    private const byte ControllerWarningOrActive = 0x4C;

    public static int Encode(in CanFrame frame, Span<byte> bytes)
    {
        bytes[..FrameBytes].Clear();
        MemoryMarshal.Write(bytes, frame.Id | (frame.IsExtended ? ExtendedFlag : 0));
        bytes[4] = (byte)frame.CopyData(bytes[8..]).Length;
        return FrameBytes;
    }

    public static bool TryDecode(ReadOnlySpan<byte> bytes, out CanFrame frame)
    {
        var word = MemoryMarshal.Read<uint>(bytes);
        var isExtended = (word & ExtendedFlag) != 0;
        var isData = (word & (RemoteFlag | ErrorFlag)) == 0 && bytes[4] <= CanFrame.MaxDataBytes;
        frame = isData
            ? new CanFrame(word & (isExtended ? CanFrame.MaxExtendedId : CanFrame.MaxStandardId), isExtended, bytes.Slice(8, bytes[4]))
            : default;
        return isData;
    }

    /// <summary>The bus state that an error frame reports, if any.</summary>
    public static CanBusState? StateIn(ReadOnlySpan<byte> bytes)
    {
        var word = MemoryMarshal.Read<uint>(bytes);
        var controller = (word & ControllerClass) != 0 ? bytes[9] : 0;
        return (word & ErrorFlag) == 0 ? null
            : (word & BusOffClass) != 0 ? CanBusState.BusOff
            : (controller & ControllerPassive) != 0 ? CanBusState.ErrorPassive
            : (word & RestartedClass) != 0 || (controller & ControllerWarningOrActive) != 0 ? CanBusState.Active
            : null;
    }
}
