using System.Diagnostics;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Runtime.Cycle;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.VirtualTime;
using EdgeController.Sites;
using EdgeController.Text;

namespace EdgeController.Benchmarks;

/// <summary><c>Controller.Step</c> alone, timed within the whole stack in virtual time, so on real readings and with other work between the steps.</summary>
internal sealed class StepSpeed : ICycleTap
{
    private readonly List<double> _microseconds = new(100_000);
    private long _start;

    public static IEnumerable<Result> Measure()
    {
        var house = StudySpeed.Reference("house");
        MedianUs(house);
        yield return new("Controller.Step of the house, us", MedianUs(house), Most: 5);
        int[] sizes = [8, 16, 32, 64];
        var times = Array.ConvertAll(sizes, devices => MedianUs(HouseWith(devices)));
        foreach (var (devices, us) in sizes.Zip(times))
            yield return new($"With {devices} devices, us", us);
        yield return new("Time for each device at 64, over that at 16", times[3] / times[1] / 4, Most: 1.1);
    }

    public void Sensed(SiteImage image) => _start = Stopwatch.GetTimestamp();

    public void Decided(SiteImage image, SiteCommands commands) =>
        _microseconds.Add(1e6 * (Stopwatch.GetTimestamp() - _start) / Stopwatch.Frequency);

    /// <summary>Half of the further devices are grid converters, and half PV converters.</summary>
    private static Site HouseWith(int devices)
    {
        var more = Enumerable
            .Range(6, devices - 6)
            .Select(i =>
                $"  extra-{i}: {{role: {(i % 2 == 0 ? "grid" : "pv")}-converter, profile: edge-converter, endpoint: 'tcp://127.0.0.1:{16_000 + i}', rating_w: 200}}\n"
            );
        var (text, findings) = (
            SiteLibrary.Open("house").Content.Replace("\ndevices:\n", $"\ndevices:\n{string.Concat(more)}", StringComparison.Ordinal),
            new Findings()
        );
        return SiteLibrary.Read(new TextFile("house", text), findings) ?? throw new InputException(findings.Errors);
    }

    private static double MedianUs(Site site)
    {
        var (bench, timer) = (new VirtualBench(site, SyntheticDay.For(site, seed: 1)), new StepSpeed());
        bench.AddController(new ControlLoop(bench.Site, observeOnly: false) { Tap = timer });
        bench.Run(TimeSpan.FromMinutes(60));
        return bench.Loop!.Controller.Status.State == SiteState.Running ? Result.Median(timer._microseconds) : double.NaN;
    }
}
