using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Devices.Board;
using EdgeController.Devices.Polling;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Links;
using EdgeController.Text;

namespace EdgeController.Sites.Parsing;

/// <summary>Whether the devices that share a connection can really share it.</summary>
internal static class LinkChecks
{
    private const double BusyAbove = 0.8;

    public static void Run(IReadOnlyList<DeviceEntry> devices, ControlSettings settings)
    {
        foreach (var group in devices.Where(device => device.Spec is not null).GroupBy(device => device.Spec!.Endpoint.Place))
        {
            DeviceEntry[] bus = [.. group];
            if (AgreeOnSettings(bus))
            {
                CheckKinds(bus);
                CheckAddresses(bus);
                CheckTiming(bus, settings);
            }
        }
    }

    private static bool AgreeOnSettings(DeviceEntry[] bus)
    {
        var odd = Array.FindAll(bus, device => device.Spec!.Endpoint != bus[0].Spec!.Endpoint);
        foreach (var device in odd)
        {
            device["endpoint"]
                .Error(
                    $"'{device.Name}' shares a connection with '{bus[0].Name}' but has other settings",
                    $"Repeat the endpoint of line {bus[0]["endpoint"].Line} exactly"
                );
        }

        return odd.Length == 0;
    }

    private static void CheckKinds(DeviceEntry[] bus)
    {
        var first = bus[0].Spec!;
        foreach (var device in bus)
        {
            var (profile, endpoint) = (device.Spec!.Profile, device.Spec.Endpoint);
            if (device != bus[0] && (profile is IoProfile || profile is SensorProfile != first.Profile is SensorProfile))
            {
                device["endpoint"]
                    .Error(
                        $"'{device.Name}' cannot share a connection with '{first.Name}'",
                        "Give pins, and sensor chips, an endpoint of their own"
                    );
            }

            if (profile is not CanBusProfile can)
                continue;
            if (first.Profile is CanBusProfile other && other.Bitrate != can.Bitrate)
            {
                device["endpoint"]
                    .Error(
                        $"'{device.Name}' talks at {can.Bitrate} bit/s and '{first.Name}' at {other.Bitrate}",
                        "Put them on separate CAN buses"
                    );
            }
            else if (endpoint.Protocol == WireProtocol.Slcan && endpoint.CanBitrate != can.Bitrate)
            {
                device["endpoint"]
                    .Error(
                        $"'{device.Name}' talks at {can.Bitrate} bit/s, not {endpoint.CanBitrate}",
                        $"Add ?bitrate={can.Bitrate} to the endpoint"
                    );
            }
        }
    }

    private static void CheckAddresses(DeviceEntry[] bus)
    {
        foreach (var (index, device) in bus.Index())
        {
            if (bus.Take(index).FirstOrDefault(other => Collide(other.Spec!, device.Spec!)) is not { } twin)
                continue;
            if (device.Spec!.Endpoint.IsCan)
            {
                device["endpoint"]
                    .Error(
                        $"'{device.Name}' and '{twin.Name}' send the same frame ids",
                        "Give each its own 'unit' if it has an address, or else its own CAN bus"
                    );
            }
            else
            {
                device["unit"]
                    .Error(
                        $"'{device.Name}' and '{twin.Name}' are both unit {device.Spec.Unit} on this endpoint",
                        "Give each its own 'unit'"
                    );
            }
        }
    }

    // One device may be listed twice, to play two roles or to give two of its inputs, as long as only one entry commands it.
    private static bool Collide(DeviceSpec a, DeviceSpec b) =>
        (a.Profile, b.Profile) switch
        {
            (CanBusProfile one, CanBusProfile other) => one.FrameIds(a.Unit).Intersect(other.FrameIds(b.Unit)).Any(),
            (SensorProfile one, SensorProfile other) => a.Unit == b.Unit && one.Channel == other.Channel,
            _ => a.Unit == b.Unit && (a.Profile.Name != b.Profile.Name || a.Role == b.Role || (a.IsConverter && b.IsConverter)),
        };

    private static void CheckTiming(DeviceEntry[] bus, ControlSettings settings)
    {
        var (endpoint, where) = (bus[0].Spec!.Endpoint, bus[0]["endpoint"]);
        var load = BusLoad.Of([.. bus.Select(device => device.Spec!)], settings.Period, settings.DeviceTimeout);
        const string Remedy = "Raise the speed of the bus, lengthen the period, or move a device to another bus";
        var late = bus.Select(device => (device.Name, Lifetime: ShortestLifetime(device.Spec!, settings.Period)))
            .Where(d => d.Lifetime < load.LongestRound)
            .ToList();
        foreach (var (name, lifetime) in late)
        {
            where.Error(
                $"A round of this bus takes {Durations.Format(load.LongestRound)}, but the control points of '{name}' expire after {Durations.Format(lifetime)}",
                Remedy
            );
        }

        if (late.Count == 0 && endpoint.IsCan && load.Fraction > 1)
            where.Error($"The devices ask for {load.Fraction:0 %} of this bus's time", "Move some of them to another bus");
        else if (late.Count == 0 && load.Fraction > BusyAbove)
            where.Warn($"The polls ask for {load.Fraction:0 %} of this bus's time, so readings will come late", Remedy);

        var worstGap =
            CommandTiming.Refresh(settings.DeviceTimeout) + load.LongestRound + (bus.Length > 1 ? 2 * endpoint.Timeout : TimeSpan.Zero);
        if (
            !endpoint.IsCan
            && bus.Any(device => device.Spec is { IsConverter: true, Profile.HasTimeout: true })
            && worstGap > settings.DeviceTimeout
        )
        {
            where.Warn(
                "A slow or dead device on this bus can delay a command past the converters' timeout",
                "Shorten the endpoint's timeout_ms, or lengthen control.device_timeout"
            );
        }
    }

    private static TimeSpan ShortestLifetime(DeviceSpec device, TimeSpan period) =>
        device
            .Profile.Points.Where(point => point.Group.IsControl)
            .Select(point => point.Group.Lifetime(period, device.Endpoint.Timeout))
            .DefaultIfEmpty(TimeSpan.MaxValue)
            .Min();
}
