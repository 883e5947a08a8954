using System.CommandLine;
using EdgeController.Output;
using EdgeController.Reports;
using EdgeController.Runtime.Recording;
using EdgeController.Sites;
using EdgeController.Text;

namespace EdgeController.Commands.Hil;

internal static class ReplayCommand
{
    private const int MostShown = 40;

    public static Command Create()
    {
        var (path, json) = (new Argument<string>("FILE") { Description = "A recording from the state folder." }, Options.Json());
        var other = new Option<string?>("--site")
        {
            HelpName = "SITE",
            Description = "Decide with this site file, in place of the recorded one. It must have the same devices.",
        };
        var command = new Command(
            "replay",
            "Feed a flight recording to the controller, and show where it decides otherwise.\n\nExample: edgectl hil replay /var/lib/edgectl/house.recordings/0001.json.gz"
        )
        {
            path,
            other,
            json,
        };
        command.SetAction(parsed =>
        {
            var (recording, findings) = (RecordingFile.Read(parsed.GetRequiredValue(path)), new Findings());
            var site = SiteLibrary.Read(
                parsed.GetValue(other) is { } name ? SiteLibrary.Open(name) : recording.SiteFile,
                findings,
                recording.Period
            );
            findings.ThrowOnError();
            if (!Replay.Fits(recording, site!.Spec))
            {
                throw new InputException(
                    parsed.GetRequiredValue(path),
                    0,
                    $"It was recorded with other devices than {UserText.Quote(site.Name)} has",
                    "Use a site with the same ones"
                );
            }

            var replay = new Replay(recording, site.Spec);
            Print(parsed.Terminal(json), recording, replay);
            return replay.Differences.Count == 0 ? ExitStatus.Done : ExitStatus.Failed;
        });
        return command;
    }

    private static void Print(Terminal terminal, RecordingFile recording, Replay replay) =>
        terminal.Result(
            json =>
            {
                json.WriteString("cause", recording.Cause);
                json.WriteNumber("cycles", replay.Cycles);
                json.WriteNumber("warm_up_cycles", replay.WarmUpCycles);
                json.WriteObjects("differences", replay.Differences, difference =>
                {
                    json.WriteRounded("at_s", difference.At.TotalSeconds, 2);
                    json.WriteNumber("cycles", difference.Cycles);
                    json.WriteString("output", difference.Output);
                    json.WriteString("recorded", difference.Recorded);
                    json.WriteString("replayed", difference.Replayed);
                });
            },
            () =>
                PlainText.Of(
                    new Report(
                        $"Recorded for {recording.Cause}",
                        [
                            $"{replay.Cycles} cycles compared, after {replay.WarmUpCycles} to warm up: {(replay.Differences.Count == 0 ? "every decision is the same" : $"{replay.Differences.Count} differences")}.",
                        ],
                        replay.Differences.Count == 0
                            ? []
                            :
                            [
                                new(
                                    "The first of them",
                                    ["Output", "Recorded", "Replayed", "From, s", "Cycles"],
                                    [
                                        .. replay
                                            .Differences.Take(MostShown)
                                            .Select(d =>
                                                new[] { d.Output, d.Recorded, d.Replayed, $"{d.At.TotalSeconds:0.0}", $"{d.Cycles}" }
                                            ),
                                    ],
                                    TextColumns: 3
                                ),
                            ],
                        []
                    )
                )
        );
}
