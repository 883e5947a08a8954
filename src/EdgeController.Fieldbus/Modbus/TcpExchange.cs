using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Fieldbus.Modbus;

internal sealed class TcpExchange(IByteLink link, IClock clock) : IModbusExchange
{
    private readonly byte[] _frame = new byte[TcpFrame.MaxBytes];
    private readonly ReceiveBuffer _received = new();
    private ushort _transaction;

    public TimeSpan ReadyAt(byte unit) => TimeSpan.Zero;

    public void AwaitTurn(byte unit, TimeSpan notBefore) => clock.SleepUntil(notBefore);

    public ModbusFailure Exchange(byte unit, ReadOnlySpan<byte> request, TimeSpan deadline, out ReadOnlySpan<byte> reply)
    {
        reply = default;
        var status = link.Write(_frame.AsSpan(0, TcpFrame.Write(_frame, ++_transaction, unit, request)), deadline);
        if (status != LinkStatus.Ok)
            return Abandon(status == LinkStatus.Failed ? ModbusFailure.LinkDown : ModbusFailure.NoReply);

        var failure = ModbusFailure.NoReply;
        do
        {
            status = _received.Fill(link, deadline);
            for (int length; (length = TcpFrame.Measure(_received.Bytes)) != TcpFrame.Incomplete;)
            {
                if (length == TcpFrame.Invalid)
                    return Abandon(ModbusFailure.Garbled);
                _received.Bytes[..length].CopyTo(_frame);
                _received.Discard(length);
                if (TcpFrame.Transaction(_frame) != _transaction)
                    continue; // The late reply to an earlier request.
                reply = _frame.AsSpan(TcpFrame.HeaderBytes..length);
                if (TcpFrame.Unit(_frame) == unit && Pdu.Answers(reply, request))
                    return ModbusFailure.None;
                failure = ModbusFailure.Garbled;
            }
        } while (status == LinkStatus.Ok && clock.Now < deadline);

        if (status == LinkStatus.Failed)
            return Abandon(ModbusFailure.LinkDown);
        return _received.Bytes.IsEmpty ? failure : Abandon(ModbusFailure.Garbled);
    }

    // Modbus TCP has no frame marker: after half a frame, only a new connection is sure to be in step.
    private ModbusFailure Abandon(ModbusFailure failure)
    {
        link.Close();
        _received.Clear();
        return failure;
    }
}
