using System.Collections.Concurrent;
using System.Text.Json;
using MQTTnet;
using MQTTnet.Protocol;

namespace EdgeController.Tests.Interop;

[Collection<RealTime>]
public sealed class MosquittoTests : IDisposable
{
    private const string Root = "edgectl/house-demo";
    private const string Password = "correct-horse";

    private readonly Scratch _scratch = new();
    private readonly int[] _ports = Loopback.FreePorts(2);
    private readonly ConcurrentQueue<(string Topic, string Payload)> _heard = [];
    private readonly IMqttClient _watcher = new MqttClientFactory().CreateMqttClient();
    private Child _broker = null!;

    public MosquittoTests()
    {
        Certificates.Write(_scratch, "broker");
        Certificates.Write(_scratch, "stranger");
        using (var passwords = new Child("mosquitto_passwd", "-b", "-c", _scratch["passwords"], "gateway", Password))
            passwords.AssertSucceeds();
        _scratch.Write(
            "mosquitto.conf",
            $"""
            user {Environment.UserName}
            per_listener_settings true
            persistence true
            persistence_location {_scratch[""]}/
            listener {_ports[0]} 127.0.0.1
            certfile {_scratch["broker.pem"]}
            keyfile {_scratch["broker.key"]}
            password_file {_scratch["passwords"]}
            listener {_ports[1]} 127.0.0.1
            allow_anonymous true
            """
        );
        _watcher.ApplicationMessageReceivedAsync += received =>
        {
            _heard.Enqueue((received.ApplicationMessage.Topic, received.ApplicationMessage.ConvertPayloadToString() ?? ""));
            return Task.CompletedTask;
        };
    }

    public void Dispose()
    {
        _watcher.Dispose();
        _broker?.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task State_discovery_commands_a_restart_of_the_broker_and_the_last_will()
    {
        await StartBrokerAsync();
        await PublishAsync($"{Root}/command/stop", "{}", retain: true);
        using var demo = StartDemo("broker.pem", Password);
        var state = JsonElement.Parse(Hear($"{Root}/state"));
        Hear($"{Root}/availability", "online");
        AssertFitForTheEnergyDashboard(state);

        await PublishAsync($"{Root}/command/stop", "{}", retain: true);
        Hear($"{Root}/result", "A retained command is ignored");
        await PublishAsync($"{Root}/command/setpoint", """{"power_w": 100, "for_s": 60}""");
        await PublishAsync($"{Root}/command/strategy", """{"strategy": "dual-objective"}""");
        Hear($"{Root}/state", "\"strategy\":\"dual-objective\",\"stopped\":false,\"setpoint_w\":null");

        _heard.Clear();
        await PublishAsync("homeassistant/status", "online");
        Hear("homeassistant/sensor/edgectl_house-demo/state/config");

        _broker.Signal(Child.Terminate);
        _broker.WaitForExit();
        demo.WaitFor("alarms", "MQTT");
        var cycles = demo.Status.GetProperty("cycle").GetProperty("cycles").GetInt32();
        demo.Process.WaitUntil(() => demo.Status.GetProperty("cycle").GetProperty("cycles").GetInt32() > cycles + 40);
        _heard.Clear();
        await StartBrokerAsync();
        Hear($"{Root}/alarms", "MQTT");
        Hear($"{Root}/alarms", "[]");
        string[] Times(string topic) =>
            [
                .. _heard
                    .Where(message => message.Topic == $"{Root}/{topic}")
                    .Select(message => JsonElement.Parse(message.Payload).GetProperty("time").GetString()!),
            ];
        Assert.Equal(3, Times("backlog").Length);
        Assert.Equal([.. Times("backlog").Append(Times("state")[^1]).Order()], [.. Times("backlog"), Times("state")[^1]]);
        Assert.False(demo.Status.GetProperty("stopped").GetBoolean());

        _heard.Clear();
        demo.Process.Signal(Child.Kill);
        Hear($"{Root}/availability", "offline");
        Assert.DoesNotContain(Password, demo.Process.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("stranger.pem", Password, "certificate")]
    [InlineData("broker.pem", "wrong", "NotAuthorized")]
    public async Task A_broker_that_is_not_ours_or_refuses_us_is_an_alarm_and_control_goes_on(
        string authority,
        string password,
        string words
    )
    {
        await StartBrokerAsync();
        using var demo = StartDemo(authority, password);
        demo.WaitFor("alarms", words);
        demo.WaitFor("state", "running");
        Assert.Empty(_heard);
    }

    private void AssertFitForTheEnergyDashboard(JsonElement state)
    {
        var configs = _heard
            .Where(message => message.Topic.StartsWith("homeassistant/", StringComparison.Ordinal) && message.Payload != "")
            .ToList();
        Assert.All(configs, config =>
            Assert.Matches("^homeassistant/(sensor|button|select)/[a-zA-Z0-9_-]+/[a-zA-Z0-9_-]+/config$", config.Topic)
        );
        var sensors = configs
            .Where(config => config.Topic.Contains("/sensor/", StringComparison.Ordinal))
            .Select(config => JsonElement.Parse(config.Payload))
            .ToList();
        Assert.Distinct(sensors.Select(sensor => sensor.GetProperty("unique_id").GetString()));
        Assert.Contains($"{Demo.Markup} temperature", sensors.Select(sensor => sensor.GetProperty("name").GetString()));
        Assert.Equal(
            6,
            sensors.Count(sensor =>
                $"{sensor}".Contains(
                    "\"device_class\":\"energy\",\"unit_of_measurement\":\"kWh\",\"state_class\":\"total_increasing\"",
                    StringComparison.Ordinal
                )
            )
        );
        Assert.All(sensors, sensor =>
        {
            var keys = sensor
                .GetProperty("value_template")
                .GetString()!
                .Split(["{{ value_json", " }}", ".", "['", "']"], StringSplitOptions.RemoveEmptyEntries);
            Assert.NotEqual(JsonValueKind.Null, keys.Aggregate(state, (node, key) => node.GetProperty(key)).ValueKind);
        });
    }

    private Demo StartDemo(string authority, string password)
    {
        _scratch.Write("password", password + "\n");
        var mqtt =
            $"mqtt: {{broker: 'mqtts://127.0.0.1:{_ports[0]}', ca_file: {authority}, username: gateway, password_file: password, interval: 1s, backlog: 3, commands: [stop, strategy]}}\n";
        return new Demo(_scratch.Write("site.yaml", Demo.HostileHouse(mqtt)));
    }

    // The watcher's session outlives the broker, so it misses nothing of what is sent just after a restart.
    private async Task StartBrokerAsync()
    {
        _broker?.Dispose();
        _broker = new Child("mosquitto", "-c", _scratch["mosquitto.conf"]);
        _broker.WaitToHear("running");
        _broker.WaitUntil(() => !_watcher.IsConnected);
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer("127.0.0.1", _ports[1])
            .WithClientId("watcher")
            .WithCleanStart(false)
            .WithSessionExpiryInterval(600);
        if (!(await _watcher.ConnectAsync(options.Build(), TestContext.Current.CancellationToken)).IsSessionPresent)
            await _watcher.SubscribeAsync("#", MqttQualityOfServiceLevel.AtLeastOnce, TestContext.Current.CancellationToken);
    }

    private Task<MqttClientPublishResult> PublishAsync(string topic, string payload, bool retain = false) =>
        _watcher.PublishStringAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain, TestContext.Current.CancellationToken);

    private string Hear(string topic, string words = "")
    {
        bool Fits((string Topic, string Payload) message) =>
            message.Topic == topic && message.Payload.Contains(words, StringComparison.Ordinal);
        _broker.WaitUntil(() => _heard.Any(Fits));
        return _heard.First(Fits).Payload;
    }
}
