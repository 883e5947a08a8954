using EdgeController.Devices.Polling;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;
using EdgeController.Runtime.Cycle;

namespace EdgeController.Runtime.Hosting;

/// <summary>Drives a site's bus workers on the real wires, a thread for each, until disposed.</summary>
public sealed class RealTimeBuses : IDisposable
{
    private static readonly TimeSpan LongestNap = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromSeconds(1);

    private readonly IClock _clock;
    private readonly Action<Exception, Endpoint> _onFailure;
    private readonly IBusWorker[] _workers;
    private readonly Task[] _threads;
    private volatile bool _stopping;

    public RealTimeBuses(ControlLoop loop, IClock clock, Action<Exception, Endpoint> onFailure)
    {
        (_clock, _onFailure) = (clock, onFailure);
        _workers = [.. loop.Endpoints.Select(endpoint => loop.CreateWorker(endpoint, place => ByteLinks.To(place, clock), clock))];
        _threads = [.. _workers.Select(worker => DedicatedThread.Run($"bus {worker.Endpoint.Place}", () => Drive(worker)))];
    }

    public long Transactions(Func<Endpoint, bool> isCounted) =>
        _workers.Where(worker => isCounted(worker.Endpoint)).Sum(worker => worker.Transactions);

    internal (Endpoint, long)[] Counts => Array.ConvertAll(_workers, worker => (worker.Endpoint, worker.Transactions));

    public void Dispose()
    {
        _stopping = true;
        Task.WaitAll(_threads);
    }

    private void Drive(IBusWorker worker)
    {
        using (worker)
        {
            while (!_stopping)
                _clock.SleepUntil(Turn(worker));
        }
    }

    private TimeSpan Turn(IBusWorker worker)
    {
        try
        {
            var wakeAt = worker.Work();
            worker.Publish();
            return Times.Min(wakeAt, _clock.Now + LongestNap);
        }
        catch (Exception e)
        {
            // Its devices go stale and fall back; the other buses carry on.
            _onFailure(e, worker.Endpoint);
            return _clock.Now + RestAfterFailure;
        }
    }
}
