using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Devices.Profiles.Parsing;

/// <summary>Reads what all profiles share, and hands the rest to the reader of their protocol.</summary>
internal static class ProfileReader
{
    private const int FormatVersion = 1;
    private const int MostPoints = 512;

    private enum Protocol
    {
        Modbus,
        Can,
    }

    public static Profile? Read(TextFile file, Findings findings) => YamlDocument.Read<Profile>(file, FormatVersion, findings, root =>
    {
        var name = root.Required("name", "my-meter").Name() ?? "";
        var groups = ReadGroups(root["groups"].Section());
        var listed = root.Required("points", "{active_power_w: ...}");
        var entries = listed.Section().Entries;
        if (entries.Count > MostPoints || (listed.IsPresent && entries.Count == 0))
            listed.Error($"The profile has {entries.Count} points", $"Give it 1 to {MostPoints}");
        PointEntry[] points = [.. entries.Take(MostPoints).Select(field => new PointEntry(field.KeyAsName().ToLowerInvariant(), field, GroupOf(field.Section(), groups)))];

        switch (root.Required("protocol", "modbus").Choice<Protocol>())
        {
            case Protocol.Modbus:
                return ModbusProfileReader.Read(name, root, points);
            case Protocol.Can:
                return CanProfileReader.Read(name, root, points);
            default:
                _ = (root["modbus"], root["can"], root["commands"]);
                Array.ForEach(points, point => point.Field.Section().AcceptAllKeys());
                return null;
        }
    });

    private static Dictionary<string, PollGroup> ReadGroups(Section section)
    {
        var groups = new Dictionary<string, PollGroup>(StringComparer.OrdinalIgnoreCase) { [PollGroup.ControlName] = new(PollGroup.ControlName, null) };
        foreach (var field in section.Entries)
        {
            var (every, expires) = (field.Section().Required("every", "5s"), field.Section()["expires"]);
            var group = new PollGroup(field.KeyAsName().ToLowerInvariant(), every.Is("cycle") ? null : every.Duration("10ms", "1d"), expires.Duration("10ms", "7d"));
            if (group.Expires <= group.Every)
                expires.Error("These points would expire before they are renewed", "Make 'expires' longer than 'every'");
            groups[group.Name] = group;
        }

        return groups;
    }

    private static PollGroup GroupOf(Section point, Dictionary<string, PollGroup> groups)
    {
        var name = point["group"].Text() ?? PollGroup.ControlName;
        if (!groups.ContainsKey(name))
            point["group"].Error($"There is no group {UserText.Quote(name)}", UserText.Suggest(name, groups.Keys));
        return groups.GetValueOrDefault(name, groups[PollGroup.ControlName]);
    }
}

internal sealed record PointEntry(string Name, Field Field, PollGroup Group);
