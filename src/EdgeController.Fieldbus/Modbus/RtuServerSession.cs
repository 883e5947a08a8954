using System.Buffers;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Serving;

namespace EdgeController.Fieldbus.Modbus;

/// <summary>Finds requests by length and CRC at any offset, so noise and half frames cost nothing but themselves.</summary>
internal sealed class RtuServerSession(ModbusServer server) : IServerSession
{
    private readonly ReceiveBuffer _pending = new();
    private readonly byte[] _reply = new byte[Pdu.MaxBytes];

    public bool Serve(ReadOnlySpan<byte> received, IBufferWriter<byte> toSend)
    {
        while (!received.IsEmpty)
        {
            _pending.Take(ref received);
            while (TryFindRequest(out var start, out var pduBytes))
            {
                var unit = _pending.Bytes[start];
                var reply = _reply.AsSpan(0, server.Answer(unit, _pending.Bytes.Slice(start + 1, pduBytes), _reply));
                if (!reply.IsEmpty)
                    toSend.Advance(RtuFrame.Write(toSend.GetSpan(RtuFrame.MaxBytes), unit, reply));
                _pending.Discard(start + pduBytes + RtuFrame.Overhead);
            }
        }

        return true;
    }

    private bool TryFindRequest(out int start, out int pduBytes)
    {
        for (start = 0; start + RtuFrame.Overhead < _pending.Bytes.Length; start++)
        {
            var rest = _pending.Bytes[start..];
            pduBytes = rest[1] switch
            {
                >= 1 and <= 6 => Pdu.HeadBytes,
                Pdu.WriteCoils or Pdu.WriteRegisters => rest.Length > 1 + Pdu.HeadBytes ? Pdu.HeadBytes + 1 + rest[1 + Pdu.HeadBytes] : 0,

                // An unknown function has no known length; it earns its exception only as a frame that stands alone.
                < Pdu.ExceptionFlag when start == 0 => rest.Length - RtuFrame.Overhead,
                _ => 0,
            };
            if (RtuFrame.StartsIntact(rest, pduBytes))
                return true;
        }

        pduBytes = 0;
        return false;
    }
}
