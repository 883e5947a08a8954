using EdgeController.Simulation.VirtualTime;
using EdgeController.Sites;

namespace EdgeController.Tests.Support;

/// <summary>The reference rack on a fixed setpoint.</summary>
internal static class Rack
{
    /// <summary>So large that it never fills or empties in a test.</summary>
    public static readonly (string, string) EndlessBattery = ("capacity_kwh: 14.34", "capacity_kwh: 2000");

    public static (string, string) Soc(double percent) => ("start_soc_percent: 60", $"start_soc_percent: {percent}");

    public static Site Site(double setpointW, params (string, string)[] edits) =>
        ReferenceSite.Rack.Site([("dispatch: peak-cutting", "dispatch: fixed"), ("setpoint_w: 0", $"setpoint_w: {setpointW}"), .. edits]);

    public static VirtualBench Running(double setpointW, params (string, string)[] edits) =>
        ReferenceSite.Running(Site(setpointW, edits), 20_000, 0);
}
