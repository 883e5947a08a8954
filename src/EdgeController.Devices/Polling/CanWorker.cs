using EdgeController.Devices.Exchange;
using EdgeController.Devices.MeanWell;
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
    private readonly ICanDriver[] _drivers;
    private readonly (KeepAlive KeepAlive, TimeSpan DueAt)[] _keepAlives;
    private readonly CanPort _port;
    private readonly IClock _clock;
    private readonly TimeSpan _nap;
    private TimeSpan _drainedAt;
    private TimeSpan _nextRequestAt;
    private int _lastRequester;
    private long _transactions;

    public CanWorker(IReadOnlyList<DeviceChannel> devices, IByteLink link, IClock clock, TimeSpan period, bool observeOnly)
    {
        (_devices, _clock, _nap, _drainedAt) = ([.. devices], clock, Times.Min(period, LongestNap), clock.Now);
        _drivers = [.. devices.Select(device => DriverFor(device, period))];
        _keepAlives =
        [
            .. devices
                .Select(device => device.Spec.Profile)
                .OfType<CanProfile>()
                .SelectMany(p => p.KeepAlives)
                .Distinct()
                .Select(k => (k, TimeSpan.Zero)),
        ];
        _port = new CanPort(link, Endpoint, clock, observeOnly ? _drivers.SelectMany(driver => driver.HarmlessFrames).ToHashSet() : null);
    }

    public Endpoint Endpoint => _devices[0].Spec.Endpoint;

    public long Transactions => Volatile.Read(ref _transactions);

    public static ICanDriver DriverFor(DeviceChannel device, TimeSpan period, bool isFinishedLog = false) =>
        device.Spec.Profile is MeanWellProfile ? new MeanWellDriver(device, period) : new CanDriver(device, isFinishedLog);

    public TimeSpan Work()
    {
        var (now, heard) = (_clock.Now, 0);

        // A waiting frame may have come just after the last turn, and is dated so: a stall cannot make old frames look new.
        for (; heard < MostFramesPerTurn && _port.TryReceive(now, out var frame); heard++)
        {
            foreach (var driver in _drivers)
                driver.Receive(frame, _drainedAt);
        }

        _drainedAt = heard < MostFramesPerTurn ? now : _drainedAt;
        Volatile.Write(ref _transactions, _transactions + heard + SendKeepAlives(now) + SendRequest(now));
        for (var i = 0; i < _devices.Length; i++)
            _devices[i].Problem = _port.Problem ?? _drivers[i].Problem;
        return heard == MostFramesPerTurn ? _clock.Now
            : _nextRequestAt > _clock.Now ? _nextRequestAt
            : Times.NextSlot(_clock.Now, _nap, _nap / 2);
    }

    public void Publish()
    {
        foreach (var driver in _drivers)
            driver.Publish();
    }

    public void Dispose() => _port.Dispose();

    private int SendKeepAlives(TimeSpan now)
    {
        var sent = 0;
        foreach (ref var entry in _keepAlives.AsSpan())
        {
            if (now < entry.DueAt)
                continue;
            sent += _port.TrySend(entry.KeepAlive.Frame) ? 1 : 0;
            entry.DueAt = Times.NextSlot(now, entry.KeepAlive.Every);
        }

        return sent;
    }

    /// <summary>One request for each slot, with the devices taking turns.</summary>
    private int SendRequest(TimeSpan now)
    {
        for (var tried = 0; tried < _drivers.Length && now >= _nextRequestAt; tried++)
        {
            _lastRequester = (_lastRequester + 1) % _drivers.Length;
            if (!_drivers[_lastRequester].TryRequest(now, out var frame))
                continue;
            var isSent = _port.TrySend(frame);
            _nextRequestAt = _clock.Now + MeanWellProfile.RequestSpacing;
            return isSent ? 1 : 0;
        }

        return 0;
    }
}
