using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Devices.Profiles.Parsing;

internal sealed record PointEntry(string Name, Field Field, PollGroup Group);

/// <summary>A profile's points and poll groups, as far as they are the same in every protocol.</summary>
/// <param name="mayRename">A point's <c>name</c> replaces its key, so that a setting can choose it.</param>
internal sealed class PointEntries(Section root, bool mayRename, MeterSign meterSign)
{
    private const int MostPoints = 512;

    private readonly Dictionary<string, PollGroup> _groups = ReadGroups(root["groups"].Section());

    public PollGroup Control => _groups[PollGroup.ControlName];

    /// <param name="read">Reads what the protocol adds.</param>
    public IEnumerable<T> Read<T>(Func<PointEntry, T> read)
        where T : Point
    {
        var listed = root.Required("points", "{active_power_w: ...}");
        var entries = listed.Section().Entries;
        if (entries.Count > MostPoints || (listed.IsPresent && entries.Count == 0))
            listed.Error($"The profile has {entries.Count} points", $"Give it 1 to {MostPoints}");
        return entries
            .Take(MostPoints)
            .Select(field => (T)Complete(read(new PointEntry(NameOf(field), field, GroupOf(field.Section()))), field.Section()));
    }

    /// <summary>The name of a point, after reporting at <paramref name="where"/> if there is none such.</summary>
    public string Known(Field where, string name)
    {
        var entries = root["points"].Section().Entries;
        bool IsNamed(string text) => text.Equals(name, StringComparison.OrdinalIgnoreCase);
        if (entries.Where(entry => IsNamed(entry.Key) || IsNamed(NameOf(entry))).Select(NameOf).FirstOrDefault() is { } found)
            return found;
        where.Error($"There is no point {UserText.Quote(name)}", UserText.Suggest(name, [.. entries.Select(NameOf)]));
        return name.ToLowerInvariant();
    }

    public Storage? ReadStorage(Section command)
    {
        var unless = command["stored_unless"].Text() is { } name ? Known(command["stored_unless"], name) : null;
        return (unless is null ? command["writes_per_day"] : command.Required("writes_per_day", "48")).WholeNumber(2, 10_000) is { } budget
            ? new Storage(budget, unless)
            : null;
    }

    private static Dictionary<string, PollGroup> ReadGroups(Section section)
    {
        var groups = new Dictionary<string, PollGroup>(StringComparer.OrdinalIgnoreCase)
        {
            [PollGroup.ControlName] = new(PollGroup.ControlName, null),
        };
        foreach (var field in section.Entries)
        {
            var (every, expires) = (field.Section().Required("every", "5s"), field.Section()["expires"]);
            var group = new PollGroup(
                field.KeyAsName().ToLowerInvariant(),
                every.Is("cycle") ? null : every.Duration("10ms", "1d"),
                expires.Duration("10ms", "7d")
            );
            if (group.Expires <= group.Every)
                expires.Error("These points would expire before they are renewed", "Make 'expires' longer than 'every'");
            groups[group.Name] = group;
        }

        return groups;
    }

    private Point Complete(Point point, Section section) =>
        point with
        {
            Format = meterSign.Apply(point),
            Gates = [.. Gates(section["zero_unless"], mustBeSet: true), .. Gates(section["zero_if"], mustBeSet: false)],
            IsOptional = section["optional"].Flag() ?? false,
        };

    private string NameOf(Field point) => (mayRename ? point.Section()["name"].Name() : null) ?? point.KeyAsName().ToLowerInvariant();

    private IEnumerable<Gate> Gates(Field field, bool mustBeSet) =>
        field.List().Select(item => new Gate(Known(field, item.Text() ?? ""), mustBeSet));

    private PollGroup GroupOf(Section point)
    {
        var name = point["group"].Text() ?? PollGroup.ControlName;
        if (!_groups.ContainsKey(name))
            point["group"].Error($"There is no group {UserText.Quote(name)}", UserText.Suggest(name, _groups.Keys));
        return _groups.GetValueOrDefault(name, Control);
    }
}
