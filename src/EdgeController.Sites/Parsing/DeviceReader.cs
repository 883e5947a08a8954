using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Devices.Profiles;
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

internal sealed class DeviceReader(string folder, Findings findings)
{
    private const int MostDevices = 128;

    private readonly Dictionary<string, Profile?> _profiles = [];

    public IReadOnlyList<DeviceEntry> ReadAll(Field devices)
    {
        var entries = devices.Section().Entries;
        if (entries.Count > MostDevices)
            devices.Error($"There are {entries.Count} devices", $"One site takes at most {MostDevices}");
        return [.. entries.Take(MostDevices).Select(Read)];
    }

    private static Endpoint? ReadEndpoint(Field field)
    {
        if (field.Text() is not { } text)
            return null;
        if (!EndpointParser.TryParse(text, out var endpoint, out var remedy))
            field.Error($"{UserText.Quote(text)} is not a usable endpoint", remedy);
        return endpoint;
    }

    private DeviceEntry Read(Field field)
    {
        var (name, section) = (field.KeyAsName(), field.Section());
        var role = section.Required("role", "grid-converter").Choice<DeviceRole>();
        var profile = ReadProfile(section.Required("profile", "edge-converter"));
        var endpoint = ReadEndpoint(section.Required("endpoint", "tcp://192.0.2.10:502"));
        var unit = endpoint?.Protocol == WireProtocol.ModbusRtu ? section["unit"].WholeNumber(1, 247) : section["unit"].WholeNumber(0, 255);
        if (role is null)
            section.AcceptAllKeys();

        if (role is not null && profile is not null && RoleNeeds.Missing(role.Value, profile) is [_, ..] missing)
            section["profile"].Error($"Profile '{profile.Name}' cannot serve as a {Field.Word(role.Value)}", $"Choose another, or add to it: {string.Join(", ", missing)}");
        if (profile is not null && endpoint is not null && endpoint.IsCan != profile is CanProfile)
        {
            section["endpoint"].Error($"Profile '{profile.Name}' does not speak this endpoint's protocol", $"Use {(endpoint.IsCan ? "tcp://, rtu:// or rtu+tcp://" : "can://, slcan:// or slcan+tcp://")}");
            endpoint = null;
        }

        var spec = role is null || profile is null || endpoint is null || (unit is null && section["unit"].IsPresent)
            ? null
            : new DeviceSpec(name, role.Value, profile, endpoint, (byte)(unit ?? 1));
        return new DeviceEntry(field, role, spec, ConverterReader.Read(name, role, section));
    }

    private Profile? ReadProfile(Field field)
    {
        if (field.Text() is not { } name)
            return null;
        try
        {
            return _profiles.TryGetValue(name, out var known) ? known : _profiles[name] = ProfileLibrary.Load(name, folder, findings);
        }
        catch (InputException e)
        {
            field.Error($"{e.Errors[0].Message}: {UserText.Quote(e.Errors[0].File)}", e.Errors[0].Remedy);
            return null;
        }
    }
}
