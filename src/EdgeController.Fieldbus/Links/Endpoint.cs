using System.IO.Ports;

namespace EdgeController.Fieldbus.Links;

public enum WireProtocol
{
    ModbusTcp,
    ModbusRtu,
    SocketCan,
    Slcan,

    /// <summary>The gateway's own GPIO, I2C or 1-Wire, through the kernel.</summary>
    Board,
}

public enum Carrier
{
    Tcp,
    Serial,
    CanInterface,
    GpioChip,
    I2cBus,
    OneWire,
}

/// <summary>Where a bus is and how to talk on it.</summary>
/// <param name="Address">A host, the path of a port, or the name of an interface, chip or 1-Wire device.</param>
public sealed record Endpoint(WireProtocol Protocol, Carrier Carrier, string Address, int Port = 0)
{
    public int Baud { get; init; } = 9600;

    public Parity Parity { get; init; } = Parity.None;

    public int StopBits { get; init; } = 1;

    public int CanBitrate { get; init; } = 500_000;

    /// <summary>The adapter hears its own transmissions, as some two-wire RS-485 adapters do.</summary>
    public bool Echo { get; init; }

    /// <summary>Allowed for one exchange, on top of its time on a serial wire.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromMilliseconds(300);

    /// <summary>Silence before every request.</summary>
    public TimeSpan Pause { get; init; }

    public bool IsCan => Protocol is WireProtocol.SocketCan or WireProtocol.Slcan;

    /// <summary>What only one connection may own, whatever its settings.</summary>
    public string Place =>
        Carrier != Carrier.Tcp ? Address
        : Address.Contains(':') ? $"[{Address}]:{Port}"
        : $"{Address}:{Port}";

    /// <summary>How long <paramref name="bytes"/> occupy the RS-485 wire; zero for other protocols.</summary>
    public TimeSpan WireTime(double bytes) =>
        Protocol == WireProtocol.ModbusRtu
            ? TimeSpan.FromSeconds(bytes * (1 + 8 + (Parity == Parity.None ? 0 : 1) + StopBits) / Baud)
            : TimeSpan.Zero;

    public override string ToString() => $"{EndpointParser.SchemeOf(this)}://{Place}";
}
