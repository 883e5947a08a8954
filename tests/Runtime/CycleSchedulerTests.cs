using CsCheck;
using EdgeController.Runtime.Cycle;
using EdgeController.Simulation.VirtualTime;

namespace EdgeController.Tests.Runtime;

public class CycleSchedulerTests
{
    [Fact]
    public void Deadlines_are_absolute_and_an_overrun_is_counted_and_skipped()
    {
        var clock = new VirtualClock();
        var scheduler = new CycleScheduler(clock, Ms(100));
        var starts = new List<double>();
        foreach (var workMs in new[] { 7, 93, 250, 1, 1 })
        {
            starts.Add(scheduler.AwaitCycle().TotalMilliseconds);
            clock.SleepUntil(clock.Now + Ms(workMs));
            scheduler.EndCycle();
        }

        Assert.Equal([100, 200, 300, 600, 700], starts);
        Assert.Equal((5, 2), (scheduler.Cycles, scheduler.Overruns));
    }

    [Fact]
    public void Allocation_after_warm_up_is_reported()
    {
        var scheduler = new CycleScheduler(new VirtualClock(), Ms(100));
        for (var cycle = 0; cycle < 20; cycle++)
        {
            scheduler.AwaitCycle();
            GC.KeepAlive(cycle is 3 or 15 ? new byte[1000] : null);
            scheduler.EndCycle();
        }

        Assert.InRange(scheduler.AllocatedBytes, 1000, 1100);
    }

    [Fact]
    public void Percentiles_are_never_understated() => Property.Holds(Gen.Long[0, 5_000_000].Array[1, 300], samples =>
        {
            var histogram = new LatenessHistogram();
            Array.ForEach(samples, us => histogram.Add(TimeSpan.FromMicroseconds(us)));
            var exact = samples.Order().ElementAt((int)Math.Ceiling(0.5 * samples.Length) - 1);
            Assert.InRange(histogram.PercentileUs(0.5), exact, exact + exact / 16);
        });
}
