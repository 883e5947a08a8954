using EdgeController.Devices.Exchange;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Can;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Devices.Polling;

internal sealed class CanWorker : IBusWorker
{
    private const int MostFramesPerTurn = 1024;
    private static readonly TimeSpan LongestNap = TimeSpan.FromMilliseconds(50);

    private readonly DeviceChannel[] _devices;
    private readonly CanDriver[] _drivers;
    private readonly (KeepAlive KeepAlive, TimeSpan DueAt)[] _keepAlives;
    private readonly CanPort _port;
    private readonly IClock _clock;
    private readonly TimeSpan _nap;
    private TimeSpan _drainedAt;
    private long _transactions;

    public CanWorker(IReadOnlyList<DeviceChannel> devices, IByteLink link, IClock clock, TimeSpan period, bool observeOnly)
    {
        (_devices, _clock, _nap, _drainedAt) = ([.. devices], clock, Times.Min(period, LongestNap), clock.Now);
        _drivers = [.. devices.Select(device => new CanDriver(device))];
        _keepAlives = [.. devices.SelectMany(device => ((CanProfile)device.Spec.Profile).KeepAlives).Distinct().Select(keepAlive => (keepAlive, TimeSpan.Zero))];
        _port = new CanPort(link, Endpoint, clock, observeOnly ? _keepAlives.Select(entry => entry.KeepAlive.Frame).ToHashSet() : null);
    }

    public Endpoint Endpoint => _devices[0].Spec.Endpoint;

    public long Transactions => Volatile.Read(ref _transactions);

    public TimeSpan Work()
    {
        var (now, frames) = (_clock.Now, 0);

        // A waiting frame may have come just after the last turn, and is dated so: a stall cannot make old frames look new.
        for (; frames < MostFramesPerTurn && _port.TryReceive(now, out var frame); frames++)
        {
            foreach (var driver in _drivers)
                driver.Receive(frame, _drainedAt);
        }

        var isDrained = frames < MostFramesPerTurn;
        _drainedAt = isDrained ? now : _drainedAt;
        foreach (ref var entry in _keepAlives.AsSpan())
        {
            if (now < entry.DueAt)
                continue;
            frames += _port.TrySend(entry.KeepAlive.Frame) ? 1 : 0;
            entry.DueAt = Times.NextSlot(now, entry.KeepAlive.Every);
        }

        Volatile.Write(ref _transactions, _transactions + frames);
        foreach (var device in _devices)
            device.Problem = _port.Problem;
        return isDrained ? Times.NextSlot(_clock.Now, _nap, _nap / 2) : _clock.Now;
    }

    public void Publish()
    {
        foreach (var driver in _drivers)
            driver.Publish();
    }

    public void Dispose() => _port.Dispose();
}
