using System.Net;
using System.Net.Sockets;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Modbus;
using EdgeController.Fieldbus.Serving;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Tests.Fieldbus;

[Collection<RealTime>]
public class RealLinkTests
{
    private readonly MonotonicClock _clock = new();

    [Theory]
    [InlineData("tcp://127.0.0.1:1?timeout_ms=5000")]
    [InlineData("rtu+tcp://127.0.0.1:1?timeout_ms=5000&baud=115200")]
    public void Reads_over_a_socket_allocate_nothing(string url)
    {
        using var server = Serve(ScriptedLink.Parse(url) with { Port = 0 });
        using var client = Client(server.Endpoint);
        var registers = new ushort[100];
        client.Read(1, ModbusTable.Holding, 0, registers);

        var (before, failures) = (GC.GetAllocatedBytesForCurrentThread(), 0);
        for (var i = 0; i < 100; i++)
            failures += client.Read(1, ModbusTable.Holding, i, registers).Succeeded && registers[0] == i ? 0 : 1;
        Assert.Equal((0, 0), (failures, GC.GetAllocatedBytesForCurrentThread() - before));
    }

    [Fact]
    public void A_peer_that_stops_reading_cannot_hang_a_write()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var link = ByteLinks.To(ScriptedLink.Parse($"tcp://{listener.LocalEndpoint}"), _clock);
        Assert.Equal(LinkStatus.Ok, link.Open(_clock.Now + Seconds(5)));
        Assert.Equal(LinkStatus.TimedOut, link.Write(new byte[64 << 20], _clock.Now + Ms(100)));
    }

    [Fact]
    public void A_server_that_comes_late_and_restarts_is_found_each_time()
    {
        var endpoint = ScriptedLink.Parse($"tcp://localhost:{Loopback.FreePorts(1)[0]}?timeout_ms=5000");
        using var client = Client(endpoint);
        Assert.Contains("refused", client.Explain(client.Read(1, ModbusTable.Input, 0, new ushort[1])), StringComparison.Ordinal);
        for (var life = 0; life < 2; life++)
        {
            using (Serve(endpoint))
                Assert.True(Eventually(client));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_serial_adapter_that_is_replugged_is_found_again_by_its_path(int stopBits)
    {
        using var scratch = new Scratch();
        var endpoint = ScriptedLink.Parse($"rtu://{scratch["port"]}?baud=38400&stop={stopBits}");
        using var client = Client(endpoint);
        Assert.Contains("no such port", client.Explain(client.Read(1, ModbusTable.Input, 0, new ushort[1])), StringComparison.Ordinal);
        for (var plug = 0; plug < 2; plug++)
        {
            using (Serve(endpoint))
                Assert.True(Eventually(client));
        }

        Assert.False(Path.Exists(scratch["port"]));
    }

    [Fact]
    public void A_missing_can_interface_is_explained()
    {
        using var link = ByteLinks.To(ScriptedLink.Parse("can://nosuchcan9"), _clock);
        Assert.Equal(LinkStatus.Failed, link.Open(_clock.Now));
        Assert.Contains("no such interface", link.Problem, StringComparison.Ordinal);
    }

    private static EndpointServer Serve(Endpoint endpoint) =>
        new(endpoint, () => new MemoryUnit().AsUnitOne().NewSession(endpoint.Protocol), new Lock());

    private static bool Eventually(ModbusClient client) =>
        Enumerable.Range(0, 10).Any(_ => client.Read(1, ModbusTable.Input, 0, new ushort[1]).Succeeded);

    private ModbusClient Client(Endpoint endpoint) => new(ByteLinks.To(endpoint, _clock), endpoint, _clock);
}
