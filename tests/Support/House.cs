using EdgeController.Control;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.VirtualTime;
using EdgeController.Sites;
using EdgeController.Text;

namespace EdgeController.Tests.Support;

/// <summary>The reference house, changed as a user would change it: by editing its file.</summary>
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

    public static string Text(params (string Old, string New)[] edits) => edits.Aggregate(SiteLibrary.Open("house").Content, (text, edit) =>
    {
        Assert.Contains(edit.Old, text, StringComparison.Ordinal);
        return text.Replace(edit.Old, edit.New, StringComparison.Ordinal);
    });

    public static Site Site(params (string, string)[] edits)
    {
        var findings = new Findings();
        var site = SiteLibrary.Read(new TextFile("site.yaml", Text(edits)), findings);
        findings.ThrowOnError();
        return site!;
    }

    /// <summary>In virtual time, with the controller started and settled.</summary>
    public static VirtualBench Running(double loadW, double pvW, params (string, string)[] edits)
    {
        var bench = new VirtualBench(Site(edits), DemandProfile.Constant(loadW, pvW));
        bench.StartController();
        bench.Run(Seconds(40));
        return bench;
    }

    extension(VirtualBench bench)
    {
        public ControlStatus Status => bench.Loop!.Controller.Status;

        public double GridW => bench.Plant["grid-main"].PowerW + bench.Plant["grid-aux"].PowerW;

        public double BatteryW => bench.Plant["battery"].PowerW;

        public string[] Holders => [.. bench.Plant.Converters.Where(converter => converter.IsInVoltageMode).Select(converter => converter.Spec.Name)];

        public void SetDemand(double loadW, double pvW = 0) => bench.Plant.Demand = DemandProfile.Constant(loadW, pvW);

        public void AssertUnharmed()
        {
            Assert.Empty(bench.Plant.Referee.Violations);
            Assert.Equal(0, bench.Plant.UnservedWh, 0.001);
        }
    }
}
