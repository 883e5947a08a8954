using System.CommandLine;
using EdgeController.Output;
using EdgeController.Sites;
using EdgeController.Text;

namespace EdgeController.Commands;

internal static class CheckCommand
{
    public static Command Create()
    {
        var (siteName, json) = (Options.Site(), Options.Json());
        var command = new Command(
            "check",
            "Validate a site file and its profiles, and show its buses and fallbacks.\n\nExample: edgectl check site.yaml"
        )
        {
            siteName,
            json,
        };
        command.SetAction(parsed =>
        {
            var (terminal, findings) = (parsed.Terminal(json), new Findings());
            var site = SiteLibrary.Read(SiteLibrary.Open(parsed.GetRequiredValue(siteName)), findings);
            SiteSummary.Print(terminal, site, findings);
            return site is null ? ExitStatus.Failed : ExitStatus.Done;
        });
        return command;
    }
}
