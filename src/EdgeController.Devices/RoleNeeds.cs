using EdgeController.Devices.Profiles;

namespace EdgeController.Devices;

/// <summary>What a profile must offer for its device to play a role.</summary>
public static class RoleNeeds
{
    private static readonly CommandField[] ConverterCommands =
    [
        CommandField.Mode, CommandField.PowerW, CommandField.VoltageV, CommandField.DroopOhm,
        CommandField.SourceLimitW, CommandField.SinkLimitW, CommandField.BandLowV, CommandField.BandHighV,
    ];

    private static readonly CommandField[] BatteryCommands =
        [CommandField.ChargeLimitA, CommandField.DischargeLimitA, CommandField.BatteryMinV, CommandField.BatteryMaxV];

    public static IReadOnlyList<string> Points(DeviceRole role) => role switch
    {
        DeviceRole.Meter => [PointNames.ActivePowerW],
        DeviceRole.Bms => [PointNames.SocPercent, PointNames.VoltageV, PointNames.CurrentA, PointNames.ChargeLimitA, PointNames.DischargeLimitA],
        _ => [PointNames.State, PointNames.Mode, PointNames.ActivePowerW, PointNames.VoltageV],
    };

    /// <summary>The names of the points and commands that <paramref name="profile"/> lacks.</summary>
    public static IReadOnlyList<string> Missing(DeviceRole role, Profile profile)
    {
        var needed = role switch
        {
            DeviceRole.Meter or DeviceRole.Bms => [],
            DeviceRole.BatteryConverter => [.. ConverterCommands, .. BatteryCommands],
            _ => ConverterCommands,
        };
        return
        [
            .. Points(role).Except(profile.Points.Where(point => point.Format.Type != RawType.Text).Select(point => point.Name)).Select(name => $"point {name}"),
            .. needed.Where(field => !Has(profile, field)).Select(field => $"command {CommandFields.NameOf(field)}"),
        ];
    }

    /// <summary>Whether the device can be told what to do when we fall silent.</summary>
    public static bool HasTimeout(Profile profile) => Has(profile, CommandField.TimeoutS) && Has(profile, CommandField.FallbackMode);

    private static bool Has(Profile profile, CommandField field) => profile is ModbusProfile modbus && modbus.Commands.Any(command => command.Field == field);
}
