using System.CommandLine;
using System.Text.Json;
using EdgeController.Control.Equipment;
using EdgeController.Output;
using EdgeController.Reports;
using EdgeController.Sites;
using EdgeController.Text;

namespace EdgeController.Commands.Studies;

/// <summary>What every study takes, and how each ends.</summary>
internal sealed class StudyOptions
{
    private static readonly Dictionary<string, DroopKind?> Laws = new(StringComparer.OrdinalIgnoreCase)
    {
        ["ic"] = DroopKind.IncrementalCost,
        ["soc"] = DroopKind.Soc,
        ["pv"] = DroopKind.Power,
        ["adaptive"] = DroopKind.AdaptivePower,
    };

    private readonly Argument<string> _site = Options.Site();
    private readonly Option<bool> _json = Options.Json();
    private readonly Option<string?> _report = new("--report") { HelpName = "FILE", Description = "Also write a self-contained HTML report with charts." };

    public static Option<DroopKind?> Law() => Options.Parsed(
        "--law", "ic|soc|pv|adaptive", "In place of the site's droop law.", "ic, soc, pv or adaptive",
        text => DroopNames.Laws.TryGetValue(text, out var law) ? law : Laws.GetValueOrDefault(text));

    /// <param name="run">Gives the report, and the members of the JSON object.</param>
    public Command Create(string name, string description, Option[] own, Func<ParseResult, (Report Report, Action<Utf8JsonWriter> Json)> run)
    {
        var command = new Command(name, description) { _site };
        own.Concat([_report, _json]).ToList().ForEach(command.Add);
        command.SetAction(parsed =>
        {
            var path = parsed.GetValue(_report) is { } asked ? ReportFiles.PrepareHtml(asked) : null;
            var (report, json) = run(parsed);
            if (path is not null)
                File.WriteAllText(path, HtmlPage.Of(report));
            parsed.Terminal(_json).Result(json, () => [.. PlainText.Of(report), .. path is null ? Array.Empty<string>() : ["", $"Wrote {path}."]]);
            return ExitStatus.Done;
        });
        return command;
    }

    /// <param name="key">The section of a site file that makes it one of this kind.</param>
    public Site LoadSite(ParseResult parsed, Topology topology, string key, string example)
    {
        var name = parsed.GetRequiredValue(_site);
        var site = Options.LoadSite(name, parsed.Terminal(_json));
        return site.Spec.Topology == topology ? site : throw new InputException(name, 0, $"This study needs a site with a '{key}' section", $"Start from 'edgectl init {example} site.yaml'");
    }

    public Site LoadIsland(ParseResult parsed, Option<DroopKind?> lawOption)
    {
        var site = LoadSite(parsed, Topology.Droop, "droop", "island");
        var law = parsed.GetValue(lawOption) ?? site.Spec.Droop.Law;
        if (law == DroopKind.IncrementalCost && site.Spec.Batteries.Select(DroopNames.UnfitForCostDroop).FirstOrDefault(problem => problem is not null) is { } problem)
            throw new InputException(parsed.GetRequiredValue(_site), 0, problem, "Give it a 'cost' and a 'cycle_life', or choose another --law");
        return site with { Spec = site.Spec with { Droop = site.Spec.Droop with { Law = law } } };
    }
}
