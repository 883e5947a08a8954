using EdgeController.Simulation.Demand;
using EdgeController.Simulation.VirtualTime;
using EdgeController.Sites;
using EdgeController.Text;

namespace EdgeController.Tests.Support;

/// <summary>A reference site, changed as a user would change it: by editing its file.</summary>
internal sealed record ReferenceSite(string Name)
{
    public static ReferenceSite House { get; } = new("house");

    public static ReferenceSite House48V { get; } = new("house-48v");

    public static ReferenceSite Rack { get; } = new("rack");

    public static ReferenceSite Island { get; } = new("island");

    public static ReferenceSite Ring { get; } = new("ring");

    public string Text(params (string Old, string New)[] edits) => edits.Aggregate(SiteLibrary.Open(Name).Content, (text, edit) =>
        {
            Assert.Contains(edit.Old, text, StringComparison.Ordinal);
            return text.Replace(edit.Old, edit.New, StringComparison.Ordinal);
        });

    public static Site Parse(string text)
    {
        var findings = new Findings();
        return SiteLibrary.Read(new TextFile("site.yaml", text), findings) ?? throw new InputException(findings.Errors);
    }

    /// <summary>In virtual time, with the controller started and settled.</summary>
    public static VirtualBench Running(Site site, double loadW, double pvW)
    {
        var bench = new VirtualBench(site, DemandProfile.Constant(loadW, pvW));
        bench.StartController();
        bench.Run(Seconds(40));
        return bench;
    }

    public Site Site(params (string, string)[] edits) => Parse(Text(edits));

    public VirtualBench Running(double loadW, double pvW, params (string, string)[] edits) => Running(Site(edits), loadW, pvW);
}
