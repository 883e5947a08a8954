using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using EdgeController.Fieldbus.Can;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Fieldbus.Links;

/// <summary>A raw SocketCAN socket. Its bytes are the kernel's frames, error frames included.</summary>
internal sealed partial class CanSocketLink(string interfaceName, IClock clock) : SocketLink(clock)
{
    private const int RawLevel = 101;
    private const int ErrorFilterOption = 2;

    public override LinkStatus Write(ReadOnlySpan<byte> bytes, TimeSpan deadline)
    {
        var status = LinkStatus.Ok;
        for (; status == LinkStatus.Ok && !bytes.IsEmpty; bytes = bytes[SocketCanCodec.FrameBytes..])
            status = base.Write(bytes[..SocketCanCodec.FrameBytes], deadline);
        return status;
    }

    protected override Socket Connect(TimeSpan deadline)
    {
        if (!OperatingSystem.IsLinux())
            throw new SocketException((int)SocketError.AddressFamilyNotSupported);
        var index = InterfaceIndex(interfaceName);
        if (index == 0)
            throw new SocketException((int)SocketError.AddressNotAvailable);
        var socket = new Socket(AddressFamily.ControllerAreaNetwork, SocketType.Raw, ProtocolType.Raw) { Blocking = false };
        try
        {
            socket.SetRawSocketOption(RawLevel, ErrorFilterOption, BitConverter.GetBytes(SocketCanCodec.StateErrorClasses));
            socket.Bind(new CanAddress(index));
            return socket;
        }
        catch (SocketException)
        {
            socket.Dispose();
            throw;
        }
    }

    protected override string Describe(SocketError error) =>
        error switch
        {
            SocketError.AddressNotAvailable => "there is no such interface; list them with 'ip link show type can'",
            SocketError.AddressFamilyNotSupported or SocketError.ProtocolNotSupported =>
                "this kernel has no SocketCAN; load can-raw, or use an SLCAN adapter",
            SocketError.NetworkDown => $"the interface is down; 'edgectl doctor' shows how to bring {interfaceName} up",
            SocketError.NoBufferSpaceAvailable => "no node acknowledges our frames; check the cable, termination and bit rate",
            _ => $"the CAN socket failed ({error})",
        };

    [LibraryImport("libc", EntryPoint = "if_nametoindex", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int InterfaceIndex(string name);

    /// <summary>The kernel's <c>sockaddr_can</c>.</summary>
    private sealed class CanAddress(int interfaceIndex) : EndPoint
    {
        public override AddressFamily AddressFamily => AddressFamily.ControllerAreaNetwork;

        public override EndPoint Create(SocketAddress socketAddress) => this;

        public override SocketAddress Serialize()
        {
            var address = new SocketAddress(AddressFamily, 24);
            BitConverter.TryWriteBytes(address.Buffer.Span[4..], interfaceIndex);
            return address;
        }
    }
}
