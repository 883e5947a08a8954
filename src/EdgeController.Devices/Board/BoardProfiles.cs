using EdgeController.Devices.Profiles;

namespace EdgeController.Devices.Board;

public enum SensorKind
{
    Ds18b20,
    Ina219,
    Ads1115,
}

/// <summary>A chip on the gateway's own 1-Wire or I2C bus. Each point's format gives its scale, offset, sign and range.</summary>
/// <param name="Channel">The input of an ADS1115.</param>
public sealed record SensorProfile(string Name, SensorKind Kind, IReadOnlyList<Point> Outputs, int Channel = 0) : Profile(Name)
{
    public override IReadOnlyList<Point> Points => Outputs;
}

public enum LinePurpose
{
    EmergencyStop,
    Reset,
    ContactorFeedback,
    Heartbeat,
    ContactorCoil,
    Precharge,
    LoadRelay,
    ChargerRelay,
}

/// <param name="Index">Of its contactor, load or converter.</param>
public sealed record IoLine(LinePurpose Purpose, int Index, int Line, bool IsActiveLow = false);

/// <summary>A site's digital lines. Point i is input i, 1 while its circuit is closed; bit i of the outputs is output i.</summary>
public sealed record IoProfile(IReadOnlyList<IoLine> Inputs, IReadOnlyList<IoLine> Outputs) : Profile("io")
{
    public const int MostOutputs = 64;

    public bool SwitchesConverter(int index) => Outputs.Any(line => line.Purpose == LinePurpose.ChargerRelay && line.Index == index);

    public override IReadOnlyList<Point> Points { get; } =
    [.. Inputs.Select(input => new Point($"line_{input.Line}", new(RawType.U8), new(PollGroup.ControlName, null)))];
}
