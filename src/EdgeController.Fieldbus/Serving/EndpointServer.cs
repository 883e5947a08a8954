using System.Buffers;
using System.Net;
using System.Net.Sockets;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Fieldbus.Serving;

/// <summary>Serves sessions on a real endpoint, a thread for each connection. A serial path that is vacant becomes a pseudo-terminal.</summary>
public sealed class EndpointServer : IDisposable
{
    private const int MostConnections = 16;
    private static readonly TimeSpan IdleTick = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(1);

    private readonly MonotonicClock _clock = new();
    private readonly Func<IServerSession> _newSession;
    private readonly Lock _gate;
    private readonly Thread _thread;
    private volatile bool _stopping;

    /// <param name="endpoint">TCP port 0 takes a free port.</param>
    /// <param name="gate">Held around every call to a session.</param>
    /// <exception cref="IOException">The endpoint cannot be served.</exception>
    public EndpointServer(Endpoint endpoint, Func<IServerSession> newSession, Lock gate)
    {
        (_newSession, _gate, Endpoint) = (newSession, gate, endpoint);
        if (endpoint.Carrier == Carrier.Tcp)
        {
            var listener = Listen(endpoint);
            Endpoint = endpoint with { Port = ((IPEndPoint)listener.LocalEndPoint!).Port };
            _thread = Start(() => Accept(listener));
        }
        else
        {
            var link = OpenPort(endpoint);
            _thread = Start(() => KeepServing(link));
        }
    }

    public Endpoint Endpoint { get; }

    public void Dispose()
    {
        _stopping = true;
        _thread.Join();
    }

    private static Socket Listen(Endpoint endpoint)
    {
        Socket? listener = null;
        try
        {
            var address = IPAddress.TryParse(endpoint.Address, out var literal)
                ? literal
                : Dns.GetHostAddresses(endpoint.Address).MinBy(found => found.AddressFamily)
                    ?? throw new SocketException((int)SocketError.HostNotFound);
            listener = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            listener.Bind(new IPEndPoint(address, endpoint.Port));
            listener.Listen();
            listener.Blocking = false;
            return listener;
        }
        catch (SocketException e)
        {
            listener?.Dispose();
            throw new IOException($"Cannot listen on {endpoint}: {e.Message}. Use a free port on an address of this host.", e);
        }
    }

    private IByteLink OpenPort(Endpoint endpoint)
    {
        var link =
            endpoint.Carrier == Carrier.Serial && OperatingSystem.IsLinux() && PseudoTerminalLink.IsVacant(endpoint.Address)
                ? new PseudoTerminalLink(endpoint.Address, _clock)
                : ByteLinks.To(endpoint, _clock);
        return link.Open(_clock.Now + SendTimeout) == LinkStatus.Ok
            ? link
            : throw new IOException($"Cannot serve {endpoint}: {link.Problem}.");
    }

    private Thread Start(Action work)
    {
        var thread = new Thread(() => work()) { IsBackground = true, Name = $"serve {Endpoint.Place}" };
        thread.Start();
        return thread;
    }

    private void Accept(Socket listener)
    {
        var connections = new List<Thread>();
        while (!_stopping)
        {
            if (!listener.Poll(IdleTick, SelectMode.SelectRead) || TryAccept(listener) is not { } socket)
                continue;
            connections.RemoveAll(thread => !thread.IsAlive);
            if (connections.Count == MostConnections)
                socket.Dispose();
            else
                connections.Add(Start(() => ServeConnection(socket)));
        }

        listener.Dispose();
        connections.ForEach(thread => thread.Join());
    }

    private static Socket? TryAccept(Socket listener)
    {
        try
        {
            var socket = listener.Accept();
            (socket.Blocking, socket.NoDelay) = (false, true);
            return socket;
        }
        catch (SocketException)
        {
            return null; // The client gave up first.
        }
    }

    private void ServeConnection(Socket socket)
    {
        using var link = new TcpLink(Endpoint.Address, Endpoint.Port, _clock, socket);
        Pump(link);
    }

    private void KeepServing(IByteLink link)
    {
        using (link)
        {
            for (; !_stopping; _clock.SleepUntil(_clock.Now + IdleTick))
            {
                if (link.Open(_clock.Now + SendTimeout) == LinkStatus.Ok)
                    Pump(link);
            }
        }
    }

    private void Pump(IByteLink link)
    {
        var session = _newSession();
        var received = new byte[512];
        var toSend = new ArrayBufferWriter<byte>();
        while (!_stopping && link.Read(received, _clock.Now + IdleTick, out var count) != LinkStatus.Failed)
        {
            toSend.ResetWrittenCount();
            lock (_gate)
            {
                if (!session.Serve(received.AsSpan(0, count), toSend))
                    return;
            }

            if (toSend.WrittenCount > 0 && link.Write(toSend.WrittenSpan, _clock.Now + SendTimeout) != LinkStatus.Ok)
                return;
        }
    }
}
