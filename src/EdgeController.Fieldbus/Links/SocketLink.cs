using System.Net.Sockets;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Fieldbus.Links;

/// <summary>A non-blocking socket that waits in <c>poll</c>, which keeps deadlines and allocates nothing.</summary>
internal abstract class SocketLink(IClock clock, Socket? connected = null) : IByteLink
{
    private Socket? _socket = connected;

    public bool IsOpen => _socket is not null;

    public string? Problem { get; private set; }

    protected IClock Clock => clock;

    public LinkStatus Open(TimeSpan deadline)
    {
        try
        {
            _socket ??= Connect(deadline);
            return LinkStatus.Ok;
        }
        catch (SocketException e)
        {
            return Fail(e.SocketErrorCode);
        }
    }

    public virtual LinkStatus Write(ReadOnlySpan<byte> bytes, TimeSpan deadline)
    {
        while (_socket is not null && !bytes.IsEmpty)
        {
            bytes = bytes[_socket.Send(bytes, SocketFlags.None, out var error)..];
            if (error is not (SocketError.Success or SocketError.WouldBlock))
                return Fail(error);
            if (!bytes.IsEmpty && (clock.Now >= deadline || !Wait(_socket, SelectMode.SelectWrite, deadline)))
                return LinkStatus.TimedOut;
        }

        return IsOpen ? LinkStatus.Ok : LinkStatus.Failed;
    }

    public LinkStatus Read(Span<byte> buffer, TimeSpan deadline, out int count)
    {
        count = 0;
        if (_socket is null)
            return LinkStatus.Failed;
        var ready = Wait(_socket, SelectMode.SelectRead, deadline);

        // Also when nothing is ready: a pending error ends the wait without making the socket readable.
        count = _socket.Receive(buffer, SocketFlags.None, out var error);
        if (error == SocketError.WouldBlock || (!ready && error == SocketError.TimedOut))
            return LinkStatus.TimedOut;
        return count > 0 ? LinkStatus.Ok : Fail(error == SocketError.Success ? SocketError.ConnectionReset : error);
    }

    public void Close()
    {
        _socket?.Dispose();
        _socket = null;
    }

    public void Dispose() => Close();

    /// <summary>Returns a non-blocking socket or throws a <see cref="SocketException"/>.</summary>
    protected abstract Socket Connect(TimeSpan deadline);

    protected abstract string Describe(SocketError error);

    protected bool Wait(Socket socket, SelectMode mode, TimeSpan deadline) => socket.Poll(clock.MillisecondsUntil(deadline) * 1000, mode);

    private LinkStatus Fail(SocketError error)
    {
        Problem = Describe(error);
        Close();
        return LinkStatus.Failed;
    }
}
