using EdgeController.Devices.Polling;
using EdgeController.Fieldbus.Timing;
using EdgeController.Runtime.Monitoring;

namespace EdgeController.Runtime.Hosting;

/// <summary>Drives one bus worker in real time.</summary>
internal sealed class BusThread(IBusWorker worker, IClock clock, EventLog log)
{
    private static readonly TimeSpan LongestNap = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromSeconds(1);

    public IBusWorker Worker => worker;

    public Task RunAsync(CancellationToken stop) => DedicatedThread.Run($"bus {worker.Endpoint.Place}", () =>
    {
        using (worker)
        {
            while (!stop.IsCancellationRequested)
                clock.SleepUntil(Turn());
        }
    });

    private TimeSpan Turn()
    {
        try
        {
            var wakeAt = worker.Work();
            worker.Publish();
            return Times.Min(wakeAt, clock.Now + LongestNap);
        }
        catch (Exception e)
        {
            // Its devices go stale and fall back; the other buses carry on.
            log.WorkerFailed(e, worker.Endpoint);
            return clock.Now + RestAfterFailure;
        }
    }
}
