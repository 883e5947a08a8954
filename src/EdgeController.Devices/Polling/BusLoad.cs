using EdgeController.Devices.MeanWell;
using EdgeController.Devices.Profiles;
using EdgeController.Devices.SunSpec;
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

    public static BusLoad Of(IReadOnlyList<DeviceSpec> devices, TimeSpan period, TimeSpan deviceTimeout) =>
        devices[0].Endpoint switch
        {
            { Protocol: WireProtocol.ModbusRtu } => OfSerial(devices, period, deviceTimeout),
            { IsCan: true } => OfCan([.. devices.Select(device => device.Profile).OfType<CanBusProfile>()], period),
            _ => default,
        };

    /// <summary>The scarcer of bits and request slots.</summary>
    private static BusLoad OfCan(CanBusProfile[] profiles, TimeSpan period)
    {
        var broadcastBits = profiles
            .OfType<CanProfile>()
            .Sum(profile =>
                (profile.ExtendedIds ? ExtendedFrameBits : StandardFrameBits)
                * (
                    profile.Fields.DistinctBy(field => field.FrameId).Sum(field => Rate(field.Group.Interval(period)))
                    + profile.KeepAlives.Sum(k => Rate(k.Every))
                )
            );
        var polls = profiles.OfType<MeanWellProfile>().SelectMany(profile => profile.Polls(period)).ToList();

        // Allow each unit a new setpoint and its read-back every second.
        var writes = 2 * profiles.OfType<MeanWellProfile>().Count();
        var requestsPerS = polls.Sum(poll => Rate(poll.Group.Interval(period))) + writes;
        return new(
            Math.Max(
                (broadcastBits + 2 * ExtendedFrameBits * requestsPerS) / profiles[0].Bitrate,
                requestsPerS * MeanWellProfile.RequestSpacing.TotalSeconds
            ),
            (polls.Count(poll => poll.Group.IsControl) + writes) * MeanWellProfile.RequestSpacing
        );

        static double Rate(TimeSpan interval) => 1 / interval.TotalSeconds;
    }

    private static BusLoad OfSerial(IReadOnlyList<DeviceSpec> devices, TimeSpan period, TimeSpan deviceTimeout)
    {
        var (fraction, round, longestSlow) = (0.0, TimeSpan.Zero, TimeSpan.Zero);
        foreach (var device in devices)
        {
            foreach (var (bytes, every, isControl) in Requests(device, period, Times.Max(period, CommandTiming.Refresh(deviceTimeout))))
            {
                var time =
                    device.Endpoint.WireTime(bytes + FrameGapBytes)
                    + ReplyDelay
                    + Times.Max(device.Endpoint.Pause, (device.Profile as ModbusProfile)?.Pause ?? default);
                fraction += time / every;
                (round, longestSlow) = isControl ? (round + time, longestSlow) : (round, Times.Max(longestSlow, time));
            }
        }

        return new(fraction, round + longestSlow);
    }

    private static IEnumerable<(int Bytes, TimeSpan Every, bool IsControl)> Requests(
        DeviceSpec device,
        TimeSpan period,
        TimeSpan refresh
    ) =>
        device.Profile switch
        {
            ModbusProfile profile =>
            [
                .. BlockPlan
                    .Reads(profile)
                    .Select(read => (ReadOverheadBytes + DataBytes(read.Block.Span), read.Group.Interval(period), read.Group.IsControl)),
                .. BlockPlan
                    .Writes(profile)
                    .Select(block => block.Span)
                    .Concat(profile.Commands.Where(command => command.Storage is not null).Select(command => command.Span))
                    .Where(_ => device.IsConverter)
                    .Select(span => (WriteOverheadBytes + DataBytes(span), refresh, true)),
            ],

            // Its models are unknown until it is discovered: assume 701, 704 and 714 for a converter, and one meter model otherwise.
            SunSpecProfile profile when device.IsConverter =>
            [
                (3 * ReadOverheadBytes + 2 * 150, profile.Control.Interval(period), true),
                (ReadOverheadBytes + WriteOverheadBytes + 2 * 60, refresh, true),
            ],
            SunSpecProfile profile => [(ReadOverheadBytes + 2 * 70, profile.Control.Interval(period), true)],
            _ => device.Profile.Points.Select(point => (ReadOverheadBytes + 2, point.Group.Interval(period), true)),
        };

    private static int DataBytes(RegisterSpan span) => Pdu.DataBytes(span.Table, span.Count);
}
