using System.Buffers;
using System.Threading.Channels;
using System.Threading.RateLimiting;
using EdgeController.Control.Supervision;
using EdgeController.Hosting;
using EdgeController.Output;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.Operators;
using EdgeController.Sites;
using EdgeController.Text;
using EdgeController.Text.Yaml;
using EdgeController.Web;
using EdgeController.Web.Documents;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Protocol;

namespace EdgeController.Mqtt;

/// <summary>Publishes the site's state and alarms, takes the commands that are enabled, and keeps what a broker's outage would lose.</summary>
internal sealed partial class MqttBridge(MqttSettings settings, ServiceLink service, ILogger logger) : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestBackOff = TimeSpan.FromMinutes(1);

    private readonly Topics _topics = new(settings);
    private readonly TokenBucketRateLimiter _commands = Gate.Bucket(perSecond: 2, burst: 20);
    private readonly StateBacklog _states = new(settings.Backlog);
    private readonly Channel<byte[]> _results = Channel.CreateBounded<byte[]>(32);
    private bool _hasConnected;
    private volatile bool _mustAnnounce;
    private int _failures;

    public void Dispose() => _commands.Dispose();

    public Task RunAsync(CancellationToken stop) => Task.WhenAll(SampleAsync(stop), StayConnectedAsync(stop));

    private static async Task<bool> WaitAsync(TimeSpan time, CancellationToken stop)
    {
        await Task.Delay(time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return !stop.IsCancellationRequested;
    }

    private static byte[] StateOf(SiteView view) =>
        JsonWriting.Compact(json =>
        {
            StatusJson.WriteSummary(json, view);
            json.WriteObject("converters", () =>
            {
                foreach (var (spec, status) in view.Site.Spec.Converters.Zip(view.Snapshot.Converters))
                {
                    json.WriteObject(UserText.Slug(spec.Name), () =>
                    {
                        json.WriteRounded("power_w", status.PowerW, 0);
                        json.WriteRounded("temperature_c", status.TemperatureC, 1);
                    });
                }
            });
        });

    private static async Task PublishAsync(IMqttClient client, string topic, byte[] payload, bool retain = false)
    {
        using var patience = new CancellationTokenSource(Patience);
        var message = new MqttApplicationMessage
        {
            Topic = topic,
            PayloadSegment = payload,
            Retain = retain,
            QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce,
        };
        if (await client.PublishAsync(message, patience.Token) is { IsSuccess: false } refused)
            throw new IOException($"it refused {topic} ({refused.ReasonCode})");
    }

    // A stalled cycle sends nothing, so that its last values expire at the other end.
    private async Task SampleAsync(CancellationToken stop)
    {
        for (var wait = Tick; await WaitAsync(wait, stop);)
        {
            wait = Tick;
            if (service is not { IsHealthy: true, View: { Snapshot.Control.State: not SiteState.Starting } view })
                continue;
            _states.Add(StateOf(view));
            wait = settings.Interval;
        }
    }

    private async Task StayConnectedAsync(CancellationToken stop)
    {
        // Spread at random, so that a fleet does not return to its broker all at once.
        for (var backOff = TimeSpan.Zero; await WaitAsync(backOff * (0.5 + Random.Shared.NextDouble() / 2), stop);)
        {
            try
            {
                using var client = new MqttClientFactory().CreateMqttClient();
                await ConnectAsync(client, stop);
                await PublishWhileConnectedAsync(client, stop);
                await PublishAsync(client, _topics.Availability, "offline"u8.ToArray(), retain: true);
                await client.DisconnectAsync(cancellationToken: CancellationToken.None);
            }
            catch (Exception e)
            {
                var cause =
                    e is OperationCanceledException ? "it does not answer" : UserText.Printable(e.GetBaseException().Message.TrimEnd('.'));
                if (_failures++ == 0 && !stop.IsCancellationRequested)
                    Lost(settings.Broker.Authority, cause);
                service.Report(
                    "mqtt",
                    $"the MQTT broker cannot be used: {cause}",
                    "check the broker, and the section 'mqtt' of the site file"
                );
                backOff = TimeSpan.FromSeconds(Math.Min(LongestBackOff.TotalSeconds, Math.Pow(2, _failures - 1)));
            }
        }
    }

    private async Task ConnectAsync(IMqttClient client, CancellationToken stop)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(Patience);
        client.ApplicationMessageReceivedAsync += Receive;
        if (
            await client.ConnectAsync(BrokerOptions.For(settings, _topics), patience.Token) is
            { ResultCode: not MqttClientConnectResultCode.Success } refused
        )
        {
            throw new IOException($"it refused the connection ({refused.ResultCode})");
        }

        var filters = new MqttClientSubscribeOptionsBuilder();
        foreach (
            var topic in settings
                .Commands.Select(command => _topics.Command(Field.Word(command)))
                .Concat(settings.DiscoveryPrefix is null ? [] : [_topics.Birth])
        )
        {
            filters.WithTopicFilter(
                topic,
                MqttQualityOfServiceLevel.AtLeastOnce,
                retainAsPublished: true,
                retainHandling: MqttRetainHandling.DoNotSendOnSubscribe
            );
        }

        if (filters.Build() is { TopicFilters.Count: > 0 } subscription)
        {
            var answers = (await client.SubscribeAsync(subscription, patience.Token)).Items;
            ReportRefusal(
                "mqtt-commands",
                answers.FirstOrDefault(answer => answer.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2)?.TopicFilter.Topic
            );
        }
    }

    private async Task PublishWhileConnectedAsync(IMqttClient client, CancellationToken stop)
    {
        var (alarms, isOnline, announced) = (default(IReadOnlyList<Alarm>), default(bool?), default(Site));
        do
        {
            if (!client.IsConnected)
                throw new IOException("the connection was lost");
            if (service.View is not { } view)
                continue;
            if (settings.DiscoveryPrefix is not null && (_mustAnnounce || !ReferenceEquals(announced, view.Site)))
            {
                (_mustAnnounce, announced) = (false, view.Site);
                await AnnounceAsync(client, view.Site);
            }

            if (isOnline != service.IsHealthy)
            {
                await PublishAsync(
                    client,
                    _topics.Availability,
                    [.. (isOnline = service.IsHealthy) == true ? "online"u8 : "offline"u8],
                    retain: true
                );
            }

            if (alarms?.SequenceEqual(view.Alarms) != true)
            {
                await PublishAsync(
                    client,
                    _topics.Alarms,
                    JsonWriting.Compact(json => json.WriteObjects("active", alarms = view.Alarms, alarm => StatusJson.Write(json, alarm))),
                    retain: true
                );
            }

            while (_results.Reader.TryRead(out var result))
                await PublishAsync(client, _topics.Result, result);
            await _states.SendAsync(
                state => PublishAsync(client, _topics.State, state),
                state => PublishAsync(client, _topics.Backlog, state)
            );
            if (_failures > 0 || !_hasConnected)
                Connected(settings.Broker.Authority);
            (_failures, _hasConnected) = (0, true);
            service.Report("mqtt", null);
        } while (await WaitAsync(Tick, stop));
    }

    // A broker that confines us to our own topics must still get the state.
    private async Task AnnounceAsync(IMqttClient client, Site site)
    {
        try
        {
            foreach (var (topic, payload) in new HomeAssistant(site, settings, _topics).Messages())
                await PublishAsync(client, topic, payload, retain: true);
            ReportRefusal("mqtt-discovery", null);
        }
        catch (IOException)
        {
            ReportRefusal("mqtt-discovery", $"{settings.DiscoveryPrefix}/#");
        }
    }

    private void ReportRefusal(string part, string? topic) =>
        service.Report(
            part,
            topic is null ? null : $"the MQTT broker refuses us {topic}",
            "allow it there, or switch it off in the section 'mqtt'"
        );

    private async Task Receive(MqttApplicationMessageReceivedEventArgs received)
    {
        var message = received.ApplicationMessage;
        _mustAnnounce |= message.Topic == _topics.Birth && message.ConvertPayloadToString() == "online";
        foreach (var kind in settings.Commands.Where(command => message.Topic == _topics.Command(Field.Word(command))).Take(1))
        {
            // An empty message is also how a retained one is removed.
            var result =
                message.Retain ? new(Verdict.Refused, "A retained command is ignored")
                : message.Payload.Length is 0 or > OperatorCommand.MostBytes
                    ? new(Verdict.BadInput, "Send a JSON object of up to 64 KiB, such as {}")
                : !Gate.Admits(_commands) ? new(Verdict.Refused, "Too many commands; send at most two a second")
                : await service.SubmitAsync(new OperatorCommand(kind, "mqtt", message.Payload.ToArray()));
            _results.Writer.TryWrite(
                JsonWriting.Compact(json =>
                {
                    json.WriteString("command", Field.Word(kind));
                    Http.Write(json, result);
                })
            );
        }
    }

    [LoggerMessage(25, LogLevel.Information, "Publishing to the MQTT broker {Broker}")]
    private partial void Connected(string broker);

    [LoggerMessage(26, LogLevel.Warning, "The MQTT broker {Broker} cannot be used, and is tried again: {Cause}")]
    private partial void Lost(string broker, string cause);
}
