using System.Globalization;
using System.Text.RegularExpressions;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Polling;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Can;
using EdgeController.Fieldbus.Links;
using EdgeController.Text;

namespace EdgeController.Devices.Inspection;

/// <summary>Reads what can-utils prints: <c>(time) can0 351#4802</c>, or <c>can0 351 [2] 48 02</c>.</summary>
public static partial class CandumpLog
{
    public const int MostMegabytes = 64;

    /// <param name="findings">Gets a warning for the first line that is no frame.</param>
    /// <exception cref="InputException">No line is a frame.</exception>
    public static IReadOnlyList<CanFrame> Read(TextFile file, Findings findings) =>
        [.. ReadWithInterfaces(file, findings).Select(entry => entry.Frame)];

    /// <summary>Each frame with the name of the interface that heard it, which is empty where the log has none.</summary>
    internal static List<(string Interface, CanFrame Frame)> ReadWithInterfaces(TextFile file, Findings findings)
    {
        var frames = new List<(string Interface, CanFrame Frame)>();
        var interfaces = new HashSet<string>();
        var number = 0;
        var skipped = 0;
        var firstSkipped = 0;
        foreach (var line in file.Content.AsSpan().EnumerateLines())
        {
            number++;
            if (Parse(line.ToString()) is { } frame)
                frames.Add((InterfaceIn(line, interfaces), frame));
            else if (line.Trim() is [not '#', ..] && skipped++ == 0)
                firstSkipped = number;
        }

        if (frames.Count == 0)
        {
            throw new InputException(
                file.Name,
                firstSkipped,
                "The file holds no CAN frames",
                "Record it with 'candump -l can0', or save what 'candump can0' prints"
            );
        }

        if (skipped > 0)
        {
            findings.Warn(
                new(
                    file.Name,
                    firstSkipped,
                    $"This line is no classic data frame ({skipped} in all were passed over)",
                    "Check that it holds nothing that you need"
                )
            );
        }

        return frames;
    }

    /// <summary>The last value of each point, however old.</summary>
    public static DeviceSample Decode(IEnumerable<CanFrame> frames, CanBusProfile profile, byte unit)
    {
        var endpoint = new Endpoint(WireProtocol.SocketCan, Carrier.CanInterface, "log");
        var channel = new DeviceChannel(new DeviceSpec(profile.Name, DeviceRole.Sensor, profile, endpoint, unit), TimeSpan.FromSeconds(1));
        var driver = CanWorker.DriverFor(channel, TimeSpan.FromSeconds(1), isFinishedLog: true);
        foreach (var frame in frames)
            driver.Receive(frame, TimeSpan.Zero);
        driver.Publish();
        return DeviceSample.Of(channel, TimeSpan.Zero, driver.Problem);
    }

    /// <summary>
    /// The first word that begins with a letter, after any time in brackets.
    /// Each name is kept once, since a log has many lines.
    /// </summary>
    private static string InterfaceIn(ReadOnlySpan<char> line, HashSet<string> known)
    {
        line = line.TrimStart();
        line = line.StartsWith('(') ? line[(line.IndexOf(')') + 1)..].TrimStart() : line;
        var end = line.IndexOfAny(' ', '\t');
        var isName = end > 0 && char.IsLetter(line[0]) && Frame().IsMatch(line[end..]);
        var name = isName ? line[..end] : "";
        var names = known.GetAlternateLookup<ReadOnlySpan<char>>();
        names.Add(name);
        names.TryGetValue(name, out var kept);
        return kept!;
    }

    private static CanFrame? Parse(string line)
    {
        if (line.Length > 200 || Frame().Match(line) is not { Success: true } match)
            return null;
        var (id, isExtended) = (
            uint.Parse(match.Groups["id"].ValueSpan, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture),
            match.Groups["id"].Length > 3
        );
        var bytes = match.Groups["byte"].Captures;
        var length = match.Groups["length"].Success ? match.Groups["length"].Value[0] - '0' : bytes.Count;
        return id > (isExtended ? CanFrame.MaxExtendedId : CanFrame.MaxStandardId) || length != bytes.Count
            ? null
            : new CanFrame(id, isExtended, Convert.FromHexString(string.Concat(bytes.Select(capture => capture.Value))));
    }

    [GeneratedRegex(
        """
            (^|\s) (?<id>[0-9A-F]{3}|[0-9A-F]{8})
            ( \# (?<byte>[0-9A-F]{2}){0,8} (\s+[RT])? | \s+ \[0?(?<length>[0-8])\] (\s+ (?<byte>[0-9A-F]{2})){0,8} (\s+'.*')? ) \s*$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Frame();
}
