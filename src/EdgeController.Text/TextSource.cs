namespace EdgeController.Text;

/// <summary>A user's file that may be too large to hold, and is read from its start as often as needed.</summary>
public sealed record TextSource(string Name, Func<TextReader> Open)
{
    /// <summary>Enough of a file's start to show its encoding. A file that is no longer is held whole.</summary>
    internal const int HeadBytes = 1 << 18;

    private const int MostMegabytesOfPipe = 32;

    /// <summary>The file as it is stored, for formats that are not text. Null if there is only text.</summary>
    internal Func<Stream>? OpenBytes { get; private init; }

    /// <summary>Also of what it unpacks to.</summary>
    internal int MostMegabytes { get; private init; }

    public static TextSource Of(TextFile file) => new(file.Name, () => new StringReader(file.Content));

    /// <exception cref="InputException">It is missing, unreadable or too large.</exception>
    public static TextSource At(string path, int mostMegabytes)
    {
        using var stream = FileBytes.Open(path);
        var length = stream.CanSeek ? stream.Length : 0;
        if (length > (long)mostMegabytes << 20)
            throw new InputException(path, 0, $"The file is larger than {mostMegabytes} MB", "Export a shorter span, or fewer columns");
        if (length > HeadBytes)
            return OfBytes(path, () => FileBytes.Open(path), mostMegabytes);

        // A pipe has no length, and can be read only once.
        var held = FileBytes.ReadAll(stream, path, Math.Min(mostMegabytes, MostMegabytesOfPipe));
        return OfBytes(path, () => new MemoryStream(held.Array!, 0, held.Count, writable: false), mostMegabytes);
    }

    internal static TextSource OfBytes(string name, Func<Stream> open, int mostMegabytes) =>
        new(name, () => OpenText(name, open)) { OpenBytes = open, MostMegabytes = mostMegabytes };

    /// <summary>The first bytes, without a last character that may be cut in two.</summary>
    internal static byte[] HeadOf(Func<Stream> open)
    {
        using var stream = open();
        var head = new byte[HeadBytes];
        var count = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);

        // No encoding of ours has a byte below '0' inside a character.
        var end = count == HeadBytes ? head.AsSpan().LastIndexOfAnyInRange((byte)0, (byte)('0' - 1)) : -1;
        return head[..(end > 0 ? end : count)];
    }

    private static StreamReader OpenText(string name, Func<Stream> open)
    {
        var head = HeadOf(open);
        var encoding = Encodings.UnicodeOf(head) ?? CodePageGuess.Of(head).Best;
        return encoding.GetString(head).TrimEnd('\0').Contains('\0') ? throw TextFile.NotText(name) : new StreamReader(open(), encoding);
    }
}
