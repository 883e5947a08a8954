using System.Net;
using System.Net.Sockets;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Fieldbus.Links;

internal sealed class TcpLink(string host, int port, IClock clock, Socket? accepted = null) : SocketLink(clock, accepted)
{
    private Task<IPAddress[]>? _lookup;
    private int _attempts;

    protected override Socket Connect(TimeSpan deadline)
    {
        var address = IPAddress.TryParse(host, out var literal) ? literal : Resolve(deadline);
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { Blocking = false, NoDelay = true };
        var error = Dial(socket, address, deadline);
        if (error == SocketError.Success)
            return socket;
        socket.Dispose();
        _attempts++;
        throw new SocketException((int)error);
    }

    protected override string Describe(SocketError error) =>
        error switch
        {
            SocketError.ConnectionRefused => "the connection was refused; check the port, and that no other client holds the device",
            SocketError.TimedOut or SocketError.HostUnreachable or SocketError.NetworkUnreachable =>
                "the host does not answer; check its address, power and cable",
            SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData =>
                "the host name does not resolve; check it, or use the address",
            SocketError.ConnectionReset or SocketError.Shutdown => "the peer closed the connection",
            _ => $"the connection failed ({error})",
        };

    private SocketError Dial(Socket socket, IPAddress address, TimeSpan deadline)
    {
        try
        {
            socket.Connect(address, port);
            return SocketError.Success;
        }
        catch (SocketException e) when (e.SocketErrorCode is SocketError.WouldBlock or SocketError.InProgress)
        {
            var ready = Wait(socket, SelectMode.SelectWrite, deadline);
            var error = (SocketError)(int)socket.GetSocketOption(SocketOptionLevel.Socket, SocketOptionName.Error)!;
            return error == SocketError.Success && !ready ? SocketError.TimedOut : error;
        }
        catch (SocketException e)
        {
            return e.SocketErrorCode;
        }
    }

    // A slow look-up outlives the deadline and serves the next attempt. Failed attempts take turns through its addresses.
    private IPAddress Resolve(TimeSpan deadline)
    {
        var lookup = _lookup ??= Dns.GetHostAddressesAsync(host);
        if (Task.WaitAny([lookup], Clock.MillisecondsUntil(deadline)) < 0)
            throw new SocketException((int)SocketError.TryAgain);
        _lookup = null;
        if (!lookup.IsCompletedSuccessfully || lookup.Result.Length == 0)
            throw new SocketException((int)SocketError.HostNotFound);
        return lookup.Result.OrderBy(address => address.AddressFamily).ElementAt(_attempts % lookup.Result.Length);
    }
}
