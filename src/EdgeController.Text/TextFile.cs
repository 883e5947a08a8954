using System.Reflection;
using System.Text;

namespace EdgeController.Text;

/// <summary>A user's file as text, however it was saved.</summary>
/// <param name="Name">What messages call it.</param>
public sealed record TextFile(string Name, string Content)
{
    /// <summary>The code page that the file seems to be in, where that is not the Western one in which it was read.</summary>
    internal Encoding? LikelyCodePage { get; private init; }

    /// <exception cref="InputException">It is missing, unreadable, too large, or not text.</exception>
    public static TextFile Read(string path, int mostMegabytes)
    {
        using var stream = FileBytes.Open(path);
        return Decode(path, FileBytes.ReadAll(stream, path, mostMegabytes));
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

    internal static InputException NotText(string name) =>
        new(name, 0, "This is not a text file", "Save it as plain text; from a spreadsheet, as CSV");

    internal static TextFile Decode(string name, ReadOnlySpan<byte> bytes)
    {
        // Stored state is found by the names in these files, so a guess must not change their spelling. The guess is only reported.
        var unicode = Encodings.UnicodeOf(bytes);
        var likely = unicode ?? CodePageGuess.Of(bytes).Best;
        var text = (unicode ?? Encodings.Western).GetString(bytes).TrimStart('\uFEFF').TrimEnd('\x1A', '\0');
        if (text.Contains('\0'))
            throw NotText(name);
        return new TextFile(name, text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').Replace('\u00A0', ' '))
        {
            LikelyCodePage = unicode is null && likely.CodePage != Encodings.Western.CodePage ? likely : null,
        };
    }
}
