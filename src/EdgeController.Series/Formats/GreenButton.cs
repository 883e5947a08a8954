using System.Globalization;
using EdgeController.Text;

namespace EdgeController.Series.Formats;

/// <summary>
/// North America's meter data file (ESPI), an Atom feed. Blocks of readings link up to a meter reading, and that links to a reading type,
/// which has the unit, a power of ten and the direction. Each meter reading becomes a table with the columns start, value and unit.
/// </summary>
internal static class GreenButton
{
    private const int MostDescriptions = 1000;

    // The standard's codes.
    private const string WattHours = "72";
    private const string Watts = "38";
    private const string Forward = "1";
    private const string Net = "4";
    private const string Reverse = "19";
    private const string Deltas = "4";

    public static bool Begins(ReadOnlySpan<char> head) =>
        head.StartsWith("<?xml") || (head is ['<', ..] && (head.Contains("xmlns", StringComparison.Ordinal) || head.StartsWith("<!")));

    public static DataFile Open(TextSource source)
    {
        // Descriptions may follow their readings, so the file is read twice.
        var entries = new List<FeedEntry>();
        var hasReadings = false;
        foreach (var item in GreenButtonFeed.Items(source))
        {
            hasReadings |= item is FeedReading;
            if (item is FeedEntry { Kind: FeedEntry.MeterReading or FeedEntry.ReadingType } entry)
                entries.Add(entry);
            if (entries.Count > MostDescriptions)
                throw new InputException(source.Name, 0, $"The file describes more than {MostDescriptions} series", "Export one meter");
        }

        if (!hasReadings)
        {
            throw new InputException(
                source.Name,
                0,
                "This XML file holds no Green Button readings",
                "Export the data as CSV, xlsx or JSON"
            );
        }

        var types = entries.FindAll(entry => entry.Kind == FeedEntry.ReadingType);
        var channels = ChannelsOf(entries, types);
        var areAmounts = types is not [] && types.TrueForAll(type => type["accumulationBehaviour"] == Deltas);
        return new(source.Name, () => Rows(source, channels)) { Kind = areAmounts ? ValueKind.Interval : null };
    }

    private static List<Channel> ChannelsOf(List<FeedEntry> entries, List<FeedEntry> types)
    {
        var channels = new List<Channel>();
        var meters = entries.FindAll(entry => entry.Kind == FeedEntry.MeterReading);
        foreach (var (i, meter) in (meters is [] ? types : meters).DefaultIfEmpty().Index())
        {
            // Without links, the types stand in the order of their meter readings.
            var type = types.Find(type => meter!.Related.Contains(type.Self))
                ?? (
                    types.Count == 1 ? types[0]
                    : meters is [] || meters.Count == types.Count ? types.ElementAtOrDefault(i)
                    : null
                );
            var word = DirectionOf(type);
            var namesakes = channels.Count(other => DirectionOf(other.Type) == word);
            channels.Add(new Channel(namesakes == 0 ? word : $"{word} {namesakes + 1}", meter, type));
        }

        return channels;
    }

    private static string DirectionOf(FeedEntry? type) =>
        (type?["uom"], type?["flowDirection"]) switch
        {
            (not (null or WattHours or Watts), _) => "other",
            (_, Forward) => "import",
            (_, Reverse) => "export",
            (_, Net) => "net",
            _ => "readings",
        };

    private static IEnumerable<Row> Rows(TextSource source, List<Channel> channels)
    {
        Channel? current = null;
        FeedEntry? block = null;
        bool[] areNumbers = [true, true];
        foreach (var reading in GreenButtonFeed.Items(source).OfType<FeedReading>())
        {
            if (!ReferenceEquals(block, reading.Block))
            {
                block = reading.Block;
                var channel = ChannelOf(block, channels);
                if (!ReferenceEquals(channel, current))
                    yield return new HeldRow(reading.Line, ["start time", "value", "unit", "cost"], channel.Name);
                current = channel;
            }

            yield return new HeldRow(
                reading.Line,
                [reading.Start, current!.Scaled(reading.Value), current.Unit, reading.Cost],
                current.Name,
                areNumbers
            );
        }
    }

    /// <summary>The meter reading that the block links to; without links, the last one before it.</summary>
    private static Channel ChannelOf(FeedEntry block, List<Channel> channels) =>
        channels.Find(channel => channel.Meter is { } meter && (meter.Related.Contains(block.Up) || meter.Related.Contains(block.Self)))
        ?? channels.Find(channel =>
            channel.Meter is { Self: not "" } meter && block.Self.StartsWith($"{meter.Self}/", StringComparison.Ordinal)
        )
        ?? channels.FindLast(channel => channel.Meter?.Number < block.Number)
        ?? channels[0];

    private sealed record Channel(string Name, FeedEntry? Meter, FeedEntry? Type)
    {
        public string Unit { get; } =
            Type?["uom"] switch
            {
                null => "",
                WattHours => "Wh",
                Watts => "W",
                var code => $"unit {code}",
            };

        public string Scaled(string value) =>
            value == "" ? "null"
            : int.TryParse(Type?["powerOfTenMultiplier"], CultureInfo.InvariantCulture, out var power) && power != 0 ? $"{value}e{power}"
            : value;
    }
}
