using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace EdgeController.Fieldbus.Links;

/// <summary>The advisory lock that serial programs share. A terminal's own exclusive mode does not keep root out.</summary>
internal static partial class PortLock
{
    private const int OpenFlags = 0x100 | 0x800 | 0x80000; // O_RDONLY, O_NOCTTY, O_NONBLOCK, O_CLOEXEC
    private const int ExclusiveAtOnce = 2 | 4;

    /// <returns>Null where the port cannot be opened at all, which its real opening will then explain.</returns>
    /// <exception cref="UnauthorizedAccessException">Another program holds the lock.</exception>
    public static SafeFileHandle? Take(string path)
    {
        if (!OperatingSystem.IsLinux() || Open(path, OpenFlags) is not (>= 0 and var descriptor))
            return null;
        var handle = new SafeFileHandle(descriptor, ownsHandle: true);
        if (Lock(descriptor, ExclusiveAtOnce) == 0)
            return handle;
        handle.Dispose();
        throw new UnauthorizedAccessException();
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "flock")]
    private static partial int Lock(int descriptor, int operation);
}
