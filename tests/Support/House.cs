using EdgeController.Simulation.VirtualTime;
using EdgeController.Sites;

namespace EdgeController.Tests.Support;

/// <summary>The reference house, and edits that also fit the other reference sites.</summary>
internal static class House
{
    public static readonly (string, string) DualObjective = ("dispatch: self-consumption", "dispatch: dual-objective");

    public static (string, string) Soc(double percent) => ("start_soc_percent: 50", $"start_soc_percent: {percent}");

    public static (string, string) Sharing(string law) => ("sharing: master-slave", $"sharing: {law}");

    public static (string, string) ExportLimit(double watts) => ("# export_limit_w: 2000", $"export_limit_w: {watts}");

    public static (string, string) Control(string line) => ("  period: 100ms\n", $"  period: 100ms\n  {line}\n");

    public static (string, string) Device(string name, string line) => ($"\n  {name}:\n", $"\n  {name}:\n    {line}\n");

    public static (string, string)[] MovedTo(int[] ports, string serialPort) =>
        [.. ports.Select((port, i) => ($":{15021 + i}\n", $":{port} \n")), ("/tmp/edgectl-house-rs485", serialPort)];

    public static string Text(params (string, string)[] edits) => ReferenceSite.House.Text(edits);

    public static Site Site(params (string, string)[] edits) => ReferenceSite.House.Site(edits);

    public static VirtualBench Running(double loadW, double pvW, params (string, string)[] edits) =>
        ReferenceSite.House.Running(loadW, pvW, edits);
}
