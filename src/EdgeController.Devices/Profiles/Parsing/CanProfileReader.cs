using EdgeController.Fieldbus.Can;
using EdgeController.Text.Yaml;

namespace EdgeController.Devices.Profiles.Parsing;

internal sealed class CanProfileReader(Section rules)
{
    private readonly bool _extendedIds = rules["extended_ids"].Flag() ?? false;
    private readonly ByteOrder _order =
        rules["byte_order"].Choice<Endianness>() == Endianness.Big ? ByteOrder.BigEndian : ByteOrder.LittleEndian;

    private enum Endianness
    {
        Little,
        Big,
    }

    public static CanProfile Read(string name, Section root, PointEntries points)
    {
        var rules = root["can"].Section();
        var reader = new CanProfileReader(rules);
        return new CanProfile(
            name,
            rules["bitrate"].WholeNumber(10_000, 1_000_000) ?? 500_000,
            [.. points.Read(reader.ReadPoint)],
            reader._extendedIds,
            [.. rules["keep_alive"].List().Select(reader.ReadKeepAlive)],
            rules["add_unit_to_ids"].Flag() ?? false,
            rules["polled"].Flag() ?? false
        );
    }

    private FramePoint ReadPoint(PointEntry entry)
    {
        var section = entry.Field.Section();
        var format = FormatReader.Read(entry.Name, section, _order);
        var firstByte = section.Required("byte", "0").WholeNumber(0, CanFrame.MaxDataBytes - 1) ?? 0;
        if (firstByte + format.Bytes > CanFrame.MaxDataBytes)
            section["byte"].Error("This value runs past the end of a frame", "Check its first byte and its type");
        if (entry.Group.Every is null)
        {
            entry.Field.Error(
                $"Group '{entry.Group.Name}' does not say how often the device sends",
                $"Add 'groups: {{{entry.Group.Name}: {{every: 1s}}}}'"
            );
        }

        return new FramePoint(entry.Name, format, entry.Group, ReadId(section), firstByte);
    }

    private KeepAlive ReadKeepAlive(Field field)
    {
        var section = field.Section();
        byte[] data = [.. section["data"].List().Select(item => (byte)(item.WholeNumber(0, byte.MaxValue) ?? 0))];
        if (data.Length > CanFrame.MaxDataBytes)
            section["data"].Error("A frame holds at most 8 bytes", "Shorten the list");
        var frame = new CanFrame(ReadId(section), _extendedIds, data.AsSpan(0, Math.Min(data.Length, CanFrame.MaxDataBytes)));
        return new KeepAlive(frame, section.Required("every", "1s").Duration("50ms", "1h") ?? TimeSpan.FromSeconds(1));
    }

    private uint ReadId(Section section) =>
        (uint)(
            section.Required("frame", "0x351").WholeNumber(0, (int)(_extendedIds ? CanFrame.MaxExtendedId : CanFrame.MaxStandardId)) ?? 0
        );
}
