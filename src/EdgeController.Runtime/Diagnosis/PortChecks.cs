using EdgeController.Devices;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Can;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Runtime.Diagnosis;

internal static class PortChecks
{
    /// <param name="mayOpen">False while the service has the port. Many devices take only one connection.</param>
    public static Finding Of(DeviceSpec device, bool mayOpen)
    {
        var (endpoint, name) = (device.Endpoint, device.Endpoint.ToString());
        return endpoint.Carrier switch
        {
            Carrier.Tcp => mayOpen ? Connect(endpoint) : Finding.Ok(name, "it is the service's; see 'edgectl status'"),
            Carrier.CanInterface => OfCan(
                name,
                endpoint.Address,
                ((CanBusProfile)device.Profile).Bitrate,
                CanInterface.Describe(endpoint.Address)
            ),
            Carrier.Serial => Lack(name, endpoint.Address, "dialout") ?? OfSerial(name, endpoint.Address, mayOpen),
            Carrier.GpioChip => Lack(name, $"/dev/{endpoint.Address}", "gpio") ?? Finding.Ok(name, "it may be used"),
            Carrier.I2cBus => Lack(name, endpoint.Address, "i2c") ?? Finding.Ok(name, "it may be used"),
            _ => Directory.Exists($"/sys/bus/w1/devices/{endpoint.Address}")
                ? Finding.Ok(name, "the kernel sees it")
                : new(name, Health.Failed, "the kernel does not see it", "check its id and wiring, and that 1-Wire is switched on"),
        };
    }

    public static Finding OfCan(string name, string address, int bitrate, CanInterfaceState? state)
    {
        var bringUp = $"ip link set {address} up type can bitrate {bitrate} restart-ms 100";
        return state switch
        {
            null => new(
                name,
                Health.Failed,
                "there is no such CAN interface, or no iproute2 to ask",
                "list them with 'ip link show type can'"
            ),
            { IsUp: false } => new(name, Health.Failed, "it is down", $"run '{bringUp}'"),
            { Bitrate: { } set } when set != bitrate => new(
                name,
                Health.Failed,
                $"it is at {set} bit/s, and its devices at {bitrate}",
                $"take it down, and run '{bringUp}'"
            ),
            { BusState: not (null or "ERROR-ACTIVE") } => new(
                name,
                Health.Failed,
                $"it is {state.BusState}",
                "check the cable, the termination and the bit rate"
            ),
            { RestartMs: 0 } => new(name, Health.Warning, "it would stay bus-off for ever", $"take it down, and run '{bringUp}'"),
            _ => Finding.Ok(name, state.Bitrate is not null ? $"it is up at {bitrate} bit/s, and free of errors" : "it is up"),
        };
    }

    private static Finding? Lack(string name, string path, string group) =>
        !PathAccess.Leads(path) ? new(name, Health.Failed, $"there is no {path}", "plug it in or switch it on, and check the path")
        : !PathAccess.MayReadAndWrite(path)
            ? new(name, Health.Failed, $"{Environment.UserName} may not use it", $"add that user to the group {group}")
        : null;

    private static Finding OfSerial(string name, string path, bool mayOpen)
    {
        try
        {
            using var claim = mayOpen ? Descriptor.OpenLocked(path) : null;
        }
        catch (UnauthorizedAccessException)
        {
            return new(name, Health.Failed, "another program has it", "stop that program");
        }

        return path.StartsWith("/dev/ttyUSB", StringComparison.Ordinal) || path.StartsWith("/dev/ttyACM", StringComparison.Ordinal)
            ? new(name, Health.Warning, "this name can change at a replug", "use its name under /dev/serial/by-id/")
            : Finding.Ok(name, "it may be used");
    }

    private static Finding Connect(Endpoint endpoint)
    {
        var clock = new MonotonicClock();
        using var link = ByteLinks.To(endpoint, clock);
        return link.Open(clock.Now + TimeSpan.FromSeconds(1)) == LinkStatus.Ok ? Finding.Ok(endpoint.ToString(), "it takes a connection")
            : link.Problem?.Split("; ", 2) is [var cause, var remedy] ? new(endpoint.ToString(), Health.Failed, cause, remedy)
            : new(endpoint.ToString(), Health.Failed, link.Problem ?? "it cannot be reached", "check the device and the network");
    }
}
