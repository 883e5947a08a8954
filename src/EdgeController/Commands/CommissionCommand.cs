using System.CommandLine;
using EdgeController.Commissioning;
using EdgeController.Commissioning.Benches;
using EdgeController.Hosting;
using EdgeController.Output;
using EdgeController.Runtime.State;
using EdgeController.Simulation.Plant;
using EdgeController.Sites;
using Serilog.Extensions.Logging;

namespace EdgeController.Commands;

internal static class CommissionCommand
{
    public static Command Create()
    {
        var (siteName, state, json) = (Options.Site(), Options.State(), Options.Json());
        var simulate = new Option<bool>("--simulate") { Description = "Rehearse on the simulated plant, in virtual time." };
        var planted = Options.Choice<PlantedFault>("--fault", "With --simulate, plant this.");
        var report = new Option<string?>("--report")
        {
            HelpName = "FILE",
            Description = "The HTML report; the JSON goes beside it. On real equipment the default is a dated file here.",
        };
        var yes = new Option<bool>("--yes") { Description = "Go on to the steps that switch and move power, without asking." };
        var command = new Command(
            "commission",
            "Prove a site step by step, and write a record to sign.\n\nExample: edgectl commission rack --simulate --report rack.html"
        )
        {
            siteName,
            simulate,
            planted,
            report,
            yes,
            state,
            json,
        };
        command.SetAction(parsed =>
        {
            var (terminal, isSimulated) = (parsed.Terminal(json), parsed.GetValue(simulate));
            var site = Options.LoadSite(parsed.GetRequiredValue(siteName), terminal);
            if (parsed.GetValue(planted) is not null && !isSimulated)
                throw Options.Usage("A fault can be planted only in the simulator", "Add --simulate");
            using var logs = new SerilogLoggerFactory(Logs.ToStandardError(), dispose: true);
            using IBench bench = isSimulated
                ? new SimulatedBench(site, parsed.GetValue(planted))
                : new RealBench(site, parsed.GetValue(state) ?? StateStore.UsualFolder, logs.CreateLogger("commission"));
            var files = ReportFiles.Prepare(
                parsed.GetValue(report)
                    ?? (isSimulated ? null : $"commission-{Uri.EscapeDataString(site.Name)}-{DateTime.Now:yyyyMMdd-HHmmss}.html")
            );

            using var interruption = new Interruption();
            var record = new Procedure(bench, terminal.Progress, interruption.Token).Run(() =>
                isSimulated || parsed.GetValue(yes) || Confirm(site, terminal, interruption.Token)
            );
            files?.Write(record);
            CommissioningSummary.Print(terminal, record, files);
            return record.Passed ? ExitStatus.Done : ExitStatus.Failed;
        });
        return command;
    }

    private static bool Confirm(Site site, Terminal terminal, CancellationToken interrupted)
    {
        terminal.Progress(
            $"The next steps switch contactors and run the converters of {site.Name} up to their ratings{(site.Spec.Io.HasEmergencyStop ? "; the emergency-stop test cuts its power" : "")}."
        );
        terminal.Progress("Make sure that nobody is working on it. Type 'yes' to go on:");
        var answer = Task.Run(Console.In.ReadLine, CancellationToken.None);
        Task.WaitAny([answer, Task.Delay(Timeout.Infinite, interrupted)], CancellationToken.None);
        return answer.IsCompletedSuccessfully && "yes".Equals(answer.Result?.Trim(), StringComparison.OrdinalIgnoreCase);
    }
}
