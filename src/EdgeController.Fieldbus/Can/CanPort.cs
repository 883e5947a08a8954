using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Fieldbus.Can;

public enum CanBusState
{
    Closed,
    Active,

    /// <summary>Open, but nothing has been heard for a while.</summary>
    Quiet,
    ErrorPassive,
    BusOff,
}

/// <summary>Our node on a CAN bus. It never blocks past a deadline, and keeps trying to come back by itself. One thread at a time.</summary>
public sealed class CanPort : IDisposable
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan QuietAfter = TimeSpan.FromSeconds(5);

    private readonly IByteLink _link;
    private readonly ICanAdapter _adapter;
    private readonly IClock _clock;
    private readonly TimeSpan _timeout;
    private readonly IReadOnlySet<CanFrame>? _onlyFrames;
    private readonly ReceiveBuffer _received = new();
    private TimeSpan _retryAt;
    private TimeSpan _quietAt;

    /// <param name="onlyFrames">When given, every other frame is refused here, whatever the layers above intend.</param>
    public CanPort(IByteLink link, Endpoint endpoint, IClock clock, IReadOnlySet<CanFrame>? onlyFrames = null)
        : this(link, AdapterFor(link, endpoint), clock, endpoint.Timeout, onlyFrames) { }

    internal CanPort(IByteLink link, ICanAdapter adapter, IClock clock, TimeSpan timeout, IReadOnlySet<CanFrame>? onlyFrames = null) =>
        (_link, _adapter, _clock, _timeout, _onlyFrames) = (link, adapter, clock, timeout, onlyFrames);

    public CanBusState State { get; private set; }

    /// <summary>The likely cause of the present state and its remedy; null on a healthy bus.</summary>
    public string? Problem =>
        State switch
        {
            CanBusState.Closed => _link.Problem ?? "the adapter does not respond",
            CanBusState.Quiet => "the bus is quiet; check the cable, the bit rate and that the device is on",
            CanBusState.ErrorPassive => "the bus has many errors; check the termination and the bit rate",
            CanBusState.BusOff => "the interface is bus-off and is being restarted; check the wiring and the bit rate",
            _ => null,
        };

    public bool TrySend(in CanFrame frame)
    {
        if (_onlyFrames?.Contains(frame) == false || !Maintain())
            return false;
        Span<byte> bytes = stackalloc byte[SlcanCodec.MaxLineBytes];
        return Check(_link.Write(bytes[.._adapter.Encode(frame, bytes)], _clock.Now + _timeout));
    }

    public bool TryReceive(TimeSpan deadline, out CanFrame frame)
    {
        frame = default;
        if (!Maintain())
        {
            _clock.SleepUntil(deadline);
            return false;
        }

        // Bounded by reads as well as time: a past deadline must still take what waits, and endless noise must not hold us.
        for (var reads = 0; !TryDecode(out frame); reads++)
        {
            var status = reads >= 8 && _clock.Now >= deadline ? LinkStatus.TimedOut : _received.Fill(_link, deadline);
            if (status == LinkStatus.TimedOut || !Check(status))
                return false;
        }

        _quietAt = _clock.Now + QuietAfter;
        if (State is CanBusState.Quiet or CanBusState.BusOff)
            State = CanBusState.Active;
        return true;
    }

    public void Dispose() => _link.Dispose();

    private static ICanAdapter AdapterFor(IByteLink link, Endpoint endpoint) =>
        endpoint.Protocol == WireProtocol.Slcan
            ? new SlcanAdapter(endpoint.CanBitrate)
            : new SocketCanAdapter(link is CanSocketLink ? () => CanInterface.TryRestart(endpoint.Address) : null);

    private bool TryDecode(out CanFrame frame)
    {
        var state = State;
        var found = _adapter.TryDecode(_received, ref state, out frame);
        State = state;
        return found;
    }

    private bool Maintain()
    {
        var now = _clock.Now;
        if (now < _retryAt)
            return _link.IsOpen;
        _retryAt = now + RetryInterval;
        if (_link.IsOpen && now >= _quietAt)
        {
            // A replugged adapter looks open and is dead, and some are bus-off without saying so.
            _link.Close();
            State = State == CanBusState.BusOff ? State : CanBusState.Quiet;
        }

        if (!_link.IsOpen)
        {
            _received.Clear();
            _quietAt = now + QuietAfter;
            if (!Check(_link.Open(now + _timeout)) || !Check(_adapter.Join(_link, now + _timeout)))
                return false;
            State = State == CanBusState.Closed ? CanBusState.Active : State;
        }

        return Check(_adapter.Supervise(_link, State, now + _timeout));
    }

    private bool Check(LinkStatus status)
    {
        if (status != LinkStatus.Ok)
        {
            _link.Close();
            State = CanBusState.Closed;
        }

        return status == LinkStatus.Ok;
    }
}
