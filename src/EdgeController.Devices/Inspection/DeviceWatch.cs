using EdgeController.Control.Signals;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Polling;
using EdgeController.Devices.SunSpec;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Modbus;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Devices.Inspection;

/// <summary>Reads one device through the service's own drivers, on a transport that refuses writes.</summary>
public sealed class DeviceWatch : IDisposable
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500);

    private readonly IClock _clock;
    private readonly DeviceChannel _channel;
    private readonly IBusWorker? _worker;

    /// <param name="link">Stays the caller's; null for the gateway's own chips.</param>
    public DeviceWatch(DeviceSpec device, TappedLink? link, IClock clock)
    {
        _clock = clock;
        string? problem = null;
        if (device.Profile is SunSpecProfile sunSpec)
        {
            using var client = new ModbusClient(link!, device.Endpoint, clock, readOnly: true);
            var result = SunSpecChain.Discover(client, device.Unit, sunSpec, out var chain);
            (Chain, problem) = (
                chain,
                chain is not null ? null
                : result.Answered ? SunSpecChain.NotFound
                : client.Explain(result)
            );
            device = chain is null ? device : device with { Profile = SunSpecLayout.Of(chain, sunSpec, everyPoint: true) };
        }

        _channel = new DeviceChannel(device, Period) { Problem = problem };
        _worker = problem is null ? BusWorkers.For([_channel], _ => link!, clock, Period, observeOnly: true) : null;
    }

    /// <summary>Null unless it is a SunSpec device.</summary>
    public SunSpecChain? Chain { get; }

    public DeviceSample Sample => DeviceSample.Of(_channel, _clock.Now, _channel.Problem);

    /// <summary>Polls until every point has been heard, or none more is.</summary>
    public DeviceSample Settle()
    {
        var endpoint = _channel.Spec.Endpoint;
        var patience = endpoint.IsCan
            ? TimeSpan.FromSeconds(3)
            : 2 * (endpoint.Timeout + endpoint.WireTime(256)) + TimeSpan.FromMilliseconds(200);
        var (missing, giveUpAt) = (int.MaxValue, _clock.Now + patience);
        while (_worker is not null && missing > 0 && _clock.Now < giveUpAt)
        {
            Turn(giveUpAt);
            _channel.Collect();
            var stillMissing = Enumerable
                .Range(0, _channel.Spec.Profile.Points.Count)
                .Count(point => _channel.Read(point, _clock.Now).Quality == Quality.Missing);
            (missing, giveUpAt) = (stillMissing, stillMissing < missing ? _clock.Now + patience : giveUpAt);
        }

        return Sample;
    }

    public void PollFor(TimeSpan duration)
    {
        for (var end = _clock.Now + duration; _clock.Now < end;)
            Turn(end);
    }

    public void Dispose() => _worker?.Dispose();

    private void Turn(TimeSpan latest)
    {
        var wakeAt = _worker?.Work() ?? latest;
        _worker?.Publish();
        _clock.SleepUntil(Times.Min(wakeAt, latest));
    }
}
