using System.Runtime.InteropServices;
using EdgeController.Fieldbus.Timing;
using Microsoft.Win32.SafeHandles;

namespace EdgeController.Fieldbus.Links;

/// <summary>A Linux terminal's non-blocking file descriptor. It waits in <c>poll</c>, which keeps deadlines and allocates nothing.</summary>
internal static partial class Descriptor
{
    public const int OpenFlags = 0x2 | 0x100 | 0x800 | 0x80000; // O_RDWR, O_NOCTTY, O_NONBLOCK, O_CLOEXEC

    private const short Readable = 1,
        Writable = 4;
    private const int Interrupted = 4,
        TryAgain = 11;
    private const int ExclusiveAtOnce = 2 | 4;

    /// <summary>Opens a port with the advisory lock that serial programs share. A terminal's own exclusive mode does not keep root out.</summary>
    /// <returns>Null where it cannot be opened at all, which <c>SerialPort</c> will then explain.</returns>
    /// <exception cref="UnauthorizedAccessException">Another program holds the lock.</exception>
    public static SafeFileHandle? OpenLocked(string path)
    {
        if (!OperatingSystem.IsLinux() || Open(path, OpenFlags) is not (>= 0 and var descriptor))
            return null;
        var handle = new SafeFileHandle(descriptor, ownsHandle: true);
        if (Lock(descriptor, ExclusiveAtOnce) == 0)
            return handle;
        handle.Dispose();
        throw new UnauthorizedAccessException();
    }

    public static LinkStatus Read(int descriptor, Span<byte> buffer, IClock clock, TimeSpan deadline, out int count)
    {
        count = 0;
        while (Await(descriptor, Readable, clock, deadline))
        {
            // A port that is ready and gives nothing has been unplugged.
            var read = (int)ReadBytes(descriptor, buffer, (nuint)buffer.Length);
            if (read >= 0 || HasFailed)
                return (count = Math.Max(0, read)) > 0 ? LinkStatus.Ok : LinkStatus.Failed;
            if (clock.Now >= deadline)
                break;
        }

        return LinkStatus.TimedOut;
    }

    public static LinkStatus Write(int descriptor, ReadOnlySpan<byte> bytes, IClock clock, TimeSpan deadline)
    {
        do
        {
            var written = (int)WriteBytes(descriptor, bytes, (nuint)bytes.Length);
            if (written < 0 && HasFailed)
                return LinkStatus.Failed;
            bytes = bytes[Math.Max(0, written)..];
        } while (!bytes.IsEmpty && clock.Now < deadline && Await(descriptor, Writable, clock, deadline));

        return bytes.IsEmpty ? LinkStatus.Ok : LinkStatus.TimedOut;
    }

    private static bool HasFailed => Marshal.GetLastPInvokeError() is not (Interrupted or TryAgain);

    private static bool Await(int descriptor, short wanted, IClock clock, TimeSpan deadline)
    {
        var request = new PollRequest(descriptor, wanted, 0);
        int ready;

        // A signal ends the wait early.
        do ready = Poll(ref request, 1, clock.MillisecondsUntil(deadline));
        while (ready < 0 && clock.Now < deadline);
        return ready > 0;
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "flock")]
    private static partial int Lock(int descriptor, int operation);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PollRequest request, nuint count, int timeoutMs);

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    private static partial nint ReadBytes(int descriptor, Span<byte> buffer, nuint count);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint WriteBytes(int descriptor, ReadOnlySpan<byte> bytes, nuint count);

    private record struct PollRequest(int Descriptor, short Wanted, short Returned);
}
