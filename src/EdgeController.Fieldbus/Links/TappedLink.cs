using System.Text;
using EdgeController.Fieldbus.Can;

namespace EdgeController.Fieldbus.Links;

/// <summary>Lends a link to one user after another, and can show the bytes that pass. Disposing it leaves the link open.</summary>
/// <param name="trace">Gets a line for each transfer: <c>&gt;</c> sent, <c>&lt;</c> received.</param>
public sealed class TappedLink(IByteLink link, WireProtocol protocol, Action<string>? trace = null) : IByteLink
{
    public bool IsOpen => link.IsOpen;

    public string? Problem => link.Problem;

    public LinkStatus Open(TimeSpan deadline) => link.Open(deadline);

    public LinkStatus Write(ReadOnlySpan<byte> bytes, TimeSpan deadline)
    {
        trace?.Invoke($"> {Show(bytes)}");
        return link.Write(bytes, deadline);
    }

    public LinkStatus Read(Span<byte> buffer, TimeSpan deadline, out int count)
    {
        var status = link.Read(buffer, deadline, out count);
        if (count > 0)
            trace?.Invoke($"< {Show(buffer[..count])}");
        return status;
    }

    public void Close() => link.Close();

    public void Dispose() { }

    private string Show(ReadOnlySpan<byte> bytes) =>
        protocol switch
        {
            WireProtocol.Slcan => Encoding.ASCII.GetString(bytes).Replace('\r', ' ').Trim(),
            WireProtocol.SocketCan when bytes.Length == SocketCanCodec.FrameBytes && SocketCanCodec.TryDecode(bytes, out var frame) =>
                frame.ToString(),
            _ => BitConverter.ToString(bytes.ToArray()).Replace('-', ' '),
        };
}
