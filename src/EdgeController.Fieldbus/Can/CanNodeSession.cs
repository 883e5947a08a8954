using System.Buffers;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Serving;

namespace EdgeController.Fieldbus.Can;

/// <summary>A served device on a CAN bus.</summary>
public interface ICanNode
{
    void Receive(in CanFrame frame);

    bool TryTransmit(out CanFrame frame);
}

/// <summary>Shows a node to a host, as an SLCAN adapter or as the kernel would.</summary>
public static class CanNodeSession
{
    public static IServerSession For(Endpoint endpoint, ICanNode node) =>
        endpoint.Protocol == WireProtocol.Slcan ? new Slcan(node, endpoint.CanBitrate) : new SocketCan(node);

    private sealed class SocketCan(ICanNode node) : IServerSession
    {
        public bool Serve(ReadOnlySpan<byte> received, IBufferWriter<byte> toSend)
        {
            for (; received.Length >= SocketCanCodec.FrameBytes; received = received[SocketCanCodec.FrameBytes..])
            {
                if (SocketCanCodec.TryDecode(received, out var heard))
                    node.Receive(heard);
            }

            while (node.TryTransmit(out var frame))
                toSend.Advance(SocketCanCodec.Encode(frame, toSend.GetSpan(SocketCanCodec.FrameBytes)));
            return true;
        }
    }

    private sealed class Slcan(ICanNode node, int busBitrate) : IServerSession
    {
        private readonly ReceiveBuffer _pending = new();
        private bool _isOpen;
        private bool _bitrateFits = true;

        public bool Serve(ReadOnlySpan<byte> received, IBufferWriter<byte> toSend)
        {
            Span<byte> storage = stackalloc byte[SlcanCodec.MaxLineBytes];
            while (!received.IsEmpty)
            {
                _pending.Take(ref received);
                while (SlcanCodec.TryTakeLine(_pending, storage, out var line))
                    toSend.Write(Obey(line));
            }

            while (node.TryTransmit(out var frame))
            {
                if (_isOpen && _bitrateFits)
                    toSend.Advance(SlcanCodec.Encode(frame, toSend.GetSpan(SlcanCodec.MaxLineBytes)));
            }

            return true;
        }

        private ReadOnlySpan<byte> Obey(scoped ReadOnlySpan<byte> line)
        {
            switch (line)
            {
                case []:
                    return "\r"u8;
                case [(byte)'O' or (byte)'C']:
                    _isOpen = line[0] == 'O';
                    return "\r"u8;
                case [(byte)'S', >= (byte)'0' and <= (byte)'8'] when !_isOpen:
                    _bitrateFits = SlcanCodec.Bitrates[line[1] - '0'] == busBitrate;
                    return "\r"u8;
                case [(byte)'F'] when _isOpen:
                    return _bitrateFits ? "F00\r"u8 : "FA4\r"u8;
                case var _ when _isOpen && SlcanCodec.TryDecode(line, out var frame):
                    if (_bitrateFits)
                        node.Receive(frame);
                    return frame.IsExtended ? "Z\r"u8 : "z\r"u8;
                default:
                    return "\a"u8;
            }
        }
    }
}
