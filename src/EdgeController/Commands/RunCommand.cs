using System.CommandLine;
using EdgeController.Hosting;
using EdgeController.Output;
using EdgeController.Runtime.Hosting;
using EdgeController.Runtime.State;

namespace EdgeController.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var (siteName, service) = (Options.Site(), new ServiceOptions());
        var command = new Command(
            "run",
            "Control a site until SIGTERM or Ctrl-C, then leave it in its fallback.\n\nExample: edgectl run site.yaml --observe --for 1m"
        )
        {
            siteName,
        };
        service.All.ToList().ForEach(command.Add);
        command.SetAction(
            async (parsed, _) =>
            {
                var terminal = parsed.Terminal(service.Json);
                var site = service.LoadSite(parsed, parsed.GetRequiredValue(siteName));
                var settings = new ServiceSettings(
                    parsed.GetValue(service.Observe),
                    parsed.GetValue(service.State) ?? StateStore.UsualFolder
                );
                var report = await ServiceHost.ControlAsync(
                    site,
                    settings,
                    parsed.GetValue(service.For),
                    parsed.GetValue(service.Listen) is not null,
                    Logs.ToStandardError()
                );
                RunSummary.Print(terminal, report);
                return ExitStatus.Done;
            }
        );
        return command;
    }
}
