using System.Security.Cryptography;
using System.Text;
using EdgeController.Text;

namespace EdgeController.Web;

/// <summary>The secret that every command needs. It has no ToString, so that it cannot slip into a log.</summary>
internal sealed class ApiToken(string secret)
{
    private const int LeastLength = 32;
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    public static ApiToken New()
    {
        if (!OperatingSystem.IsLinux())
            return new(RandomNumberGenerator.GetHexString(64, lowercase: true));

        // That class would load OpenSSL, which stays resident for good.
        using var kernel = File.OpenRead("/dev/urandom");
        var bytes = new byte[32];
        kernel.ReadExactly(bytes);
        return new(Convert.ToHexStringLower(bytes));
    }

    /// <summary>Makes the file at the first start, and takes back any right that others have gained to it.</summary>
    /// <exception cref="IOException">It cannot be made or read, or holds too little to be a secret.</exception>
    /// <exception cref="UnauthorizedAccessException">Likewise.</exception>
    public static ApiToken At(string path)
    {
        if (OperatingSystem.IsWindows())
            throw new IOException("A token file needs Unix permissions");
        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.Delete(path);
            using var file = new FileStream(
                path,
                new FileStreamOptions
                {
                    Mode = FileMode.CreateNew,
                    Access = FileAccess.Write,
                    UnixCreateMode = OwnerOnly,
                }
            );
            file.Write(Encoding.ASCII.GetBytes(New().Reveal() + "\n"));
            file.Flush(flushToDisk: true);
        }

        if ((File.GetUnixFileMode(path) & ~OwnerOnly) != 0)
            File.SetUnixFileMode(path, OwnerOnly);
        return ReadSecret(path) is { Length: >= LeastLength } text
            ? new(text)
            : throw new IOException($"{path} holds fewer than {LeastLength} characters");
    }

    /// <exception cref="IOException">It cannot be read.</exception>
    public static string ReadSecret(string path)
    {
        try
        {
            return TextFile.Read(path, mostMegabytes: 1).Content.Trim('\n');
        }
        catch (InputException e)
        {
            throw new IOException($"{path}: {e.Errors[0].Message}");
        }
    }

    public string Reveal() => secret;

    public bool IsIn(string authorization) =>
        authorization.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase)
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(authorization[7..].Trim()), Encoding.UTF8.GetBytes(secret));
}
