using EdgeController.Runtime.Hosting;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.RealTime;
using EdgeController.Sites;
using EdgeController.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeController.Benchmarks;

/// <summary>From a step in the meter's registers to a changed setpoint in a module's, over real sockets, on the rack under self-consumption.</summary>
internal static class ReactionSpeed
{
    private const int Steps = 20;

    public static IEnumerable<Result> Measure()
    {
        var text = SiteLibrary
            .Open("rack")
            .Content.Replace("dispatch: peak-cutting", "dispatch: self-consumption", StringComparison.Ordinal);
        var site = SiteLibrary.Read(new TextFile("rack", text), new Findings())!;
        using var simulator = new LiveSimulator(site, DemandProfile.Constant(3000, 0), speed: 1, onFreePorts: true);
        simulator.Devices["meter"].Lag = TimeSpan.Zero;
        using var service = new ControlService(simulator.Site, new(ObserveOnly: false, StateFolder: null), NullLogger.Instance);
        service.StartAsync(default).Wait();
        Thread.Sleep(TimeSpan.FromSeconds(8));
        double[] periods = [.. Enumerable.Range(0, Steps).Select(step => React(simulator, step) / site.Spec.Settings.Period)];
        service.StopAsync(default).Wait();
        return
        [
            new("From a meter's step to the setpoint, periods: median", Result.Median(periods)),
            new($"The worst of {Steps}", periods.Max(), Most: 2),
        ];
    }

    private static TimeSpan React(LiveSimulator simulator, int step)
    {
        var plant = simulator.Plant;
        double SetpointW() => plant.Converters.Sum(module => module.Command.Active.PowerW);

        // Long enough to settle. The last reaction came at a fixed phase of the cycle, so the steps sweep a whole period.
        Thread.Sleep(TimeSpan.FromSeconds(5) + plant.Spec.Settings.Period * step / Steps);
        var reaction = new TaskCompletionSource<TimeSpan>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (simulator.Gate)
        {
            var (beforeW, steppedAt) = (SetpointW(), default(TimeSpan?));
            plant.ExtraLoadW = step % 2 == 0 ? 1000 : 0;
            simulator.AfterStep = () =>
            {
                steppedAt ??= plant.Now;
                if (Math.Abs(SetpointW() - beforeW) > 100)
                    reaction.TrySetResult(plant.Now - steppedAt.Value);
            };
        }

        return reaction.Task.WaitAsync(TimeSpan.FromSeconds(10)).Result;
    }
}
