using System.IO.Ports;
using EdgeController.Fieldbus.Timing;
using Microsoft.Win32.SafeHandles;

namespace EdgeController.Fieldbus.Links;

/// <summary>A serial port, always opened by its path, so that a replugged adapter is found again.
/// On Linux <see cref="SerialPort"/> only sets it up: its own reading wakes a thread every millisecond.</summary>
internal sealed class SerialLink(Endpoint endpoint, IClock clock) : IByteLink
{
    private readonly byte[] _transfer = new byte[1024];
    private SerialPort? _port;
    private SafeFileHandle? _file;

    public bool IsOpen => _port is not null;

    public string? Problem { get; private set; }

    public LinkStatus Open(TimeSpan deadline)
    {
        if (_port is not null)
            return LinkStatus.Ok;
        try
        {
            _file = Descriptor.OpenLocked(endpoint.Address);
            _port = new SerialPort(
                endpoint.Address,
                endpoint.Baud,
                endpoint.Parity,
                8,
                endpoint.StopBits == 2 ? StopBits.Two : StopBits.One
            );
            _port.Open();
            return LinkStatus.Ok;
        }
        catch (Exception e) when (IsPortFault(e))
        {
            return Fail(e);
        }
    }

    public LinkStatus Write(ReadOnlySpan<byte> bytes, TimeSpan deadline)
    {
        if (_port is null)
            return LinkStatus.Failed;
        if (_file is not null)
            return Checked(Descriptor.Write((int)_file.DangerousGetHandle(), bytes, clock, deadline));
        try
        {
            for (int count; !bytes.IsEmpty; bytes = bytes[count..])
            {
                count = Math.Min(bytes.Length, _transfer.Length);
                bytes[..count].CopyTo(_transfer);
                _port.WriteTimeout = Math.Max(1, clock.MillisecondsUntil(deadline));
                _port.Write(_transfer, 0, count);
            }

            return LinkStatus.Ok;
        }
        catch (Exception e) when (e is TimeoutException || IsPortFault(e))
        {
            return e is TimeoutException ? LinkStatus.TimedOut : Fail(e);
        }
    }

    public LinkStatus Read(Span<byte> buffer, TimeSpan deadline, out int count)
    {
        count = 0;
        if (_port is null)
            return LinkStatus.Failed;
        if (_file is not null)
            return Checked(Descriptor.Read((int)_file.DangerousGetHandle(), buffer, clock, deadline, out count));
        try
        {
            // SerialPort's own timed read throws on every silence and can swallow bytes that arrive as it gives up.
            while (_port.BytesToRead == 0)
            {
                if (clock.Now >= deadline)
                    return LinkStatus.TimedOut;
                clock.SleepUntil(Times.Min(deadline, clock.Now + TimeSpan.FromMilliseconds(1)));
            }

            _port.ReadTimeout = (int)endpoint.Timeout.TotalMilliseconds;
            count = _port.Read(_transfer, 0, Math.Min(buffer.Length, _transfer.Length));
            _transfer.AsSpan(0, count).CopyTo(buffer);
            return LinkStatus.Ok;
        }
        catch (Exception e) when (e is TimeoutException || IsPortFault(e))
        {
            return e is TimeoutException ? LinkStatus.TimedOut : Fail(e);
        }
    }

    public void Close()
    {
        try
        {
            _port?.Dispose();
        }
        catch (Exception e) when (IsPortFault(e))
        {
            // An unplugged port cannot be flushed; its handle is released all the same.
        }

        _file?.Dispose();
        (_port, _file) = (null, null);
    }

    public void Dispose() => Close();

    private static bool IsPortFault(Exception e) =>
        e is IOException or UnauthorizedAccessException or InvalidOperationException or ArgumentException;

    private LinkStatus Checked(LinkStatus status) => status == LinkStatus.Failed ? Fail(new IOException("it hung up")) : status;

    private LinkStatus Fail(Exception e)
    {
        Problem = !File.Exists(endpoint.Address)
            ? "there is no such port; check the adapter and the path"
            : e switch
            {
                UnauthorizedAccessException when !PathAccess.MayReadAndWrite(endpoint.Address) =>
                    "this user has no permission for the port; join the dialout group",
                UnauthorizedAccessException => "the port is in use; stop the other program, which may be the edgectl service",
                ArgumentException => "the port refuses these settings; check baud, parity and stop",
                _ => $"the port failed ({e.Message})",
            };
        Close();
        return LinkStatus.Failed;
    }
}
