using EdgeController.Devices.Profiles;

namespace EdgeController.Devices.SunSpec;

/// <summary>Whose power, voltage and current the common points show, on a device that has several.</summary>
public enum SunSpecFace
{
    Inverter,
    Meter,
    Battery,
}

/// <summary>What model 704 is told when its module is to rest.</summary>
public enum SunSpecOff
{
    /// <summary>The setpoint is disabled, which stops a plain inverter.</summary>
    Release,

    /// <summary>Zero watts, for an inverter that would run the battery by its own rules once released.</summary>
    HoldZero,
}

/// <summary>A SunSpec device, whose registers are found at run time.</summary>
/// <param name="Base">Tried before the three standard bases.</param>
/// <param name="Device">Which device of a chain that holds several, from 1.</param>
/// <param name="ControlModel">704 or 124; null for 704 where there is one.</param>
public sealed record SunSpecProfile(
    string Name,
    int? Base,
    int Device,
    SunSpecFace Face,
    SignRule MeterSign,
    int? ControlModel,
    PollGroup Control
) : Profile(Name)
{
    internal static readonly PollGroup Identity = new("identity", TimeSpan.FromMinutes(1));

    public SunSpecOff WhenOff { get; init; }

    public override IReadOnlyList<Point> Points { get; } = [.. SunSpecLayout.CommonPoints(Control)];

    public override IEnumerable<CommandField> Takes => [CommandField.Enable, CommandField.PowerW, CommandField.TimeoutS];
}
