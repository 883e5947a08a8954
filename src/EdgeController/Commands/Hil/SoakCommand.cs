using System.Collections.Concurrent;
using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using EdgeController.Output;
using EdgeController.Simulation.Plant;
using EdgeController.Simulation.Scenarios;
using EdgeController.Simulation.Soak;
using EdgeController.Simulation.VirtualTime;
using EdgeController.Sites;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Commands.Hil;

internal static class SoakCommand
{
    private const int MostSeeds = 100_000;
    private const int MostSaved = 50;

    // Shrinking runs a seed many times over.
    private const int MostShrunk = 5;

    public static Command Create()
    {
        var (siteName, folder, json) = (Options.Site(), ScenarioCommand.Out(), Options.Json());
        siteName.Arity = ArgumentArity.ZeroOrOne;
        var seeds = Options.Parsed(
            "--seeds",
            "A..B",
            "Both included, or a single seed. Default 1..10.",
            $"a seed, or a span of up to {MostSeeds} such as 1..100",
            ParseSeeds
        );
        var (length, jobs) = (
            Options.Duration("--duration", "The simulated time of each seed. Default 1h.", "6m", "1d"),
            Options.Number("--jobs", "Seeds at once. Default: one for each core.", 1, 256)
        );
        var command = new Command(
            "soak",
            "Random loads and faults from seeds, in virtual time. Without SITE, the reference sites take turns.\n\nExample: edgectl hil soak --seeds 1..20"
        )
        {
            siteName,
            seeds,
            length,
            jobs,
            folder,
            json,
        };
        command.SetAction(parsed =>
        {
            var (terminal, named, duration) = (
                parsed.Terminal(json),
                parsed.GetValue(siteName),
                parsed.GetValue(length) ?? TimeSpan.FromHours(1)
            );
            var site =
                named is null || SiteLibrary.IsReference(named)
                    ? named?.ToLowerInvariant()
                    : Path.GetFullPath(Options.LoadSite(named, terminal).File.Name);
            var ((first, last), files, watch) = (
                parsed.GetValue(seeds) ?? (1, 10),
                new FailureFiles(parsed.GetValue(folder) ?? ScenarioCommand.UsualOut),
                Stopwatch.StartNew()
            );
            string SiteOf(int seed) => site ?? SoakRun.ReferenceSiteOf(seed);

            var (tally, progress) = (new Tally(), new ProgressLine(terminal));
            var runs = Partitioner
                .Create(Enumerable.Range(first, last - first + 1), EnumerablePartitionerOptions.NoBuffering)
                .AsParallel()
                .AsOrdered()
                .WithMergeOptions(ParallelMergeOptions.NotBuffered)
                .WithDegreeOfParallelism((int)(parsed.GetValue(jobs) ?? Environment.ProcessorCount))
                .Select(seed => (seed, SoakRun.Of(SiteOf(seed), seed, duration)));
            foreach (var (seed, result) in runs)
            {
                tally.Add(result);
                progress.Show($"seed {seed} of {first}..{last}: {tally.Violations} violations", (seed - first + 1.0) / (last - first + 1));
                if (!result.HasFailed)
                    continue;

                // The same seed runs the same way, so the trace is taken only now.
                string[] saved = tally.Failed.Count < MostSaved ? files.Write(VirtualRun.Of(result.Scenario), withScenario: true) : [];
                if (tally.Failed.Count < MostShrunk)
                {
                    var shrunk = SoakRun.Shrunk(SiteOf(seed), seed, duration, result.Failures[0]);
                    saved = [.. saved, .. files.Write(VirtualRun.Of(shrunk), withScenario: true)];
                }

                tally.Failed.Add(
                    (
                        seed,
                        result,
                        saved,
                        $"edgectl hil soak {ForShell(SiteOf(seed))} --seeds {seed} --duration {Durations.Format(duration)}"
                    )
                );
                progress.Clear();
                ScenarioCommand.Show(terminal, result, saved);
                terminal.Live($"        again: {tally.Failed[^1].Command}");
            }

            progress.Clear();
            tally.Print(terminal, watch.Elapsed);
            return tally.Violations == 0 ? ExitStatus.Done : ExitStatus.Failed;
        });
        return command;
    }

    private static (int First, int Last)? ParseSeeds(string text)
    {
        var ends = Array.ConvertAll(text.Split(".."), end =>
            int.TryParse(end, NumberStyles.None, CultureInfo.InvariantCulture, out var seed) ? seed : -1
        );
        return ends is [>= 0] or [>= 0, >= 0] && ends[^1] - ends[0] is >= 0 and < MostSeeds ? (ends[0], ends[^1]) : null;
    }

    private static string ForShell(string word) =>
        word.All(c => char.IsAsciiLetterOrDigit(c) || "/._-".Contains(c))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private sealed class Tally
    {
        private readonly SortedDictionary<ViolationKind, (TimeSpan Waived, TimeSpan Judged)> _waived = [];
        private int _runs;
        private int _faults;
        private TimeSpan _simulated;
        private ulong _digest;

        public int Violations { get; private set; }

        public List<(int Seed, ScenarioResult Result, string[] Files, string Command)> Failed { get; } = [];

        private IEnumerable<(string Rule, double Percent)> WaivedShares =>
            _waived.Select(entry => (Field.Word(entry.Key), 100 * (entry.Value.Waived / entry.Value.Judged)));

        public void Add(ScenarioResult result)
        {
            _runs++;
            _faults += result.FaultsInjected;
            _simulated += result.Simulated;
            _digest = unchecked(31 * _digest + result.Digest);
            Violations += result.Failures.Count;
            foreach (var (rule, waived) in result.Waived)
            {
                var before = _waived.GetValueOrDefault(rule);
                _waived[rule] = (before.Waived + waived, before.Judged + result.Simulated);
            }
        }

        public void Print(Terminal terminal, TimeSpan took) =>
            terminal.Result(
                json =>
                {
                    json.WriteNumber("runs", _runs);
                    json.WriteRounded("simulated_hours", _simulated.TotalHours, 3);
                    json.WriteNumber("faults", _faults);
                    json.WriteNumber("violations", Violations);
                    json.WriteString("digest", $"{_digest:x16}");
                    json.WriteStartObject("waived_percent");
                    foreach (var (rule, percent) in WaivedShares)
                        json.WriteRounded(rule, percent, 2);
                    json.WriteEndObject();
                    json.WriteObjects("failed_seeds", Failed, failed =>
                    {
                        json.WriteNumber("seed", failed.Seed);
                        json.WriteString("command", failed.Command);
                        ScenarioCommand.WriteFailures(json, failed.Result, failed.Files);
                    });
                },
                () =>
                    [
                        $"{_runs} runs, {_simulated.TotalHours:0.#} simulated hours, {_faults} faults, {Violations} violations; {_simulated / took:0} times real time; digest {_digest:x16}",
                        $"Waived because of a fault, in percent of the time: {string.Join(", ", WaivedShares.Select(share => $"{share.Rule} {share.Percent:0.0}"))}",
                    ]
            );
    }
}
