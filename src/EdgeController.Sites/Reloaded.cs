using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Sites;

/// <summary>A running site with the control settings of its file as it is now. Equipment and timing stay as they were started.</summary>
/// <param name="NeedsRestart">The keys that have changed and were not taken.</param>
internal sealed record Reloaded(Site Site, IReadOnlyList<string> NeedsRestart)
{
    private static readonly string[] LiveSections = ["control", "rack", "droop", "planning"];
    private static readonly string[] FixedControlKeys = ["period", "device_timeout"];

    /// <exception cref="InputException">The file has errors, or its settings do not fit the running equipment.</exception>
    public static Reloaded From(Site running)
    {
        var (file, findings, period) = (SiteLibrary.Open(running.File.Name), new Findings(), running.Spec.Settings.Period);

        // The running period is either the file's old one, or a flag's that the file may need.
        if (SiteLibrary.Read(file, new Findings()) is null)
            SiteLibrary.Read(file, findings, period);
        findings.ThrowOnError();

        var (old, fresh, merged) = (new YamlEdit(running.File), new YamlEdit(file), new YamlEdit(running.File));
        Array.ForEach(LiveSections, section => merged.Take([section], fresh));
        Array.ForEach(FixedControlKeys, key => merged.Take(["control", key], old));
        if (SiteLibrary.Read(merged.ToFile(), findings, period) is not { } site || site.Spec.Topology != running.Spec.Topology)
        {
            throw new InputException(
                file.Name,
                0,
                "These settings do not fit the equipment that the service was started with",
                "Restart the service"
            );
        }

        var spec = running.Spec with { Settings = site.Spec.Settings, Rack = site.Spec.Rack, Droop = site.Spec.Droop };
        return new(running with { Spec = spec, Planning = site.Planning, File = site.File }, [.. merged.KeysThatDifferFrom(fresh)]);
    }
}
