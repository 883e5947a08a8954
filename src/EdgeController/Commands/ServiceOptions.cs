using System.CommandLine;
using EdgeController.Sites;
using EdgeController.Text;

namespace EdgeController.Commands;

/// <summary>The flags of <c>run</c>, which <c>demo</c> takes too.</summary>
internal sealed class ServiceOptions
{
    public Option<TimeSpan?> For { get; } = Options.For();

    public Option<TimeSpan?> Period { get; } =
        Options.Duration("--period", "The cycle's period, in place of the site file's.", "10ms", "10s");

    public Option<bool> Observe { get; } = new("--observe") { Description = "Read and decide, but never write to a device." };

    public Option<string?> State { get; } = Options.State();

    public Option<string?> Listen { get; } =
        Options.Parsed(
            "--listen",
            "URL",
            $"Where to serve the page and the API. Default {WebSettings.UsualAddress}.",
            $"an address like {WebSettings.ListenForms}",
            text => new WebSettings().ListeningOn(text) is null ? null : text
        );

    public Option<bool> Json { get; } = Options.Json();

    public IEnumerable<Option> All => [For, Period, Observe, State, Listen, Json];

    /// <exception cref="InputException">The site has errors.</exception>
    public Site LoadSite(ParseResult parsed, string nameOrPath)
    {
        var site = Options.LoadSite(nameOrPath, parsed.Terminal(Json), parsed.GetValue(Period));
        var web = parsed.GetValue(Listen) is { } address ? site.Outlets.Web.ListeningOn(address)! : site.Outlets.Web;
        return web is { IsOff: false, Listen.Scheme: "https", Tls: null }
            ? throw Options.Usage("HTTPS needs a certificate", "Add 'web: {certificate: cert.pem, key: key.pem}' to the site file")
            : site with
            {
                Outlets = site.Outlets with { Web = web },
            };
    }
}
