namespace EdgeController.Text;

/// <summary>A user's file that may be too large to hold, and is read from its start as often as needed.</summary>
public sealed record TextSource(string Name, Func<TextReader> Open)
{
    private const int SniffedBytes = 1 << 16;
    private const int MostMegabytesHeld = 32;

    public static TextSource Of(TextFile file) => new(file.Name, () => new StringReader(file.Content));

    /// <exception cref="InputException">It is missing, unreadable, too large, or not text.</exception>
    public static TextSource At(string path, int mostMegabytes)
    {
        // A pipe has no length and can be read only once. It is held, as are small files.
        if (!File.Exists(path) || new FileInfo(path).Length <= SniffedBytes)
            return Of(TextFile.Read(path, MostMegabytesHeld));
        if (new FileInfo(path).Length > (long)mostMegabytes << 20)
            throw new InputException(path, 0, $"The file is larger than {mostMegabytes} MB", "Export a shorter span, or fewer columns");
        try
        {
            using var stream = File.OpenRead(path);
            var head = new byte[SniffedBytes];
            stream.ReadExactly(head);

            // The last character may be cut in two.
            var encoding = TextFile.EncodingOf(head.AsSpan(0, Math.Max(4, head.AsSpan().LastIndexOfAnyInRange((byte)0, (byte)127))));
            return new(path, () => new StreamReader(path, encoding, detectEncodingFromByteOrderMarks: true));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, 0, "The file cannot be read", "Check the path and its permissions");
        }
    }
}
