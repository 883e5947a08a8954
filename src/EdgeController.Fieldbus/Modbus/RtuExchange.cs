using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Fieldbus.Modbus;

/// <summary>Finds the reply by its expected length and CRC, never by gaps, which adapters and TCP do not preserve.</summary>
internal sealed class RtuExchange(IByteLink link, Endpoint endpoint, IClock clock) : IModbusExchange
{
    private readonly byte[] _frame = new byte[RtuFrame.MaxBytes];
    private readonly ReceiveBuffer _received = new();
    private readonly TimeSpan[] _lateReplyPossibleUntil = new TimeSpan[256];
    private readonly TimeSpan _frameGap = Times.Max(endpoint.WireTime(3.5), TimeSpan.FromMicroseconds(1750));
    private TimeSpan _lastHeardAt;

    // RTU has no transaction id, so a late reply would fit the next request. Only the late unit's own next request can
    // be mistaken, so only that waits out a further timeout; its neighbours just wait for silence.
    public TimeSpan ReadyAt(byte unit) => _lateReplyPossibleUntil[unit];

    public void AwaitTurn(byte unit, TimeSpan notBefore)
    {
        notBefore = Times.Max(notBefore, ReadyAt(unit));
        var giveUpAt = Times.Max(notBefore, clock.Now) + endpoint.Timeout;
        var silence = _frameGap;
        _received.Clear();
        while (_received.Fill(link, Times.Max(notBefore, _lastHeardAt + silence)) == LinkStatus.Ok && clock.Now < giveUpAt)
        {
            _lastHeardAt = clock.Now;
            silence = _frameGap + TimeSpan.FromMilliseconds(20); // USB adapters deliver in bursts up to 16 ms apart.
        }

        _received.Clear();
    }

    public ModbusFailure Exchange(byte unit, ReadOnlySpan<byte> request, TimeSpan deadline, out ReadOnlySpan<byte> reply)
    {
        reply = default;
        var sent = _frame.AsSpan(0, RtuFrame.Write(_frame, unit, request));
        deadline += endpoint.WireTime(sent.Length + Pdu.ReplyBytes(request) + RtuFrame.Overhead);
        var status = link.Write(sent, deadline);
        if (status != LinkStatus.Ok)
            link.Close();
        var failure = status switch
        {
            LinkStatus.Ok => Receive(sent, deadline, out reply),
            LinkStatus.TimedOut => ModbusFailure.NoReply,
            _ => ModbusFailure.LinkDown,
        };
        _lastHeardAt = clock.Now;
        if (failure != ModbusFailure.None)
            _lateReplyPossibleUntil[unit] = Times.Max(deadline, clock.Now) + endpoint.Timeout;
        return failure;
    }

    private ModbusFailure Receive(ReadOnlySpan<byte> sent, TimeSpan deadline, out ReadOnlySpan<byte> reply)
    {
        reply = default;
        var awaitingEcho = endpoint.Echo;
        LinkStatus status;
        do
        {
            status = _received.Fill(link, deadline);
            if (awaitingEcho && _received.Bytes.IndexOf(sent) is >= 0 and var echoAt)
            {
                _received.Discard(echoAt + sent.Length);
                awaitingEcho = false;
            }

            if (awaitingEcho)
                continue;

            // The reply to a single write repeats the request, so only other functions can reveal an echo.
            if (sent[1] is not (Pdu.WriteCoil or Pdu.WriteRegister) && _received.Bytes.StartsWith(sent))
                return ModbusFailure.UnexpectedEcho;
            if (TryFindReply(sent, out reply))
                return ModbusFailure.None;
        } while (status == LinkStatus.Ok && clock.Now < deadline);

        if (status == LinkStatus.Failed)
            return ModbusFailure.LinkDown;
        if (_received.Bytes.IsEmpty)
            return ModbusFailure.NoReply;
        return awaitingEcho ? ModbusFailure.MissingEcho : ModbusFailure.Garbled;
    }

    private bool TryFindReply(ReadOnlySpan<byte> sent, out ReadOnlySpan<byte> reply)
    {
        var request = sent[1..^2];
        for (var rest = _received.Bytes; rest.Length >= Pdu.ExceptionBytes + RtuFrame.Overhead; rest = rest[1..])
        {
            var pduBytes = rest[1] == request[0] ? Pdu.ReplyBytes(request) : Pdu.ExceptionBytes;
            if (rest[0] == sent[0] && RtuFrame.StartsIntact(rest, pduBytes) && Pdu.Answers(rest.Slice(1, pduBytes), request))
            {
                reply = rest.Slice(1, pduBytes);
                return true;
            }
        }

        reply = default;
        return false;
    }
}
