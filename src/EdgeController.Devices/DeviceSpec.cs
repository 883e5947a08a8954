using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Links;

namespace EdgeController.Devices;

public enum DeviceRole
{
    GridConverter,
    BatteryConverter,
    PvConverter,

    /// <summary>A PV charger that can only be switched on and off.</summary>
    PvCharger,

    /// <summary>An AC battery inverter, such as one module of a rack.</summary>
    PcsModule,
    Bms,
    Meter,

    /// <summary>Read and shown; control does not depend on it.</summary>
    Sensor,

    /// <summary>The site's digital lines.</summary>
    Io,
}

/// <summary>One device of a site and the way to reach it.</summary>
/// <param name="Unit">Its Modbus unit id, CAN address or I2C address.</param>
/// <param name="Measures">For a sensor, the converter that it is fitted to; null for the bus and its load.</param>
public sealed record DeviceSpec(string Name, DeviceRole Role, Profile Profile, Endpoint Endpoint, byte Unit = 1, string? Measures = null)
{
    public bool IsConverter => Role <= DeviceRole.PcsModule;
}
