using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Modbus;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Devices.Polling;

/// <summary>How busy the devices of one endpoint keep its wire, from their profiles and its speed.</summary>
/// <param name="Fraction">Of the time, in steady state. Null on Modbus TCP, which has no shared wire.</param>
/// <param name="LongestRound">The most that a control point can wait: every control request and command, and one slow request.</param>
public readonly record struct BusLoad(double? Fraction, TimeSpan LongestRound)
{
    private const int ReadOverheadBytes = 8 + 5;
    private const int WriteOverheadBytes = 9 + 8;
    private const int FrameGapBytes = 7;

    // Eight data bytes with the worst bit stuffing.
    private const int StandardFrameBits = 135;
    private const int ExtendedFrameBits = 160;

    /// <summary>What we assume a device takes to begin its reply.</summary>
    public static TimeSpan ReplyDelay => TimeSpan.FromMilliseconds(10);

    public static BusLoad Of(IReadOnlyList<DeviceSpec> devices, TimeSpan period, TimeSpan deviceTimeout) => devices[0].Endpoint.Protocol switch
    {
        WireProtocol.ModbusTcp => default,
        WireProtocol.ModbusRtu => OfSerial(devices, period, deviceTimeout),
        _ => new(devices.Sum(device => BitsPerSecond((CanProfile)device.Profile)) / devices[0].Endpoint.CanBitrate, TimeSpan.Zero),
    };

    private static double BitsPerSecond(CanProfile profile) => (profile.ExtendedIds ? ExtendedFrameBits : StandardFrameBits)
        * (profile.Fields.DistinctBy(field => field.FrameId).Sum(field => 1 / field.Group.Every!.Value.TotalSeconds) + profile.KeepAlives.Sum(k => 1 / k.Every.TotalSeconds));

    private static BusLoad OfSerial(IReadOnlyList<DeviceSpec> devices, TimeSpan period, TimeSpan deviceTimeout)
    {
        var (fraction, round, longestSlow) = (0.0, TimeSpan.Zero, TimeSpan.Zero);
        foreach (var device in devices)
        {
            var profile = (ModbusProfile)device.Profile;
            var requests = BlockPlan.Reads(profile).Select(read => (read.Block, ReadOverheadBytes, Every: read.Group.Interval(period), read.Group.IsControl))
                .Concat(BlockPlan.Writes(profile).Where(_ => device.IsConverter).Select(block => (block, WriteOverheadBytes, Times.Max(period, deviceTimeout / 4), true)));
            foreach (var (block, overheadBytes, every, isControl) in requests)
            {
                var dataBytes = block.Span.Table is ModbusTable.Coil or ModbusTable.Discrete ? (block.Span.Count + 7) / 8 : 2 * block.Span.Count;
                var time = device.Endpoint.WireTime(overheadBytes + FrameGapBytes + dataBytes) + ReplyDelay + Times.Max(device.Endpoint.Pause, profile.Pause);
                fraction += time / every;
                (round, longestSlow) = isControl ? (round + time, longestSlow) : (round, Times.Max(longestSlow, time));
            }
        }

        return new(fraction, round + longestSlow);
    }
}
