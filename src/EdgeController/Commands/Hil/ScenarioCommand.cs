using System.CommandLine;
using System.Text.Json;
using EdgeController.Hosting;
using EdgeController.Output;
using EdgeController.Simulation.RealTime;
using EdgeController.Simulation.Scenarios;
using EdgeController.Simulation.VirtualTime;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Commands.Hil;

internal static class ScenarioCommand
{
    public const string UsualOut = "hil-failures";

    public static Option<string?> Out() =>
        new("--out") { HelpName = "DIR", Description = $"Where a failure's files go. Default {UsualOut}." };

    public static Command Create()
    {
        var paths = new Argument<string[]>("PATH") { Description = "Scenario files, or folders of them.", Arity = ArgumentArity.OneOrMore };
        var junit = new Option<string?>("--junit") { HelpName = "FILE", Description = "Also write the results as JUnit XML." };
        var realtime = new Option<bool>("--realtime")
        {
            Description = "Run against a separate 'edgectl run', over sockets and pseudo-terminals.",
        };
        var real = new Option<string[]>("--real")
        {
            HelpName = "DEVICE",
            Description = "With --realtime: this device is real, on the site's own endpoint. May be repeated.",
        };
        var (folder, json) = (Out(), Options.Json());
        var command = new Command(
            "run",
            "Run scenarios, and check their expectations and the plant's rules.\n\nExample: edgectl hil run hil/scenarios --junit hil.xml"
        )
        {
            paths,
            junit,
            realtime,
            real,
            folder,
            json,
        };
        command.SetAction(parsed =>
        {
            var (terminal, scenarios, realDevices) = (
                parsed.Terminal(json),
                ReadAll(parsed.GetRequiredValue(paths)),
                parsed.GetValue(real) ?? []
            );
            CheckReal(realDevices, parsed.GetValue(realtime), scenarios);
            var junitPath = parsed.GetValue(junit) is { } asked ? ReportFiles.Writable(asked) : null;
            using var interruption = parsed.GetValue(realtime) ? new Interruption() : null;
            var (files, outcomes) = (
                new FailureFiles(parsed.GetValue(folder) ?? UsualOut),
                new List<(ScenarioResult Result, string[] Files)>()
            );
            foreach (var scenario in scenarios.TakeWhile(_ => interruption?.Token.IsCancellationRequested != true))
            {
                var result = interruption is null
                    ? VirtualRun.Of(scenario)
                    : new RealTimeRun(ThisProgram(), realDevices, interruption.Token).Of(scenario);
                outcomes.Add((result, result.HasFailed ? files.Write(result, withScenario: false) : []));
                Show(terminal, result, outcomes[^1].Files);
            }

            if (junitPath is not null)
                JUnitReport.Of([.. outcomes.Select(outcome => outcome.Result)]).Save(junitPath);
            return Conclude(terminal, outcomes) && interruption?.Token.IsCancellationRequested != true
                ? ExitStatus.Done
                : ExitStatus.Failed;
        });
        return command;
    }

    public static void WriteFailures(Utf8JsonWriter json, ScenarioResult result, string[] files)
    {
        json.WriteObjects("failures", result.Failures, failure =>
        {
            json.WriteRounded("at_s", failure.At.TotalSeconds, 2);
            json.WriteString("expected", failure.Expected);
            json.WriteString("found", failure.Found);
            json.WriteNumber("line", failure.Line);
        });
        json.WriteStrings("files", files);
    }

    public static void Show(Terminal terminal, ScenarioResult result, string[] files)
    {
        terminal.Live($"{StatusOf(result),-8}{result.Scenario.Name}{(result.SkippedBecause is { } reason ? $": {reason}" : "")}");
        foreach (
            var line in result
                .Failures.Take(5)
                .Select(failure => failure.ToString())
                .Concat(files.Length > 0 ? [$"see {string.Join(", ", files)}"] : [])
        )
        {
            terminal.Live($"        {line}");
        }
    }

    private static string StatusOf(ScenarioResult result) =>
        result.HasFailed ? "failed"
        : result.SkippedBecause is null ? "passed"
        : "skipped";

    private static string[] ThisProgram() =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "edgectl"
            ? [Environment.ProcessPath!]
            : ["dotnet", Path.Combine(AppContext.BaseDirectory, "edgectl.dll")];

    /// <summary>All are read before any runs, so that every error comes at once.</summary>
    private static List<Scenario> ReadAll(string[] paths)
    {
        var findings = new Findings();
        var scenarios = paths
            .SelectMany(FilesIn)
            .Select(path => Scenario.Read(TextFile.Read(path, YamlDocument.MostMegabytes), findings))
            .OfType<Scenario>()
            .ToList();
        findings.ThrowOnError();
        return scenarios;
    }

    private static string[] FilesIn(string path)
    {
        string[] files = !Directory.Exists(path)
            ? [path]
            :
            [
                .. Directory
                    .GetFiles(path, "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 8 })
                    .Where(file => Path.GetExtension(file).ToLowerInvariant() is ".yaml" or ".yml")
                    .Order(StringComparer.Ordinal),
            ];
        return files is []
            ? throw new InputException(path, 0, "There is no scenario in this folder", "Name one that holds .yaml files")
            : files;
    }

    private static void CheckReal(string[] devices, bool isRealTime, List<Scenario> scenarios)
    {
        if (devices.Length > 0 && !isRealTime)
            throw Options.Usage("A real device lives in real time", "Add --realtime");
        foreach (var scenario in scenarios)
        {
            string[] names = [.. scenario.Site.Devices.Select(device => device.Name)];
            if (devices.Except(names, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
            {
                throw new InputException(
                    scenario.File.Name,
                    0,
                    $"Its site has no device {UserText.Quote(unknown)}",
                    UserText.Suggest(unknown, names)
                );
            }
        }
    }

    private static bool Conclude(Terminal terminal, List<(ScenarioResult Result, string[] Files)> outcomes)
    {
        int Count(string status) => outcomes.Count(outcome => StatusOf(outcome.Result) == status);
        terminal.Result(
            json =>
            {
                Array.ForEach(["passed", "failed", "skipped"], status => json.WriteNumber(status, Count(status)));
                json.WriteObjects("scenarios", outcomes, outcome =>
                {
                    json.WriteString("name", outcome.Result.Scenario.Name);
                    json.WriteString("status", StatusOf(outcome.Result));
                    WriteFailures(json, outcome.Result, outcome.Files);
                });
            },
            () => [$"{Count("passed")} passed, {Count("failed")} failed{(Count("skipped") > 0 ? $", {Count("skipped")} skipped" : "")}"]
        );
        return Count("failed") == 0;
    }
}
