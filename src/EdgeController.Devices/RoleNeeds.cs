using EdgeController.Control.Signals;
using EdgeController.Devices.Profiles;

namespace EdgeController.Devices;

/// <summary>What a profile must offer for its device to play a role.</summary>
public static class RoleNeeds
{
    private static readonly CommandField[] Droop =
    [
        CommandField.Mode,
        CommandField.PowerW,
        CommandField.VoltageV,
        CommandField.DroopOhm,
        CommandField.SourceLimitW,
        CommandField.SinkLimitW,
        CommandField.BandLowV,
        CommandField.BandHighV,
    ];

    private static readonly CommandField[] BatterySide =
    [
        CommandField.ChargeLimitA,
        CommandField.DischargeLimitA,
        CommandField.BatteryMinV,
        CommandField.BatteryMaxV,
    ];

    public static IReadOnlyList<string> Points(DeviceRole role) =>
        role switch
        {
            DeviceRole.Sensor or DeviceRole.Io => [],
            DeviceRole.Meter => [PointNames.ActivePowerW],
            DeviceRole.Bms =>
            [
                PointNames.SocPercent,
                PointNames.VoltageV,
                PointNames.CurrentA,
                PointNames.ChargeLimitA,
                PointNames.DischargeLimitA,
            ],
            DeviceRole.PvCharger => [PointNames.ActivePowerW, PointNames.VoltageV],
            DeviceRole.PcsModule => [PointNames.State, PointNames.ActivePowerW, PointNames.VoltageV],
            _ => [PointNames.State, PointNames.Mode, PointNames.ActivePowerW, PointNames.VoltageV],
        };

    /// <summary>The names of the points and commands that <paramref name="profile"/> lacks.</summary>
    /// <param name="batteryIsOnBus">Grid converters then take currents, not droop.</param>
    /// <param name="hasRelay">A relay switches the device, so it needs no command.</param>
    public static IReadOnlyList<string> Missing(DeviceRole role, Profile profile, bool batteryIsOnBus, bool hasRelay)
    {
        CommandField[] commands = role switch
        {
            DeviceRole.GridConverter when batteryIsOnBus => [CommandField.Enable, CommandField.Direction, .. BatterySide],
            DeviceRole.GridConverter or DeviceRole.PvConverter => Droop,
            DeviceRole.BatteryConverter => [.. Droop, .. BatterySide],
            DeviceRole.PvCharger when !hasRelay => [CommandField.Enable],
            DeviceRole.PcsModule => [CommandField.PowerW],
            _ => [],
        };

        // Half a fallback is worse than none: it would be announced, and the rest left to chance.
        var fallback = commands.Where(field =>
            field <= CommandField.DischargeLimitA && profile.Takes.Contains(CommandField.TimeoutS) && commands.Contains(CommandField.Mode)
        );
        var isUnsigned =
            profile is ModbusProfile modbus
            && modbus.Commands.Any(c =>
                c is { Field: CommandField.PowerW, Format: { Type: RawType.U16 or RawType.U32 or RawType.U64, Offset: 0 } }
            );
        return
        [
            .. fallback
                .Select(field => field + (int)CommandField.FallbackMode)
                .Except(profile.Takes)
                .Select(field => $"command {CommandFields.NameOf(field)}"),
            .. isUnsigned && role != DeviceRole.PvConverter && commands.Contains(CommandField.PowerW)
                ? ["a signed type for power_w"]
                : Array.Empty<string>(),
            .. Points(role)
                .Except(profile.Points.Where(point => point.Format.Type != RawType.Text).Select(point => point.Name))
                .Select(name => $"point {name}"),
            .. commands.Except(profile.Takes).Select(field => $"command {CommandFields.NameOf(field)}"),
        ];
    }

    /// <summary>The modes that the role may command and the profile has no number for. They would be written as all ones.</summary>
    internal static IEnumerable<ConverterMode> UncodedModes(DeviceRole role, Profile profile) =>
        Enum.GetValues<ConverterMode>()
            .Where(mode => role != DeviceRole.PcsModule || mode != ConverterMode.Voltage)
            .Where(mode =>
                (profile as ModbusProfile)?.Commands.Any(command =>
                    command.Field is CommandField.Mode or CommandField.FallbackMode
                    && command.Format.Codes.All(code => code.Value != (int)mode)
                ) == true
            );
}
