using EdgeController.Devices.Exchange;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Devices.Polling;

internal sealed class BlockRead(ModbusProfile layout, PollGroup group, Block block, byte unit, PointTable points, CycleSlots slots)
    : ModbusJob
{
    private const int LargestExponent = 10;

    private readonly TimeSpan _interval = group.Interval(slots.Period);
    private readonly ushort[] _registers = new ushort[block.Span.Count];
    private readonly byte[] _bytes = new byte[2 * block.Span.Count];
    private readonly (RegisterPoint Point, int Index)[] _members =
    [
        .. block.Members.Select(m => (layout.Registers[m], points.IndexOf(layout.Registers[m].Name))),
    ];

    // Slow points yield to control points, but not for ever.
    public override TimeSpan Rank => group.IsControl ? DueAt : DueAt + _interval;

    /// <summary>Some models of the device lack these registers.</summary>
    public bool IsOptional => Array.TrueForAll(_members, static member => member.Point.IsOptional);

    public static double? Factor(ushort exponent) =>
        Math.Abs((int)(short)exponent) <= LargestExponent ? double.Exp10((short)exponent) : null;

    public override ModbusResult Run(ModbusClient client, TimeSpan now)
    {
        var result = client.Read(block.Span.Unit ?? unit, block.Span.Table, block.Span.Address, _registers);

        // A gateway that misses one of a device's several units is itself alive.
        if (result is { Failure: ModbusFailure.Refused, Answered: false } && block.Span.Unit is not null)
            result = result with { Code = ModbusExceptionCode.DeviceFailure };
        DueAt = result.Answered ? slots.NextRead(client.SentAt, _interval) : now;
        if (!result.Answered)
            return result;

        RegisterCodec.ToBytes(_registers, _bytes);
        foreach (var (point, index) in _members)
        {
            var factor = point.ScaleFactorAddress is { } address ? Factor(_registers[address - block.Span.Address]) : 1;
            var bytes = result.Succeeded && factor is not null ? _bytes.AsSpan(2 * (point.Span.Address - block.Span.Address)) : [];
            points.Decode(index, bytes, client.SentAt, point.Format, factor ?? 1);
        }

        return IsOptional ? default : result;
    }
}
