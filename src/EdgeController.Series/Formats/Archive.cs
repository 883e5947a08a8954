using System.Buffers.Binary;
using System.IO.Compression;
using EdgeController.Text;

namespace EdgeController.Series.Formats;

/// <summary>The one data file in a zip or gzip archive. It is unpacked as it is read, and only one level deep.</summary>
internal static class Archive
{
    /// <summary>A list of contents is held whole. This is room for some thousands of files.</summary>
    private const int MostBytesOfContents = 1 << 20;

    private const int MostNamesShown = 5;

    public static bool IsZip(ReadOnlySpan<byte> head) => head is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <returns>The source itself, if it is no archive or is a workbook.</returns>
    /// <exception cref="InputException">It holds several files, or unpacks past the limit.</exception>
    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public static TextSource Unpack(TextSource source)
    {
        var head = TextSource.HeadOf(source.OpenBytes!);
        var unpacked =
            IsGzip(head) ? UnpackGzip(source)
            : IsZip(head) ? UnpackZip(source)
            : null;
        if (unpacked is null)
            return source;
        head = TextSource.HeadOf(unpacked);
        return IsGzip(head) || Workbook.Begins(head)
            ? throw new InputException(source.Name, 0, "The archive holds another archive or a workbook", "Unpack it, and name that file")
            : TextSource.OfBytes(source.Name, unpacked, source.MostMegabytes);
    }

    /// <summary>Each file's name and unpacked size. The unpacker gives no more than the size that is listed.</summary>
    public static List<(string Name, long Bytes)> Contents(TextSource source)
    {
        void Watch(long readBytes)
        {
            if (readBytes > MostBytesOfContents)
                throw new InputException(source.Name, 0, "The archive holds thousands of files", "Unpack it, and name the data file");
        }

        using var stream = new WatchedStream(source.OpenBytes!(), Watch);
        using var zip = new ZipArchive(stream);
        List<(string Name, long Bytes)> contents = [.. zip.Entries.Select(entry => (entry.FullName, entry.Length))];
        RefusePastLimit(source, contents.Sum(entry => Math.Abs((double)entry.Bytes)));
        return contents;
    }

    private static bool IsGzip(ReadOnlySpan<byte> head) => head is [0x1F, 0x8B, ..];

    private static Func<Stream>? UnpackZip(TextSource source)
    {
        string[] names = [.. Contents(source).Select(entry => entry.Name).Where(IsUsersFile)];
        if (names.Contains("[Content_Types].xml", StringComparer.OrdinalIgnoreCase))
            return null;
        if (names.Contains("mimetype"))
            throw new InputException(source.Name, 0, "This is an OpenDocument file", "Save it as xlsx or CSV");
        if (names is not [var name])
        {
            throw new InputException(
                source.Name,
                0,
                $"The archive holds {names.Length} files ({string.Join(", ", names.Take(MostNamesShown).Select(UserText.Quote))})",
                "Unpack it, and name one of them"
            );
        }

        return () =>
        {
            var zip = new ZipArchive(source.OpenBytes!());
            return new WatchedStream(zip.GetEntry(name)!.Open(), readBytes => RefusePastLimit(source, readBytes), zip);
        };
    }

    /// <summary>Not a folder, and not what macOS adds to an archive.</summary>
    private static bool IsUsersFile(string name) =>
        !name.EndsWith('/') && !name.StartsWith("__MACOSX/", StringComparison.Ordinal) && Path.GetFileName(name) != ".DS_Store";

    private static Func<Stream> UnpackGzip(TextSource source)
    {
        // The last four bytes state the unpacked size, but only modulo 4 GB and of the last member. So it is also counted.
        using var stream = source.OpenBytes!();
        Span<byte> size = stackalloc byte[sizeof(uint)];
        stream.Position = Math.Max(0, stream.Length - size.Length);
        stream.ReadAtLeast(size, size.Length, throwOnEndOfStream: false);
        var statedBytes = BinaryPrimitives.ReadUInt32LittleEndian(size);
        RefusePastLimit(source, statedBytes);
        return () =>
        {
            // The unpacker ends a file that was cut short without a word. Its last bytes are then no size, and hardly ever one that fits.
            var bytesBefore = -1L;
            void Watch(long readBytes)
            {
                RefusePastLimit(source, readBytes);
                if (readBytes == bytesBefore && readBytes < statedBytes)
                    throw new InvalidDataException();
                bytesBefore = readBytes;
            }

            return new WatchedStream(new GZipStream(source.OpenBytes!(), CompressionMode.Decompress), Watch);
        };
    }

    private static void RefusePastLimit(TextSource source, double unpackedBytes)
    {
        if (unpackedBytes > (long)source.MostMegabytes << 20)
        {
            throw new InputException(
                source.Name,
                0,
                $"Unpacked, the file is larger than {source.MostMegabytes} MB",
                "Export a shorter span, or fewer columns; if it is small, check that it was copied whole"
            );
        }
    }
}
