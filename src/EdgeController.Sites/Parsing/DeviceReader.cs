using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Devices.Profiles;
using EdgeController.Devices.SunSpec;
using EdgeController.Fieldbus.Links;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Sites.Parsing;

/// <summary>A device as far as it could be read, with its place in the file for later checks.</summary>
internal sealed record DeviceEntry(Field Field, DeviceRole? Role, DeviceSpec? Spec, ConverterSpec? Converter)
{
    public string Name => Field.Key;

    public Field this[string key] => Field.Section()[key];
}

internal sealed class DeviceReader(string folder, Topology topology, BusSpec bus, Findings findings)
{
    private const int MostDevices = 128;

    private readonly Dictionary<string, Profile?> _profiles = [];

    /// <returns>Null, after reporting, unless it is one that <paramref name="profile"/> can use.</returns>
    public static Endpoint? ReadEndpoint(Field field, Profile? profile)
    {
        if (field.Text() is not { } text)
            return null;
        if (!EndpointParser.TryParse(text, out var endpoint, out var remedy))
        {
            field.Error($"{UserText.Quote(text)} is not a usable endpoint", remedy);
            return null;
        }

        if (profile is null || EndpointNeeds.Unmet(profile, endpoint) is not { } advice)
            return endpoint;
        field.Error($"Profile '{profile.Name}' does not speak this endpoint's protocol", advice);
        return null;
    }

    public IReadOnlyList<DeviceEntry> ReadAll(Field devices)
    {
        var entries = devices.Section().Entries;
        if (entries.Count > MostDevices)
            devices.Error($"There are {entries.Count} devices", $"One site takes at most {MostDevices}");
        return [.. entries.Take(MostDevices).Select(field => Read(field, entries))];
    }

    private static string? ReadMeasured(Field field, IReadOnlyList<Field> all)
    {
        string[] converters =
        [
            .. all.Where(other => other.Section()["role"].Choice<DeviceRole>() <= DeviceRole.PcsModule).Select(other => other.Key),
        ];
        var found = Array.Find(converters, field.Is);
        if (found is null && field.Text() is { } name)
            field.Error($"There is no converter named {UserText.Quote(name)}", UserText.Suggest(name, converters));
        return found;
    }

    private DeviceEntry Read(Field field, IReadOnlyList<Field> all)
    {
        var (name, section) = (field.KeyAsName(), field.Section());
        var role = ReadRole(section.Required("role", "grid-converter"));
        var profile = ReadProfile(section.Required("profile", "edge-converter"), section["settings"], role);
        var endpoint = ReadEndpoint(section.Required("endpoint", "tcp://192.0.2.10:502"), profile);
        var (least, most) = EndpointNeeds.UnitRange(profile, endpoint);
        var unit = section["unit"].IsPresent ? section["unit"].WholeNumber(least, most) : profile?.UsualUnit;
        if (role is null)
            section.AcceptAllKeys();

        var hasRelay = role == DeviceRole.PvCharger && section["relay"].IsPresent;
        if (
            role is not null
            && profile is not null
            && RoleNeeds.Missing(role.Value, profile, topology == Topology.BatteryBus, hasRelay) is [_, ..] missing
        )
        {
            section["profile"]
                .Error(
                    $"Profile '{profile.Name}' cannot serve as a {Field.Word(role.Value)} here",
                    $"Choose another, or add to it: {string.Join(", ", missing)}"
                );
        }

        if (role is not null && profile is not null && RoleNeeds.UncodedModes(role.Value, profile).ToList() is [_, ..] modes)
        {
            section["profile"]
                .Warn(
                    $"Profile '{profile.Name}' cannot command the mode {string.Join(" or ", modes.Select(Field.Word))}, and would write all ones",
                    "Add the device's number to the 'codes' of 'mode' and 'fallback_mode'"
                );
        }

        var measures = role == DeviceRole.Sensor ? ReadMeasured(section["measures"], all) : null;
        var spec =
            role is null || profile is null || endpoint is null || unit is null
                ? null
                : new DeviceSpec(name, role.Value, profile, endpoint, (byte)unit, measures);
        return new DeviceEntry(field, role, spec, ConverterReader.Read(name, role, section, topology, bus));
    }

    private DeviceRole? ReadRole(Field field)
    {
        var role = field.Choice<DeviceRole>();
        var remedy = (role, topology) switch
        {
            (DeviceRole.Io, _) => "Describe the pins in the section 'io'",
            (DeviceRole.PvCharger, Topology.HeldBus) => "A charger needs the battery directly on the bus; use a pv-converter",
            (DeviceRole.PvConverter, Topology.BatteryBus) =>
                "With the battery directly on the bus, use a pv-charger; or name the battery's converter",
            ( < DeviceRole.PcsModule, Topology.Rack) => "A site with pcs-modules takes no DC converters",
            (not (DeviceRole.Sensor or null), Topology.Network) => "A network's chargers and shunts are only read: use 'role: sensor'",
            (DeviceRole.GridConverter or DeviceRole.PvCharger or DeviceRole.PcsModule, Topology.Droop) =>
                "Droop is for an island of battery and PV converters",
            _ => null,
        };
        if (remedy is not null)
            field.Error($"This site cannot have a {Field.Word(role!.Value)}", remedy);
        return remedy is null ? role : null;
    }

    private Profile? ReadProfile(Field field, Field settingsField, DeviceRole? role)
    {
        var settings = settingsField
            .Section()
            .Entries.ToDictionary(setting => setting.Key, setting => setting.Text() ?? "", StringComparer.OrdinalIgnoreCase);
        if (field.Text() is not { } name)
            return null;
        var profile =
            Load(field, name, []) is not null && settings.Count > 0
                ? Load(settingsField, name, settings)
                : _profiles.GetValueOrDefault(name);
        return profile is SunSpecProfile sunSpec && !settings.ContainsKey("prefer") && role is DeviceRole.Meter or DeviceRole.Bms
            ? sunSpec with
            {
                Face = role == DeviceRole.Meter ? SunSpecFace.Meter : SunSpecFace.Battery,
            }
            : profile;
    }

    private Profile? Load(Field blamed, string name, Dictionary<string, string> settings)
    {
        try
        {
            return settings.Count > 0 ? ProfileLibrary.Load(name, folder, findings, settings)
                : _profiles.TryGetValue(name, out var known) ? known
                : _profiles[name] = ProfileLibrary.Load(name, folder, findings);
        }
        catch (InputException e)
        {
            blamed.Error(
                settings.Count > 0 ? e.Errors[0].Message : $"{e.Errors[0].Message}: {UserText.Quote(e.Errors[0].File)}",
                e.Errors[0].Remedy
            );
            return null;
        }
    }
}
