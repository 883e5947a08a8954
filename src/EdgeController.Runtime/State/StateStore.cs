using System.Runtime.InteropServices;
using EdgeController.Control;
using EdgeController.Control.Equipment;
using EdgeController.Control.Supervision;
using EdgeController.Text;

namespace EdgeController.Runtime.State;

/// <summary>One site's files in a state folder: its memory, the lock of whoever commands it, and an operator's request for a reset.</summary>
public sealed partial class StateStore(string folder, string siteName)
{
    private const string Suffix = ".state.json";
    private const string SystemFolder = "/var/lib/edgectl";

    // Escaping keeps any name a single, distinct file name.
    private readonly string _stem = Path.Combine(folder, Uri.EscapeDataString(siteName));

    /// <summary>The service's folder under systemd or where that is installed; otherwise the user's own.</summary>
    public static string UsualFolder =>
        Environment.GetEnvironmentVariable("STATE_DIRECTORY")
        ?? (
            Directory.Exists(SystemFolder)
                ? SystemFolder
                : Path.Combine(
                    Environment.GetEnvironmentVariable("XDG_STATE_HOME")
                        ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".local", "state"),
                    "edgectl"
                )
        );

    public string FilePath => _stem + Suffix;

    public string RecordingsFolder => _stem + ".recordings";

    /// <summary>Where the state and a recording are written before they take their names.</summary>
    public IReadOnlyList<string> DraftPaths => [FilePath + ".new", _stem + ".draft"];

    internal string RecordPath => _stem + ".record.json";

    internal string OrdersPath => _stem + ".orders.json";

    internal string HistoryPath => _stem + ".history.db";

    internal string TokenPath => _stem + ".token";

    /// <summary>Where the running service says what it listens on.</summary>
    internal string AddressPath => _stem + ".address";

    private string ResetPath => _stem + ".reset";

    public static IReadOnlyList<string> SitesIn(string folder) =>
        Directory.Exists(folder)
            ?
            [
                .. Directory
                    .GetFiles(folder, "*" + Suffix)
                    .Select(path => Uri.UnescapeDataString(Path.GetFileName(path)[..^Suffix.Length]))
                    .Order(),
            ]
            : [];

    /// <summary>Claims the site until disposed, or until the process dies.</summary>
    /// <returns>Null when another process has it.</returns>
    /// <exception cref="IOException">The folder cannot be used.</exception>
    /// <exception cref="UnauthorizedAccessException">The folder cannot be used.</exception>
    public IDisposable? TryOwn()
    {
        const int WouldBlock = 11;
        Directory.CreateDirectory(folder);
        try
        {
            return new FileStream(_stem + ".lock", FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
        }
        catch (IOException e) when (e.HResult == WouldBlock)
        {
            return null;
        }
    }

    /// <returns>Null when the file is damaged or unreadable.</returns>
    /// <exception cref="InputException">A newer program wrote it.</exception>
    public ControlMemory? Peek() => StateFile.Read(FilePath);

    /// <summary>For the owner. A damaged file is moved out of harm's way, and the worst that it might have held is assumed.</summary>
    public ControlMemory Load(SiteSpec site, out string? setAsidePath)
    {
        setAsidePath = null;
        if (Peek() is { } memory)
            return memory;
        setAsidePath = SetAside(FilePath);
        Save(Worst(site));
        return Worst(site);
    }

    public static ControlMemory Worst(SiteSpec site) =>
        ControlMemory.Blank with
        {
            Latched = site.Io.HasEmergencyStop ? Faults.EmergencyStop : Faults.None,
            BurstUsed = site.Battery?.Burst?.Time ?? default,
        };

    public void Save(ControlMemory memory) => Replace(FilePath, file => file.Write(StateFile.Format(memory)));

    public void RequestReset() => File.WriteAllBytes(ResetPath, []);

    public bool IsResetRequested => File.Exists(ResetPath);

    public void ClearResetRequest() => File.Delete(ResetPath);

    /// <returns>Its new name.</returns>
    internal static string SetAside(string damagedPath)
    {
        var free = Enumerable.Range(1, int.MaxValue).Select(count => $"{damagedPath}.damaged-{count}").First(path => !Path.Exists(path));
        File.Move(damagedPath, free);
        return free;
    }

    /// <summary>Written aside, flushed and renamed, so a power cut leaves the old file or the new one.</summary>
    internal void Replace(string path, Action<Stream> write)
    {
        var draft = DraftPaths[0];
        File.Delete(draft);
        using (var file = new FileStream(draft, FileMode.CreateNew))
        {
            write(file);
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, path, overwrite: true);
        if (OperatingSystem.IsLinux() && OpenFolder(folder, 0) is >= 0 and var descriptor)
            _ = (Flush(descriptor), Close(descriptor));
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int OpenFolder(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fsync")]
    private static partial int Flush(int descriptor);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int Close(int descriptor);
}
