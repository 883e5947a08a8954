using EdgeController.Fieldbus.Links;

namespace EdgeController.Fieldbus.Can;

/// <param name="restartInterface">Takes the interface out of bus-off; null where there is no real interface.</param>
internal sealed class SocketCanAdapter(Action? restartInterface) : ICanAdapter
{
    // An interface that went bus-off before we opened it sends no error frame. The kernel refuses to restart a healthy one.
    public LinkStatus Join(IByteLink link, TimeSpan deadline)
    {
        restartInterface?.Invoke();
        return LinkStatus.Ok;
    }

    public LinkStatus Supervise(IByteLink link, CanBusState state, TimeSpan deadline) =>
        state == CanBusState.BusOff ? Join(link, deadline) : LinkStatus.Ok;

    public int Encode(in CanFrame frame, Span<byte> bytes) => SocketCanCodec.Encode(frame, bytes);

    public bool TryDecode(ReceiveBuffer received, ref CanBusState state, out CanFrame frame)
    {
        frame = default;
        var found = false;
        for (; !found && received.Bytes.Length >= SocketCanCodec.FrameBytes; received.Discard(SocketCanCodec.FrameBytes))
        {
            found = SocketCanCodec.TryDecode(received.Bytes, out frame);
            state = SocketCanCodec.StateIn(received.Bytes) ?? state;
        }

        return found;
    }
}
