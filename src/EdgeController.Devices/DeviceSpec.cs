using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Links;

namespace EdgeController.Devices;

public enum DeviceRole
{
    GridConverter,
    BatteryConverter,
    PvConverter,
    Bms,
    Meter,
}

/// <summary>One device of a site and the way to reach it.</summary>
public sealed record DeviceSpec(string Name, DeviceRole Role, Profile Profile, Endpoint Endpoint, byte Unit = 1)
{
    public bool IsConverter => Role is DeviceRole.GridConverter or DeviceRole.BatteryConverter or DeviceRole.PvConverter;
}
