using System.Buffers;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Serving;

namespace EdgeController.Fieldbus.Modbus;

internal sealed class TcpServerSession(ModbusServer server) : IServerSession
{
    private readonly ReceiveBuffer _pending = new();
    private readonly byte[] _reply = new byte[Pdu.MaxBytes];

    public bool Serve(ReadOnlySpan<byte> received, IBufferWriter<byte> toSend)
    {
        while (!received.IsEmpty)
        {
            _pending.Take(ref received);
            for (int length; (length = TcpFrame.Measure(_pending.Bytes)) != TcpFrame.Incomplete; _pending.Discard(length))
            {
                if (length == TcpFrame.Invalid)
                    return false;
                var frame = _pending.Bytes[..length];
                var reply = _reply.AsSpan(0, server.Answer(TcpFrame.Unit(frame), frame[TcpFrame.HeaderBytes..], _reply));
                if (!reply.IsEmpty)
                {
                    toSend.Advance(
                        TcpFrame.Write(toSend.GetSpan(TcpFrame.MaxBytes), TcpFrame.Transaction(frame), TcpFrame.Unit(frame), reply)
                    );
                }
            }
        }

        return true;
    }
}
