using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Devices.Profiles;

/// <param name="Readable">Spans that the device answers whole, although the profile leaves gaps in them.</param>
/// <param name="Pause">Silence that the device wants before a request.</param>
public sealed record ModbusProfile(
    string Name,
    IReadOnlyList<RegisterPoint> Registers,
    IReadOnlyList<RegisterCommand> Commands,
    IReadOnlyList<RegisterSpan> Readable,
    int MostRegisters,
    TimeSpan Pause
) : Profile(Name)
{
    public override IReadOnlyList<Point> Points => Registers;

    public override IEnumerable<CommandField> Takes => Commands.Select(command => command.Field);

    public override Storage? SwitchStorage => Commands.FirstOrDefault(command => command.Field == CommandField.Enable)?.Storage;
}

/// <param name="Unit">For a device that spreads over several unit ids; null for its own.</param>
public readonly record struct RegisterSpan(ModbusTable Table, int Address, int Count, byte? Unit = null)
{
    public int End => Address + Count;

    public bool IsBeside(RegisterSpan other) => Table == other.Table && Unit == other.Unit;

    public bool Covers(RegisterSpan other) => IsBeside(other) && Address <= other.Address && other.End <= End;

    public bool Overlaps(RegisterSpan other) => IsBeside(other) && Address < other.End && other.Address < End;
}

/// <param name="ScaleFactorAddress">Of a power of ten by which the value is multiplied.</param>
public sealed record RegisterPoint(string Name, ValueFormat Format, PollGroup Group, RegisterSpan Span, int? ScaleFactorAddress = null)
    : Point(Name, Format, Group)
{
    /// <summary>What one request must cover: a factor can change between two.</summary>
    public RegisterSpan Extent =>
        ScaleFactorAddress is { } factor && Math.Min(factor, Span.Address) is var first
            ? Span with
            {
                Address = first,
                Count = Math.Max(factor + 1, Span.End) - first,
            }
            : Span;
}

public sealed record RegisterCommand(CommandField Field, ValueFormat Format, RegisterSpan Span, Storage? Storage = null);
