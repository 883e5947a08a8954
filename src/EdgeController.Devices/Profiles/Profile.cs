using EdgeController.Fieldbus.Can;
using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Devices.Profiles;

/// <summary>How the registers or frames of one kind of device map to named points and commands.</summary>
public abstract record Profile(string Name)
{
    public abstract IReadOnlyList<Point> Points { get; }

    /// <returns>-1 when the profile has no such point.</returns>
    public int IndexOf(string pointName) => Points.Index().FirstOrDefault(p => p.Item.Name == pointName, (-1, null!)).Index;
}

public abstract record Point(string Name, ValueFormat Format, PollGroup Group);

/// <summary>How often points are renewed, and how long they count.</summary>
/// <param name="Every">Null for every cycle.</param>
/// <param name="Expires">Null to allow for two lost readings.</param>
public sealed record PollGroup(string Name, TimeSpan? Every, TimeSpan? Expires = null)
{
    /// <summary>The group that control depends on. It is read before all others.</summary>
    public const string ControlName = "control";

    public bool IsControl => Name == ControlName;

    public TimeSpan Interval(TimeSpan period) => Every ?? period;

    public TimeSpan Lifetime(TimeSpan period, TimeSpan linkTimeout) => Expires ?? 3 * Interval(period) + 2 * linkTimeout;
}

public readonly record struct RegisterSpan(ModbusTable Table, int Address, int Count)
{
    public int End => Address + Count;

    public bool Covers(RegisterSpan other) => Table == other.Table && Address <= other.Address && other.End <= End;

    public bool Overlaps(RegisterSpan other) => Table == other.Table && Address < other.End && other.Address < End;
}

public sealed record RegisterPoint(string Name, ValueFormat Format, PollGroup Group, RegisterSpan Span) : Point(Name, Format, Group);

public sealed record RegisterCommand(CommandField Field, ValueFormat Format, RegisterSpan Span);

/// <param name="Readable">Spans that the device answers whole, although the profile leaves gaps in them.</param>
/// <param name="Pause">Silence that the device wants before a request.</param>
public sealed record ModbusProfile(
    string Name,
    IReadOnlyList<RegisterPoint> Registers,
    IReadOnlyList<RegisterCommand> Commands,
    IReadOnlyList<RegisterSpan> Readable,
    int MostRegisters,
    TimeSpan Pause) : Profile(Name)
{
    public override IReadOnlyList<Point> Points => Registers;
}

/// <param name="ZeroUnless">Points that must all be set for this one to count, as a BMS's enable bit is for its limit.</param>
/// <param name="ZeroIf">Points that must all be clear.</param>
public sealed record FramePoint(
    string Name, ValueFormat Format, PollGroup Group, uint FrameId, int FirstByte, IReadOnlyList<string> ZeroUnless, IReadOnlyList<string> ZeroIf)
    : Point(Name, Format, Group);

/// <summary>A frame that is sent again and again, also when only observing.</summary>
public sealed record KeepAlive(CanFrame Frame, TimeSpan Every);

public sealed record CanProfile(string Name, IReadOnlyList<FramePoint> Fields, bool ExtendedIds, IReadOnlyList<KeepAlive> KeepAlives) : Profile(Name)
{
    public override IReadOnlyList<Point> Points => Fields;
}
