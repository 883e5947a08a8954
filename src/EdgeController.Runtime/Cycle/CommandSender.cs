using EdgeController.Control.Signals;
using EdgeController.Devices;
using EdgeController.Devices.Board;
using EdgeController.Devices.Exchange;

namespace EdgeController.Runtime.Cycle;

/// <summary>Hands a cycle's commands to the devices' workers.</summary>
internal sealed class CommandSender
{
    private readonly DeviceChannel?[] _converters;
    private readonly DeviceChannel? _io;
    private readonly IoLine[] _outputs;
    private ulong _levels;

    public CommandSender(IReadOnlyList<DeviceChannel> devices)
    {
        _io = devices.FirstOrDefault(device => device.Spec.Role == DeviceRole.Io);
        var lines = _io?.Spec.Profile as IoProfile;
        _outputs = [.. lines?.Outputs ?? []];
        _converters =
        [
            .. devices
                .Where(device => device.Spec.IsConverter)
                .Select((device, index) => lines?.SwitchesConverter(index) == true ? null : device),
        ];
        _levels = ulong.MaxValue;
    }

    public void Send(SiteCommands commands)
    {
        for (var i = 0; i < _converters.Length; i++)
            _converters[i]?.Send(commands.Converters[i]);
        for (var i = 0; i < _outputs.Length; i++)
        {
            if (LevelOf(_outputs[i], commands) is { } isOn)
                _levels = isOn ? _levels | (1UL << i) : _levels & ~(1UL << i);
        }

        _io?.SendOutputs(commands.DrivesOutputs ? _levels : null);
    }

    /// <returns>Null to leave it as it is.</returns>
    private static bool? LevelOf(IoLine line, SiteCommands commands) =>
        line.Purpose switch
        {
            LinePurpose.Heartbeat => commands.Heartbeat,
            LinePurpose.ContactorCoil => commands.Contactors[line.Index].Coil,
            LinePurpose.Precharge => commands.Contactors[line.Index].Precharge,
            LinePurpose.LoadRelay => (commands.LoadsOff & (1UL << line.Index)) == 0,
            _ => commands.Converters[line.Index] is { } command ? command.Active.Mode != ConverterMode.Off : null,
        };
}
