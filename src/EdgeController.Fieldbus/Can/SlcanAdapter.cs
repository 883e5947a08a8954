using System.Text;
using EdgeController.Fieldbus.Links;

namespace EdgeController.Fieldbus.Can;

/// <summary>The host's side of SLCAN. It waits for no acknowledgement, because many adapters send none.</summary>
internal sealed class SlcanAdapter(int bitrate) : ICanAdapter
{
    private const uint ErrorPassiveFlag = 0x20;
    private const uint BusErrorFlag = 0x80;

    private readonly byte[] _closeSetOpen = Encoding.ASCII.GetBytes($"\rC\rS{Array.IndexOf(SlcanCodec.Bitrates, bitrate)}\rO\r");

    public LinkStatus Join(IByteLink link, TimeSpan deadline) => link.Write(_closeSetOpen, deadline);

    public LinkStatus Supervise(IByteLink link, CanBusState state, TimeSpan deadline) =>
        state == CanBusState.BusOff && Join(link, deadline) is not LinkStatus.Ok and var status ? status : link.Write("F\r"u8, deadline);

    public int Encode(in CanFrame frame, Span<byte> bytes) => SlcanCodec.Encode(frame, bytes);

    public bool TryDecode(ReceiveBuffer received, ref CanBusState state, out CanFrame frame)
    {
        Span<byte> storage = stackalloc byte[SlcanCodec.MaxLineBytes];
        while (SlcanCodec.TryTakeLine(received, storage, out var line))
        {
            if (SlcanCodec.TryDecode(line, out frame))
                return true;
            if (line is [(byte)'F', _, _] && SlcanCodec.TryHex(line[1..], out var flags))
                state = StateAfter(flags, state);
        }

        frame = default;
        return false;
    }

    // The protocol has no bus-off flag. Error-passive with fresh bus errors is its nearest sign, and a restart does no harm.
    private static CanBusState StateAfter(uint flags, CanBusState state) =>
        (flags & (ErrorPassiveFlag | BusErrorFlag)) switch
        {
            ErrorPassiveFlag | BusErrorFlag => CanBusState.BusOff,
            ErrorPassiveFlag => CanBusState.ErrorPassive,
            _ => state == CanBusState.Quiet ? state : CanBusState.Active,
        };
}
