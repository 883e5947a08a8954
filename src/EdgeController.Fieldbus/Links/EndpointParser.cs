using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.IO.Ports;
using System.Text.RegularExpressions;
using EdgeController.Fieldbus.Can;

namespace EdgeController.Fieldbus.Links;

/// <summary>Reads the URL form of an <see cref="Endpoint"/>.</summary>
public static class EndpointParser
{
    private sealed record Scheme(
        string Name,
        WireProtocol Protocol,
        Carrier Carrier,
        string Example,
        string[] Settings,
        string Place = @"^/\P{C}+\z"
    );

    private static readonly Scheme[] Schemes =
    [
        new("tcp", WireProtocol.ModbusTcp, Carrier.Tcp, "tcp://HOST:502", ["timeout_ms", "pause_ms"]),
        new(
            "rtu",
            WireProtocol.ModbusRtu,
            Carrier.Serial,
            "rtu:///dev/ttyUSB0?baud=9600",
            ["baud", "parity", "stop", "echo", "timeout_ms", "pause_ms"]
        ),
        new("rtu+tcp", WireProtocol.ModbusRtu, Carrier.Tcp, "rtu+tcp://HOST:PORT", ["baud", "echo", "timeout_ms", "pause_ms"]),
        new("can", WireProtocol.SocketCan, Carrier.CanInterface, "can://can0", [], @"^[\w.-]{1,15}\z"),
        new("slcan", WireProtocol.Slcan, Carrier.Serial, "slcan:///dev/ttyACM0?bitrate=500000", ["bitrate", "baud", "timeout_ms"]),
        new("slcan+tcp", WireProtocol.Slcan, Carrier.Tcp, "slcan+tcp://HOST:PORT", ["bitrate", "timeout_ms"]),
        new("gpio", WireProtocol.Board, Carrier.GpioChip, "gpio://gpiochip0", [], @"^gpiochip[0-9]{1,3}\z"),
        new("i2c", WireProtocol.Board, Carrier.I2cBus, "i2c:///dev/i2c-1", [], @"^/dev/i2c-[0-9]{1,3}\z"),
        new("w1", WireProtocol.Board, Carrier.OneWire, "w1://28-0123456789ab", [], @"^[0-9a-f]{2}-[0-9a-f]{12}\z"),
    ];

    public static bool TryParse(string text, [NotNullWhen(true)] out Endpoint? endpoint, [NotNullWhen(false)] out string? remedy)
    {
        endpoint = null;
        var halves = text.Trim().Split("://", 2);
        var scheme = Array.Find(Schemes, s => s.Name.Equals(halves[0], StringComparison.OrdinalIgnoreCase));
        if (scheme is null || halves.Length < 2)
        {
            remedy = $"Write it like one of: {string.Join(", ", Schemes.Select(s => s.Example))}";
            return false;
        }

        var parts = halves[1].Split('?', 2);
        remedy = $"Write it like {scheme.Example}";
        endpoint = ParsePlace(scheme, parts[0]);
        foreach (var setting in parts.Skip(1).SelectMany(query => query.Split('&', StringSplitOptions.RemoveEmptyEntries)))
        {
            if (endpoint is not null)
                endpoint = Apply(scheme, endpoint, setting.ToLowerInvariant().Split('=', 2), out remedy);
        }

        return endpoint is not null;
    }

    /// <summary>The URL that reads back as this endpoint: a serial port's speed, and whatever else is not the default.</summary>
    public static string Format(Endpoint endpoint)
    {
        var usual = new Endpoint(endpoint.Protocol, endpoint.Carrier, "");
        (bool IsShown, string Setting)[] settings =
        [
            (
                endpoint.Protocol == WireProtocol.ModbusRtu || endpoint is { Protocol: WireProtocol.Slcan, Carrier: Carrier.Serial },
                $"baud={endpoint.Baud}"
            ),
            (endpoint.Parity != usual.Parity, $"parity={endpoint.Parity.ToString().ToLowerInvariant()}"),
            (endpoint.StopBits != usual.StopBits, $"stop={endpoint.StopBits}"),
            (endpoint.Echo, "echo=true"),
            (endpoint.CanBitrate != usual.CanBitrate, $"bitrate={endpoint.CanBitrate}"),
            (endpoint.Timeout != usual.Timeout, $"timeout_ms={endpoint.Timeout.TotalMilliseconds}"),
            (endpoint.Pause != usual.Pause, $"pause_ms={endpoint.Pause.TotalMilliseconds}"),
        ];
        return $"{endpoint}?{string.Join('&', settings.Where(entry => entry.IsShown).Select(entry => entry.Setting))}".TrimEnd('?');
    }

    internal static string SchemeOf(Endpoint endpoint) =>
        Schemes.First(s => s.Protocol == endpoint.Protocol && s.Carrier == endpoint.Carrier).Name;

    private static Endpoint? ParsePlace(Scheme scheme, string place)
    {
        var endpoint = new Endpoint(scheme.Protocol, scheme.Carrier, place)
        {
            Baud = scheme.Protocol == WireProtocol.Slcan ? 115_200 : 9600,
        };
        if (scheme.Carrier != Carrier.Tcp)
            return Regex.IsMatch(place, scheme.Place) ? endpoint : null;
        return
            Uri.TryCreate($"tcp://{place}", UriKind.Absolute, out var uri)
            && uri is { Port: > 0, AbsolutePath: "/", UserInfo: "", Fragment: "" }
            ? endpoint with
            {
                Address = uri.DnsSafeHost,
                Port = uri.Port,
            }
            : null;
    }

    private static Endpoint? Apply(Scheme scheme, Endpoint endpoint, string[] setting, out string remedy)
    {
        var (name, value) = (setting[0], setting.ElementAtOrDefault(1) ?? "");
        if (!scheme.Settings.Contains(name))
        {
            remedy =
                $"Remove '{name}'; {scheme.Name}:// takes {(scheme.Settings.Length == 0 ? "no settings" : string.Join(", ", scheme.Settings))}";
            return null;
        }

        var number = int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var parsed) ? parsed : -1;
        var (result, allowed) = name switch
        {
            "baud" => (number is >= 300 and <= 4_000_000 ? endpoint with { Baud = number } : null, "a rate from 300 to 4000000"),
            "parity" => (
                value is "none" or "even" or "odd" ? endpoint with { Parity = Enum.Parse<Parity>(value, true) } : null,
                "none, even or odd"
            ),
            "stop" => (number is 1 or 2 ? endpoint with { StopBits = number } : null, "1 or 2"),
            "echo" => (bool.TryParse(value, out var echo) ? endpoint with { Echo = echo } : null, "true or false"),
            "timeout_ms" => (
                number is >= 10 and <= 10_000 ? endpoint with { Timeout = TimeSpan.FromMilliseconds(number) } : null,
                "10 to 10000"
            ),
            "pause_ms" => (number is >= 0 and <= 1000 ? endpoint with { Pause = TimeSpan.FromMilliseconds(number) } : null, "0 to 1000"),
            _ => (
                SlcanCodec.Bitrates.Contains(number) ? endpoint with { CanBitrate = number } : null,
                $"one of {string.Join(", ", SlcanCodec.Bitrates)}"
            ),
        };
        remedy = $"Set {name} to {allowed}";
        return result;
    }
}
