using System.Buffers;
using EdgeController.Devices.Polling;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Serving;
using EdgeController.Fieldbus.Timing;
using EdgeController.Simulation.Faults;

namespace EdgeController.Simulation.VirtualTime;

/// <summary>A wire in memory. The bytes are the real protocol's, and take as long as they would at the endpoint's speed.</summary>
internal sealed class VirtualLink(Endpoint endpoint, Func<IServerSession> connect, IClock clock) : IByteLink
{
    private readonly ArrayBufferWriter<byte> _incoming = new(1024);
    private readonly TimeSpan _replyDelay =
        endpoint.Protocol == WireProtocol.ModbusRtu ? BusLoad.ReplyDelay : TimeSpan.FromMilliseconds(endpoint.IsCan ? 0 : 1);
    private IServerSession? _session;
    private TimeSpan _arrivesAt;
    private int _taken;

    public bool IsOpen => _session is not null;

    public string? Problem => "the peer closed the connection";

    public LinkStatus Open(TimeSpan deadline)
    {
        _session ??= connect();
        return LinkStatus.Ok;
    }

    public LinkStatus Write(ReadOnlySpan<byte> bytes, TimeSpan deadline)
    {
        if (_session?.Serve(bytes, _incoming) != true)
        {
            Close();
            return LinkStatus.Failed;
        }

        _arrivesAt = clock.Now + _replyDelay + endpoint.WireTime(bytes.Length + _incoming.WrittenCount - _taken);
        return LinkStatus.Ok;
    }

    public LinkStatus Read(Span<byte> buffer, TimeSpan deadline, out int count)
    {
        count = 0;
        if (_session is null)
            return LinkStatus.Failed;
        if (_incoming.WrittenCount == 0 && _session is FaultyWire { NextDueAt: { } dueAt } && dueAt <= deadline)
            clock.SleepUntil(dueAt);
        if (_incoming.WrittenCount == 0 && !_session.Serve([], _incoming))
        {
            Close();
            return LinkStatus.Failed;
        }

        if (_incoming.WrittenCount == 0 || _arrivesAt > Times.Max(deadline, clock.Now))
        {
            clock.SleepUntil(deadline);
            return LinkStatus.TimedOut;
        }

        clock.SleepUntil(_arrivesAt);
        count = Math.Min(buffer.Length, _incoming.WrittenCount - _taken);
        _incoming.WrittenSpan.Slice(_taken, count).CopyTo(buffer);
        _taken += count;
        if (_taken == _incoming.WrittenCount)
            Flush();
        return LinkStatus.Ok;
    }

    public void Close()
    {
        _session = null;
        Flush();
    }

    public void Dispose() => Close();

    private void Flush()
    {
        _incoming.ResetWrittenCount();
        _taken = 0;
    }
}
