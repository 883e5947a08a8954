using EdgeController.Devices.Exchange;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Modbus;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Devices.Polling;

internal sealed class ModbusWorker(IReadOnlyList<DeviceChannel> devices, IByteLink link, IClock clock, TimeSpan period, bool observeOnly)
    : IBusWorker
{
    private readonly ModbusClient _client = new(link, devices[0].Spec.Endpoint, clock, observeOnly);
    private readonly ModbusDriver[] _drivers = [.. devices.Select(device => new ModbusDriver(device, new CycleSlots(period)))];
    private ModbusDriver? _unpublished;
    private long _transactions;

    public Endpoint Endpoint => devices[0].Spec.Endpoint;

    public long Transactions => Volatile.Read(ref _transactions);

    public TimeSpan Work()
    {
        var now = clock.Now;
        var wakeAt = new CycleSlots(period).NextWrite(now);
        (ModbusDriver Driver, ModbusJob Job)? next = null;
        foreach (var driver in _drivers)
        {
            driver.CollectCommand(now);
            foreach (var job in driver.Jobs)
            {
                var readyAt = Times.Max(job.DueAt, Times.Max(driver.BackOff.Until, _client.ReadyAt(driver.Channel.Spec.Unit)));
                wakeAt = Times.Min(wakeAt, readyAt);
                if (readyAt <= now && (next is not { } best || job.Rank < best.Job.Rank))
                    next = (driver, job);
            }
        }

        if (next is not { } chosen)
            return wakeAt;
        Run(chosen.Driver, chosen.Job, now);
        return clock.Now;
    }

    public void Publish()
    {
        _unpublished?.Publish();
        _unpublished = null;
    }

    public void Dispose() => _client.Dispose();

    private void Run(ModbusDriver driver, ModbusJob job, TimeSpan now)
    {
        _client.DevicePause = driver.Pause;
        var result = job.Run(_client, now);
        if (result.Answered)
        {
            driver.BackOff.Answered();
            Volatile.Write(ref _transactions, _transactions + 1);
            _unpublished = driver;
        }
        else if (result.Failure != ModbusFailure.ReadOnly)
        {
            driver.BackOff.Failed(clock.Now);
            if (driver.BackOff.Until > clock.Now)
                driver.Forget();
        }

        // A refusal belongs to its request and stands until that one succeeds; silence belongs to the device.
        job.Refusal = result is { Answered: true, Succeeded: false } ? job.Refusal ?? _client.Explain(result) : null;
        driver.Channel.RefusesCommands = Array.Exists(driver.Jobs, static j => j is CommandJob { IsStuck: true });
        driver.Channel.Problem = result.Answered ? driver.Problem : _client.Explain(result);
    }
}
