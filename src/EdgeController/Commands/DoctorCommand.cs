using System.CommandLine;
using EdgeController.Output;
using EdgeController.Runtime.Diagnosis;
using EdgeController.Runtime.State;
using EdgeController.Text.Yaml;

namespace EdgeController.Commands;

internal static class DoctorCommand
{
    private const string InstalledSite = "/etc/edgectl/site.yaml";

    public static Command Create()
    {
        var (siteName, state, json) = (Options.Site(), Options.State(), Options.Json());
        var duration = Options.Duration("--for", "How long to measure the jitter. Default 3s.", "100ms", "1h");
        siteName.Arity = ArgumentArity.ZeroOrOne;
        var command = new Command(
            "doctor",
            $"Check this gateway: permissions, real-time priority, clock, ports, CAN and jitter. SITE is {InstalledSite} by default.\n\nExample: sudo -u edgectl edgectl doctor"
        )
        {
            siteName,
            state,
            duration,
            json,
        };
        command.SetAction(parsed =>
        {
            var (terminal, path) = (
                parsed.Terminal(json),
                parsed.GetValue(siteName) ?? (File.Exists(InstalledSite) ? InstalledSite : null)
            );
            var doctor = new Doctor(
                path is null ? null : Options.LoadSite(path, terminal),
                parsed.GetValue(state) ?? StateStore.UsualFolder
            );
            var findings = doctor.Examine(parsed.GetValue(duration) ?? TimeSpan.FromSeconds(3)).ToList();
            var hasPassed = findings.TrueForAll(finding => finding.Health != Health.Failed);
            terminal.Result(
                writer =>
                {
                    writer.WriteBoolean("passed", hasPassed);
                    writer.WriteObjects("checks", findings, finding =>
                    {
                        writer.WriteString("name", finding.Name);
                        writer.WriteString("status", Field.Word(finding.Health));
                        writer.WriteString("found", finding.Found);
                        writer.WriteString("remedy", finding.Remedy);
                    });
                    RunSummary.Write(writer, doctor.Lateness);
                },
                () =>
                    findings.Select(finding =>
                        $"{Field.Word(finding.Health),-8} {finding.Name}: {finding.Found}{(finding.Remedy is null ? "" : $"; {finding.Remedy}")}."
                    )
            );
            return hasPassed ? ExitStatus.Done : ExitStatus.Failed;
        });
        return command;
    }
}
