using System.Reflection;
using System.Text;

namespace EdgeController.Text;

/// <summary>A user's file as text, however it was saved.</summary>
/// <param name="Name">What messages call it.</param>
public sealed record TextFile(string Name, string Content)
{
    /// <exception cref="InputException">It is missing, unreadable, too large, or not text.</exception>
    public static TextFile Read(string path, int mostMegabytes)
    {
        try
        {
            using var stream = File.OpenRead(path);
            using var bytes = new MemoryStream();
            var chunk = new byte[1 << 16];

            // Counted while reading, because pipes and devices have no length.
            for (int count; (count = stream.Read(chunk)) > 0;)
            {
                bytes.Write(chunk, 0, count);
                if (Math.Max(bytes.Length, stream.CanSeek ? stream.Length : 0) > (long)mostMegabytes << 20)
                {
                    throw new InputException(
                        path,
                        0,
                        $"The file is larger than {mostMegabytes} MB",
                        "Check that it is the right file, or shorten it"
                    );
                }
            }

            return Decode(path, bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause =
                Directory.Exists(path) ? "This is a folder, not a file"
                : File.Exists(path) ? "The file cannot be read"
                : "There is no such file";
            throw new InputException(path, 0, cause, "Check the path and its permissions");
        }
    }

    /// <summary>The files that an assembly embeds as <c>folder/NAME.yaml</c>, by name.</summary>
    public static IReadOnlyDictionary<string, TextFile> BuiltIn(Assembly assembly, string folder)
    {
        var files = new SortedDictionary<string, TextFile>(StringComparer.OrdinalIgnoreCase);
        foreach (var resource in assembly.GetManifestResourceNames().Where(name => name.StartsWith(folder + "/", StringComparison.Ordinal)))
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(resource)!);
            var name = Path.GetFileNameWithoutExtension(resource);
            files[name] = new TextFile(name, reader.ReadToEnd());
        }

        return files;
    }

    internal static Encoding EncodingOf(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, ..] => Encoding.BigEndianUnicode,
            _ when System.Text.Unicode.Utf8.IsValid(bytes) => Encoding.UTF8,

            // Keys and numbers are ASCII, so a wrong guess at the code page can only misspell a comment or a column's name.
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };

    internal static TextFile Decode(string name, ReadOnlySpan<byte> bytes)
    {
        var text = EncodingOf(bytes).GetString(bytes).TrimStart('\uFEFF').TrimEnd('\x1A', '\0');
        return text.Contains('\0')
            ? throw new InputException(name, 0, "This is not a text file", "Save it as plain text; from a spreadsheet, as CSV")
            : new TextFile(name, text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').Replace('\u00A0', ' '));
    }
}
