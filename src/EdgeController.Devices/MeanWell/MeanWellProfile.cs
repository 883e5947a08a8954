using System.Buffers.Binary;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Can;

namespace EdgeController.Devices.MeanWell;

/// <summary>Mean Well's request and reply over CAN: a 16-bit code alone reads, a code with data writes, and a write has no reply.</summary>
/// <param name="Commands">In the order in which they must be written.</param>
public sealed record MeanWellProfile(string Name, IReadOnlyList<CodePoint> Codes, IReadOnlyList<CodeCommand> Commands)
    : CanBusProfile(Name, 250_000)
{
    public const int CodeBytes = 2;

    /// <summary>Points from which the driver works out state, mode and power.</summary>
    internal const string Enabled = "enabled";
    internal const string Trips = "trips";

    internal static readonly string[] Needed = [Enabled, Trips, PointNames.VoltageV, PointNames.CurrentA];
    internal static readonly TimeSpan RequestSpacing = TimeSpan.FromMilliseconds(20);

    public override IReadOnlyList<Point> Points { get; } =
    [
        .. Codes,
        .. new[] { PointNames.State, PointNames.Mode, PointNames.ActivePowerW }.Select(name => new Point(
            name,
            new(RawType.F64),
            Codes.FirstOrDefault(code => code.Name == Enabled)?.Group ?? new("", null)
        )),
    ];

    public override IEnumerable<CommandField> Takes => Commands.Select(command => command.Field);

    public override Storage? SwitchStorage => Commands.FirstOrDefault(command => command.Field == CommandField.Enable)?.Storage;

    public static uint RequestId(byte unit) => 0x000C_0300u + unit;

    public static uint ReplyId(byte unit) => 0x000C_0200u + unit;

    public static CanFrame Frame(uint id, ushort code, ReadOnlySpan<byte> value = default)
    {
        Span<byte> data = stackalloc byte[CodeBytes + value.Length];
        BinaryPrimitives.WriteUInt16LittleEndian(data, code);
        value.CopyTo(data[CodeBytes..]);
        return new CanFrame(id, isExtended: true, data);
    }

    public override IEnumerable<uint> FrameIds(byte unit) => [ReplyId(unit)];

    /// <summary>Each code once, at the fastest pace that a point asks of it.</summary>
    internal IEnumerable<(ushort Code, PollGroup Group)> Polls(TimeSpan period) =>
        Codes
            .SelectMany(point => point.Parts, (point, code) => (Code: code, point.Group))
            .OrderBy(poll => poll.Group.Interval(period))
            .DistinctBy(poll => poll.Code);
}

/// <param name="Parts">One code; or for long text, a code for each six bytes.</param>
public sealed record CodePoint(string Name, ValueFormat Format, PollGroup Group, IReadOnlyList<ushort> Parts) : Point(Name, Format, Group)
{
    public const int PartBytes = CanFrame.MaxDataBytes - MeanWellProfile.CodeBytes;
}

public sealed record CodeCommand(CommandField Field, ValueFormat Format, ushort Code, Storage? Storage);
