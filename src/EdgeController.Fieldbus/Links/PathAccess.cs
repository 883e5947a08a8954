using System.Runtime.InteropServices;

namespace EdgeController.Fieldbus.Links;

/// <summary>What the kernel says of a path, through any symbolic links.</summary>
internal static partial class PathAccess
{
    private const int Exists = 0;
    private const int Read = 4;
    private const int ReadAndWrite = 6;

    public static bool Leads(string path) => Access(path, Exists) == 0;

    public static bool MayRead(string path) => OperatingSystem.IsWindows() || Access(path, Read) == 0;

    public static bool MayReadAndWrite(string path) => OperatingSystem.IsWindows() || Access(path, ReadAndWrite) == 0;

    [LibraryImport("libc", EntryPoint = "access", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Access(string path, int mode);
}
