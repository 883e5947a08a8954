using System.Runtime.InteropServices;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Fieldbus.Links;

/// <summary>The device's end of a Linux pseudo-terminal that other programs open as a serial port at <paramref name="path"/>.</summary>
internal sealed unsafe partial class PseudoTerminalLink(string path, IClock clock) : IByteLink
{
    private const nuint OpenPeerRequest = 0x5441; // TIOCGPTPEER
    private const nuint EndExclusiveUseRequest = 0x540D; // TIOCNXCL

    private int _master = -1;
    private int _slave = -1;
    private bool _linked;

    public bool IsOpen => _linked;

    public string? Problem { get; private set; }

    /// <summary>Nothing is there, or only the dead link of a process that was killed.</summary>
    public static bool IsVacant(string path) => !PathAccess.Leads(path);

    public LinkStatus Open(TimeSpan deadline)
    {
        if (IsOpen)
            return LinkStatus.Ok;
        var settings = stackalloc byte[256];
        if (
            (_master = OpenMaster(Descriptor.OpenFlags)) < 0
            || Unlock(_master) < 0
            || (_slave = Control(_master, OpenPeerRequest, Descriptor.OpenFlags)) < 0
            || GetSettings(_slave, settings) < 0
        )
        {
            return Fail("no pseudo-terminal is to be had");
        }

        MakeRaw(settings);
        if (SetSettings(_slave, 0, settings) < 0)
            return Fail("the pseudo-terminal refuses raw mode");
        try
        {
            if (new FileInfo(path).LinkTarget?.StartsWith("/proc/", StringComparison.Ordinal) == true && IsVacant(path))
                File.Delete(path);

            // A link through /proc dies with this process; one to /dev/pts would soon lead to somebody's terminal.
            File.CreateSymbolicLink(path, $"/proc/{Environment.ProcessId}/fd/{_slave}");
            _linked = true;
            return LinkStatus.Ok;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return Fail($"the port cannot be created ({e.Message})");
        }
    }

    public LinkStatus Write(ReadOnlySpan<byte> bytes, TimeSpan deadline) =>
        Descriptor.Write(_master, bytes, clock, deadline: TimeSpan.Zero) == LinkStatus.Ok ? LinkStatus.Ok : LinkStatus.TimedOut;

    public LinkStatus Read(Span<byte> buffer, TimeSpan deadline, out int count)
    {
        Descriptor.Read(_master, buffer, clock, deadline, out count);

        // A killed client leaves the terminal marked exclusive, which would lock out its successor.
        _ = Control(_slave, EndExclusiveUseRequest, 0);
        return count > 0 ? LinkStatus.Ok : LinkStatus.TimedOut;
    }

    public void Close()
    {
        if (_linked)
            File.Delete(path);
        foreach (var descriptor in (ReadOnlySpan<int>)[_slave, _master])
        {
            if (descriptor >= 0)
                _ = CloseDescriptor(descriptor);
        }

        (_master, _slave, _linked) = (-1, -1, false);
    }

    public void Dispose() => Close();

    private LinkStatus Fail(string problem)
    {
        Problem = problem;
        Close();
        return LinkStatus.Failed;
    }

    [LibraryImport("libc", EntryPoint = "posix_openpt")]
    private static partial int OpenMaster(int flags);

    [LibraryImport("libc", EntryPoint = "unlockpt")]
    private static partial int Unlock(int master);

    [LibraryImport("libc", EntryPoint = "ioctl")]
    private static partial int Control(int descriptor, nuint request, nint argument);

    [LibraryImport("libc", EntryPoint = "tcgetattr")]
    private static partial int GetSettings(int descriptor, byte* settings);

    [LibraryImport("libc", EntryPoint = "cfmakeraw")]
    private static partial void MakeRaw(byte* settings);

    [LibraryImport("libc", EntryPoint = "tcsetattr")]
    private static partial int SetSettings(int descriptor, int when, byte* settings);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int CloseDescriptor(int descriptor);
}
