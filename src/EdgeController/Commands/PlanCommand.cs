using System.CommandLine;
using System.Diagnostics;
using EdgeController.Commands.Studies;
using EdgeController.Output;
using EdgeController.Planning.Schedules;
using EdgeController.Reports;
using EdgeController.Runtime.Plans;
using EdgeController.Runtime.State;
using EdgeController.Sites;
using EdgeController.Studies.Bills;
using EdgeController.Studies.Energy;
using EdgeController.Text;
using EdgeController.Text.Yaml;
using NodaTime;

namespace EdgeController.Commands;

internal sealed class PlanCommand
{
    private readonly Argument<string> _subject = new("PROBLEM.json|SITE") { Description = "A problem file, or a site with a tariff." };
    private readonly Option<Method?> _method = Options.Choice<Method>(
        "--method",
        "Choose peak and cost at once (the default), or level first as the rack paper does."
    );
    private readonly Option<double?> _soc = Options.Number(
        "--soc-percent",
        "Of a site's battery. Default: as last saved, or the simulator's start.",
        0,
        100
    );
    private readonly Option<string?> _state = Options.State();
    private readonly Option<string?> _report = StudyOptions.ReportOption();
    private readonly Option<bool> _json = Options.Json();
    private readonly TariffOption _tariff = new();
    private readonly DemandOptions _demand = new(needsHours: true);

    private enum Method
    {
        Joint,
        TwoStage,
    }

    private Option[] ForSites => [_soc, _state, _tariff.Option, .. _demand.All];

    public static Command Create() => new PlanCommand().Build();

    private Command Build()
    {
        var command = new Command(
            "plan",
            "The cheapest battery schedule: for a problem file, or for a site's coming day, or for the first day of its DATA.\n\nExample: edgectl plan house"
        )
        {
            _subject,
            _method,
            _report,
            _json,
        };
        Array.ForEach(ForSites, command.Add);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var (terminal, subject) = (parsed.Terminal(_json), parsed.GetRequiredValue(_subject));
        var reportPath = parsed.GetValue(_report) is { } asked ? ReportFiles.PrepareHtml(asked) : null;
        var (problem, origin) = subject.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
            ? ReadProblem(parsed, subject)
            : PoseForSite(parsed, _tariff.Apply(parsed, Options.LoadSite(subject, terminal)).RequirePlanning());

        var (planner, start) = (new Planner(), Stopwatch.GetTimestamp());
        var schedule = parsed.GetValue(_method) == Method.TwoStage ? planner.SolveInTwoStages(problem) : planner.Solve(problem);
        var summary = new PlanSummary(schedule, origin, Stopwatch.GetElapsedTime(start));
        if (schedule.Flaw() is { } flaw)
            throw new IOException($"The schedule that was found breaks {flaw}, and is withheld. Check the problem for extreme values");

        if (reportPath is not null)
            File.WriteAllText(reportPath, HtmlPage.Of(summary.Report));
        Diagnostic[] errors = schedule.Broken is null
            ? []
            : [new(subject, 0, schedule.Broken.Describe(problem), "Relax that limit; the schedule shown breaks it least")];
        terminal.Result(
            json =>
            {
                summary.Write(json);
                json.WriteDiagnostics("errors", errors);
            },
            () => PlainText.Of(summary.Report)
        );
        terminal.Complain(errors);
        return errors is [] ? ExitStatus.Done : ExitStatus.Failed;
    }

    private (Problem, PlanOrigin) ReadProblem(ParseResult parsed, string path) =>
        Array.Find(ForSites, option => parsed.GetResult(option) is not null) is { } stray
            ? throw Options.Usage($"{stray.Name} is for a site, and a problem file says everything itself", "Remove it")
            : (
                ProblemReader.Read(TextFile.Read(path, YamlDocument.MostMegabytes)),
                new(Path.GetFileName(path), "the problem file", false, DateTimeZone.Utc)
            );

    private (Problem, PlanOrigin) PoseForSite(ParseResult parsed, Site site)
    {
        var saved = _demand.HasFile(parsed)
            ? new RecordFile()
            : RecordFile.Peek(new StateStore(parsed.GetValue(_state) ?? StateStore.UsualFolder, site.Name));
        if (parsed.GetValue(_tariff.Option) is not null)
            Array.ForEach([saved.Feeds.Buy, saved.Feeds.Sell], prices => prices.Clear());
        var day = new ComingDay(site, saved, parsed.GetValue(_soc) / 100, SystemClock.Instance.GetCurrentInstant());
        var zone = site.Planning!.Tariff.Calendar.Zone;
        if (_demand.HasFile(parsed) || day.OwnForecast is not { } source)
        {
            var data = _demand.Read(parsed, day.Invent);
            return (day.From(data), new(site.Name, data.Source, data.IsSynthetic, zone));
        }

        return Array.Find(_demand.All, option => parsed.GetResult(option) is not null) is { } stray
            ? throw Options.Usage($"{stray.Name} describes data, but the plan uses {source}", "Remove it, or add --data FILE")
            : (day.FromOwnForecast(), new(site.Name, source, false, zone));
    }
}
