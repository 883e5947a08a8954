namespace EdgeController.Text;

/// <summary>Opens a user's file, and says plainly why it cannot.</summary>
internal static class FileBytes
{
    private const int ChunkBytes = 1 << 16;

    /// <exception cref="InputException">It is missing or unreadable.</exception>
    public static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, ChunkBytes);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unreadable(path);
        }
    }

    /// <exception cref="InputException">It is unreadable or too large.</exception>
    public static ArraySegment<byte> ReadAll(Stream stream, string path, int mostMegabytes)
    {
        using var bytes = new MemoryStream();
        var chunk = new byte[ChunkBytes];
        try
        {
            // Counted while reading, because pipes and devices have no length.
            for (int count; (count = stream.Read(chunk)) > 0;)
            {
                if (Math.Max(bytes.Length + count, stream.CanSeek ? stream.Length : 0) > (long)mostMegabytes << 20)
                {
                    throw new InputException(
                        path,
                        0,
                        $"The file is larger than {mostMegabytes} MB",
                        "Check that it is the right file, or shorten it"
                    );
                }

                bytes.Write(chunk, 0, count);
            }
        }
        catch (IOException)
        {
            throw Unreadable(path);
        }

        return new(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    private static InputException Unreadable(string path)
    {
        var cause =
            Directory.Exists(path) ? "This is a folder, not a file"
            : File.Exists(path) ? "The file cannot be read"
            : "There is no such file";
        return new InputException(path, 0, cause, "Check the path and its permissions");
    }
}
