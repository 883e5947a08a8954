using System.IO.Compression;
using System.Text;
using System.Text.Json;
using EdgeController.Control;
using EdgeController.Runtime.State;
using EdgeController.Text;

namespace EdgeController.Runtime.Recording;

/// <summary>Cycles as the service saw and decided them, with the site file that it ran on. On disk it is JSON in gzip.</summary>
/// <param name="FirstCycle">Zero if it reaches back to the service's start.</param>
/// <param name="Memory">As near to the first frame as is known.</param>
public sealed record RecordingFile(
    string Cause,
    TextFile SiteFile,
    TimeSpan Period,
    long FirstCycle,
    ControlMemory Memory,
    IReadOnlyList<double[]> Frames
)
{
    private const int FormatVersion = 2;
    private const int MostMegabytes = 64;

    /// <exception cref="InputException">It cannot be read, or is no recording.</exception>
    public static RecordingFile Read(string path)
    {
        try
        {
            using var document = JsonDocument.Parse(Unpack(path));
            var root = document.RootElement;
            string Text(string key) => root.GetProperty(key).GetString() ?? throw new FormatException();
            var version = root.GetProperty("version").GetInt32();
            var padding = new double[version == 1 ? Frame.AddedInVersion2 : 0];
            if (version > FormatVersion)
                throw new InputException(path, 0, "A newer release wrote this recording", "Upgrade EdgeController");
            return new RecordingFile(
                Text("cause"),
                new TextFile(Text("site_path"), Text("site")),
                root.GetProperty("period_ms").GetDouble() is >= 10 and <= 10_000 and var periodMs
                    ? TimeSpan.FromMilliseconds(periodMs)
                    : throw new FormatException(),
                root.GetProperty("first_cycle").GetInt64(),
                StateFile.Parse(new TextFile(path, root.GetProperty("state").GetRawText())) ?? throw new FormatException(),
                [
                    .. root.GetProperty("frames")
                        .EnumerateArray()
                        .Select(frame => frame.EnumerateArray().Select(number => number.GetDouble()).Concat(padding).ToArray()),
                ]
            );
        }
        catch (Exception e)
            when (e is JsonException or InvalidDataException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw new InputException(
                path,
                0,
                "This is no recording, or it is damaged",
                "Give a .json.gz file from the state folder, as the service wrote it"
            );
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, 0, "The recording cannot be read", "Check its path, and that you may read it");
        }
    }

    internal void Write(string path)
    {
        using var packed = new GZipStream(File.Create(path), CompressionLevel.Fastest);
        using var json = new Utf8JsonWriter(packed);
        json.WriteStartObject();
        json.WriteNumber("version", FormatVersion);
        json.WriteString("cause", Cause);
        json.WriteString("site_path", SiteFile.Name);
        json.WriteString("site", SiteFile.Content);
        json.WriteNumber("period_ms", Period.TotalMilliseconds);
        json.WriteNumber("first_cycle", FirstCycle);
        json.WritePropertyName("state");
        json.WriteRawValue(Encoding.UTF8.GetString(StateFile.Format(Memory)));
        json.WriteStartArray("frames");
        foreach (var frame in Frames)
        {
            json.WriteStartArray();
            foreach (var number in frame)
                json.WriteNumberValue(double.IsNaN(number) ? 0 : Math.Clamp(number, double.MinValue, double.MaxValue));
            json.WriteEndArray();
            json.Flush();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static byte[] Unpack(string path)
    {
        using var packed = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        using var plain = new MemoryStream();
        for (var buffer = new byte[1 << 16]; packed.Read(buffer) is > 0 and var count;)
        {
            plain.Write(buffer, 0, count);
            if (plain.Length > MostMegabytes << 20)
            {
                throw new InputException(
                    path,
                    0,
                    $"Unpacked, it is larger than {MostMegabytes} MB, which no recording is",
                    "Give a file that the service wrote"
                );
            }
        }

        return plain.ToArray();
    }
}
