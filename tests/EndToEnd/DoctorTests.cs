using System.Net;
using System.Net.Sockets;
using EdgeController.Fieldbus.Can;
using EdgeController.Runtime.Diagnosis;

namespace EdgeController.Tests.EndToEnd;

public class DoctorTests
{
    [Fact]
    public async Task It_tells_what_is_there_from_what_is_not_and_sends_nothing()
    {
        using var scratch = new Scratch();
        var ports = Loopback.FreePorts(5);
        using var device = new TcpListener(IPAddress.Loopback, ports[0]);
        device.Start();
        var site = scratch.Write(
            "site.yaml",
            House.Text(House.MovedTo(ports, scratch["no-port"])) + $"web: {{listen: 'http://127.0.0.1:{ports[0]}'}}\n"
        );

        var result = await Cli.RunAsync("doctor", site, "--state", scratch["state/new"], "--for", "200ms", "--json");

        var checks = result
            .Json.GetProperty("checks")
            .EnumerateArray()
            .ToDictionary(check => $"{check.GetProperty("name")}", check => $"{check.GetProperty("status")}");
        Assert.Equal((1, false), (result.Status, result.Json.GetProperty("passed").GetBoolean()));
        Assert.Equal(
            ["ok", "failed", "failed", "failed"],
            [
                checks[$"tcp://127.0.0.1:{ports[0]}"],
                checks[$"tcp://127.0.0.1:{ports[1]}"],
                checks[$"rtu://{scratch["no-port"]}"],
                checks["page"],
            ]
        );
        Assert.Superset(new HashSet<string> { "clock", "jitter", "real-time priority", "state folder" }, checks.Keys.ToHashSet());
        Assert.False(Directory.Exists(scratch["state"]));
        using var connection = await device.AcceptSocketAsync(TestContext.Current.CancellationToken);
        Assert.Equal(0, connection.Receive(new byte[1]));
    }

    // Synthetic, in the form of `ip -details -json link show`.
    [Theory]
    [InlineData("UP", "ERROR-ACTIVE", 100, "Ok", "500000 bit/s")]
    [InlineData("UP", "ERROR-ACTIVE", 0, "Warning", "bus-off for ever")]
    [InlineData("UP", "BUS-OFF", 100, "Failed", "BUS-OFF")]
    [InlineData("ECHO", "STOPPED", 100, "Failed", "down")]
    public void It_judges_a_can_interface(string flag, string state, int restartMs, string health, string words)
    {
        var json =
            $$"""[{"flags": ["NOARP", "{{flag}}"], "link_type": "can", "linkinfo": {"info_data": {"state": "{{state}}", "restart_ms": {{restartMs}}, "bittiming": {"bitrate": 500000} } } }]""";
        var finding = PortChecks.OfCan("can://can0", "can0", 500_000, CanInterface.Parse(json));
        Assert.Equal((health, true), ($"{finding.Health}", finding.Found.Contains(words, StringComparison.Ordinal)));
    }

    [Fact]
    public void A_can_interface_at_another_bit_rate_than_its_devices_fails()
    {
        var json = """[{"flags": ["UP"], "link_type": "can", "linkinfo": {"info_data": {"bittiming": {"bitrate": 500000}}}}]""";
        var finding = PortChecks.OfCan("can://can0", "can0", 250_000, CanInterface.Parse(json));
        Assert.Equal(Health.Failed, finding.Health);
        Assert.Contains("bitrate 250000", finding.Remedy, StringComparison.Ordinal);
    }
}
