using EdgeController.Control;
using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Text.Yaml;

namespace EdgeController.Runtime.Recording;

/// <summary>Cycles in a row in which one output differs; the words describe the first of them.</summary>
/// <param name="At">Since the service began.</param>
public sealed record Difference(string Output, TimeSpan At, int Cycles, string Recorded, string Replayed);

/// <summary>
/// Feeds recorded images to a new controller. Each cycle it is told what was really sent, since that is what the next image answers;
/// so one difference does not breed others.
/// </summary>
public sealed class Replay
{
    private const double Tolerance = 0.01;

    private readonly List<Difference> _differences = [];
    private readonly Dictionary<string, (int Index, int LastCycle)> _open = [];

    public Replay(RecordingFile recording, SiteSpec site)
    {
        var (controller, image, recorded, replayed) = (
            new Controller(site, recording.Memory),
            new SiteImage(site),
            new SiteCommands(site),
            new SiteCommands(site)
        );

        // Joining late, the controller lacks the timers and filters that the service had.
        var warmUp =
            recording.FirstCycle == 0
                ? 0
                : (int)Math.Min(recording.Frames.Count / 2, (site.Settings.MinOnTime + TimeSpan.FromSeconds(10)) / recording.Period);
        (WarmUpCycles, Cycles) = (warmUp, recording.Frames.Count - warmUp);
        foreach (var (cycle, frame) in recording.Frames.Index())
        {
            Frame.Load(frame, image, recorded);
            controller.Step(image, replayed, sentInstead: recorded);
            if (cycle == 0 && warmUp > 0)
                controller.Join(recorded);
            foreach (var (output, was, now) in cycle < warmUp ? [] : Compare(site, recorded, replayed))
                Note(new Difference(output, image.Now, 1, was, now), cycle);
        }
    }

    public int WarmUpCycles { get; }

    /// <summary>Those that were compared.</summary>
    public int Cycles { get; }

    public IReadOnlyList<Difference> Differences => _differences;

    public static bool Fits(RecordingFile recording, SiteSpec site) =>
        Frame.LengthFor(site) is var length && recording.Frames.All(frame => frame.Length == length);

    private static IEnumerable<(string Output, string Recorded, string Replayed)> Compare(
        SiteSpec site,
        SiteCommands recorded,
        SiteCommands replayed
    ) =>
        site
            .Converters.Select((converter, i) => Compare(converter, recorded.Converters[i], replayed.Converters[i]))
            .Append(("contactors", Contactors(recorded), Contactors(replayed)))
            .Append(("loads", LoadsOff(site, recorded), LoadsOff(site, replayed)))
            .Where(output => output.Item2 != output.Item3);

    private static (string, string, string) Compare(ConverterSpec converter, ConverterCommand? recorded, ConverterCommand? replayed)
    {
        if (recorded?.Active.Mode != replayed?.Active.Mode || recorded is not { } was || replayed is not { } now)
        {
            return (
                converter.Name,
                recorded is { } a ? Field.Word(a.Active.Mode) : "no command",
                replayed is { } b ? Field.Word(b.Active.Mode) : "no command"
            );
        }

        foreach (var (first, second) in Figures(was).Zip(Figures(now)))
        {
            var allowed = first.Unit switch
            {
                "W" => Tolerance * converter.RatingW,
                "V" => Tolerance / 10 * first.Value,
                _ => Tolerance * first.Value,
            };
            if (Math.Abs(first.Value - second.Value) > allowed)
            {
                return (
                    converter.Name,
                    $"{first.Name} {first.Value:0.###} {first.Unit}",
                    $"{second.Name} {second.Value:0.###} {second.Unit}"
                );
            }
        }

        return (converter.Name, "", "");
    }

    private static (string Name, double Value, string Unit)[] Figures(ConverterCommand command) =>
        [
            ("power", command.Active.PowerW, "W"),
            ("voltage", command.Active.VoltageV, "V"),
            ("slope", command.Active.DroopOhm, "ohm"),
            ("source limit", command.Active.Limit.SourceW, "W"),
            ("sink limit", command.Active.Limit.SinkW, "W"),
            ("charge limit", command.Active.ChargeLimitA, "A"),
            ("discharge limit", command.Active.DischargeLimitA, "A"),
            ("battery minimum", command.BatteryMinV, "V"),
            ("battery maximum", command.BatteryMaxV, "V"),
        ];

    private static string Contactors(SiteCommands commands) =>
        string.Join(
            ", ",
            commands.Contactors.Select(c =>
                c.Coil ? "closed"
                : c.Precharge ? "precharging"
                : "open"
            )
        );

    private static string LoadsOff(SiteSpec site, SiteCommands commands) =>
        $"off: {string.Join(", ", site.Loads.Where((_, i) => (commands.LoadsOff & (1UL << i)) != 0).Select(load => load.Name).DefaultIfEmpty("none"))}";

    private void Note(Difference difference, int cycle)
    {
        if (_open.TryGetValue(difference.Output, out var open) && open.LastCycle == cycle - 1)
        {
            _differences[open.Index] = _differences[open.Index] with { Cycles = _differences[open.Index].Cycles + 1 };
            _open[difference.Output] = (open.Index, cycle);
            return;
        }

        _open[difference.Output] = (_differences.Count, cycle);
        _differences.Add(difference);
    }
}
