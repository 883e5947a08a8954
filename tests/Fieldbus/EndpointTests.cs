using System.IO.Ports;
using CsCheck;
using EdgeController.Fieldbus.Links;

namespace EdgeController.Tests.Fieldbus;

public class EndpointTests
{
    [Theory]
    [InlineData("tcp://192.0.2.1:502", WireProtocol.ModbusTcp, Carrier.Tcp, "192.0.2.1:502")]
    [InlineData("TCP://[::1]:502", WireProtocol.ModbusTcp, Carrier.Tcp, "[::1]:502")]
    [InlineData("rtu:///dev/ttyUSB0?baud=9600&parity=none&stop=1", WireProtocol.ModbusRtu, Carrier.Serial, "/dev/ttyUSB0")]
    [InlineData("rtu+tcp://gateway:4001", WireProtocol.ModbusRtu, Carrier.Tcp, "gateway:4001")]
    [InlineData("can://can0", WireProtocol.SocketCan, Carrier.CanInterface, "can0")]
    [InlineData("slcan:///dev/ttyACM0?bitrate=500000", WireProtocol.Slcan, Carrier.Serial, "/dev/ttyACM0")]
    [InlineData("slcan+tcp://gateway:3333", WireProtocol.Slcan, Carrier.Tcp, "gateway:3333")]
    public void Every_kind_is_understood(string url, WireProtocol protocol, Carrier carrier, string place)
    {
        var endpoint = ScriptedLink.Parse(url);
        Assert.Equal((protocol, carrier, place), (endpoint.Protocol, endpoint.Carrier, endpoint.Place));
    }

    [Fact]
    public void Serial_settings_set_the_time_on_the_wire()
    {
        var endpoint = ScriptedLink.Parse("rtu:///dev/ttyS0?baud=1200&parity=Even&stop=2");
        Assert.Equal((Parity.Even, 2, Ms(1000)), (endpoint.Parity, endpoint.StopBits, endpoint.WireTime(100)));
    }

    [Theory]
    [InlineData("192.0.2.1:502", "tcp://HOST:502")]
    [InlineData("tcp://plc", "tcp://HOST:502")]
    [InlineData("rtu://dev/ttyUSB0", "rtu:///dev/ttyUSB0")]
    [InlineData("rtu:///dev/ttyUSB0?baudrate=9600", "takes baud")]
    [InlineData("rtu:///dev/ttyUSB0?stop=3&baud=9600", "1 or 2")]
    [InlineData("slcan:///dev/ttyACM0?bitrate=500", "500000")]
    [InlineData("can://can0 up", "can://can0")]
    public void A_wrong_one_gets_a_remedy(string url, string advice)
    {
        Assert.False(EndpointParser.TryParse(url, out _, out var remedy));
        Assert.Contains(advice, remedy, StringComparison.Ordinal);
    }

    [Fact]
    public void Any_text_is_an_endpoint_or_has_a_remedy() =>
        Property.Holds(
            Property.AnyOf("tcp://", "rtu://", "can://", "/", ":", "502", "?", "&", "=", "baud", "a", "[", "%", "@").Array[0, 9],
            parts =>
                Assert.True(
                    EndpointParser.TryParse(string.Concat(parts), out var endpoint, out var remedy) ? endpoint.Place != "" : remedy != ""
                ),
            count: 5000
        );
}
