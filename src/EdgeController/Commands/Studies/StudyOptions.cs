using System.CommandLine;
using System.Text.Json;
using EdgeController.Control.Equipment;
using EdgeController.Output;
using EdgeController.Reports;
using EdgeController.Simulation.Demand;
using EdgeController.Sites;
using EdgeController.Studies;
using EdgeController.Text;

namespace EdgeController.Commands.Studies;

/// <summary>What every study takes, and how each ends.</summary>
/// <param name="isSiteOptional">The site then only sizes the synthetic data.</param>
internal sealed class StudyOptions(bool isSiteOptional = false, bool needsHours = true)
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
    private readonly Option<string?> _report = ReportOption();

    public DemandOptions Demand { get; } = new(needsHours);

    public static void Write(Utf8JsonWriter json, StudyData data)
    {
        json.WriteString("data", data.Source);
        json.WriteBoolean("synthetic", data.IsSynthetic);
        json.WriteRounded("days", data.Days, 3);
        json.WriteRounded("load_kwh", data.LoadKwh, 3);
        json.WriteRounded("pv_kwh", data.PvKwh, 3);
    }

    public static Option<string?> ReportOption() =>
        new("--report") { HelpName = "FILE", Description = "Also write a self-contained HTML report with charts." };

    public static Option<DroopKind?> Law() =>
        Options.Parsed("--law", "ic|soc|pv|adaptive", "In place of the site's droop law.", "ic, soc, pv or adaptive", text =>
            DroopNames.Laws.TryGetValue(text, out var law) ? law : Laws.GetValueOrDefault(text)
        );

    /// <param name="run">Gives the report, and the members of the JSON object.</param>
    public Command Create(
        string name,
        string description,
        Option[] own,
        Func<ParseResult, (Report Report, Action<Utf8JsonWriter> Json)> run
    )
    {
        _site.DefaultValueFactory = isSiteOptional ? _ => "house" : null;
        var command = new Command(name, description) { _site };
        own.Concat([_report, _json]).ToList().ForEach(command.Add);
        command.SetAction(parsed =>
        {
            var path = parsed.GetValue(_report) is { } asked ? ReportFiles.PrepareHtml(asked) : null;
            var (report, json) = run(parsed);
            if (path is not null)
                File.WriteAllText(path, HtmlPage.Of(report));
            parsed
                .Terminal(_json)
                .Result(json, () => [.. PlainText.Of(report), .. path is null ? Array.Empty<string>() : ["", $"Wrote {path}."]]);
            return ExitStatus.Done;
        });
        return command;
    }

    public StudyData ReadData(ParseResult parsed, Site site, string? loadColumn = null) =>
        new(Demand.Read(parsed, seed => SyntheticYear.For(site, seed), loadColumn));

    public Site LoadAnySite(ParseResult parsed) => Options.LoadSite(parsed.GetRequiredValue(_site), parsed.Terminal(_json));

    public Site LoadSiteWithOneBattery(ParseResult parsed) =>
        LoadAnySite(parsed) is { Spec.Topology: not (Topology.Droop or Topology.Network) } site
            ? site
            : throw new InputException(
                parsed.GetRequiredValue(_site),
                0,
                "This study is for a house or a rack",
                "Use 'study droop' for an island, and 'study flow' for a network"
            );

    /// <param name="key">The section of a site file that makes it one of this kind.</param>
    public Site LoadSite(ParseResult parsed, Topology topology, string key, string example)
    {
        var (name, site) = (parsed.GetRequiredValue(_site), LoadAnySite(parsed));
        return site.Spec.Topology == topology
            ? site
            : throw new InputException(
                name,
                0,
                $"This study needs a site with a '{key}' section",
                $"Start from 'edgectl init {example} site.yaml'"
            );
    }

    public Site LoadIsland(ParseResult parsed, Option<DroopKind?> lawOption)
    {
        var site = LoadSite(parsed, Topology.Droop, "droop", "island");
        var law = parsed.GetValue(lawOption) ?? site.Spec.Droop.Law;
        if (
            law == DroopKind.IncrementalCost
            && site.Spec.Batteries.Select(DroopNames.UnfitForCostDroop).FirstOrDefault(problem => problem is not null) is { } problem
        )
        {
            throw new InputException(
                parsed.GetRequiredValue(_site),
                0,
                problem,
                "Give it a 'cost' and a 'cycle_life', or choose another --law"
            );
        }

        return site with
        {
            Spec = site.Spec with { Droop = site.Spec.Droop with { Law = law } },
        };
    }
}
