using System.CommandLine;
using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using EdgeController.Output;
using EdgeController.Runtime.State;
using EdgeController.Sites;
using EdgeController.Text;
using EdgeController.Web;

namespace EdgeController.Commands;

internal static class StatusCommand
{
    public static Command Create()
    {
        var (siteName, state, json) = (Options.Site(), Options.State(), Options.Json());
        siteName.Arity = ArgumentArity.ZeroOrOne;
        var url = Options.Parsed(
            "--url",
            "URL",
            "Of the service. Default: where the state folder says that it listens.",
            "an address such as http://127.0.0.1:8380",
            text => Uri.TryCreate(text, UriKind.Absolute, out var parsed) && parsed.Scheme is "http" or "https" ? parsed : null
        );
        var tokenFile = new Option<string?>("--token-file")
        {
            HelpName = "FILE",
            Description = "Holds the token, which is needed away from loopback.",
        };
        var certificate = new Option<string?>("--certificate")
        {
            HelpName = "FILE",
            Description = "The service's own, to trust it if no authority has signed it. Default: the SITE's.",
        };
        var command = new Command(
            "status",
            "Ask the running service how it is. The exit status is 1 if it does not answer, or has stalled.\n\nExample: edgectl status"
        )
        {
            siteName,
            url,
            tokenFile,
            certificate,
            state,
            json,
        };
        command.SetAction(
            async (parsed, _) =>
            {
                var (terminal, folder) = (parsed.Terminal(json), parsed.GetValue(state) ?? StateStore.UsualFolder);
                var site = parsed.GetValue(siteName) is { } path ? Options.LoadSite(path, terminal) : null;

                // The folder's token goes only to the address that the folder gives.
                var (address, tokenPath) = parsed.GetValue(url) is { } given ? (given, null) : Find(folder, site);
                var status = await AskAsync(
                    address,
                    parsed.GetValue(tokenFile) ?? tokenPath,
                    parsed.GetValue(certificate) ?? site?.Outlets.Web.Tls?.CertificatePath
                );
                terminal.Result(
                    writer => status.EnumerateObject().ToList().ForEach(member => member.WriteTo(writer)),
                    () => StatusSummary.Lines(status, address)
                );
                return status.GetProperty("healthy").GetBoolean() ? ExitStatus.Done : ExitStatus.Failed;
            }
        );
        return command;
    }

    private static (Uri Address, string? TokenPath) Find(string folder, Site? site)
    {
        try
        {
            var running = (site is null ? StateStore.SitesIn(folder) : [site.Name])
                .Where(name => File.Exists(new StateStore(folder, name).AddressPath))
                .ToList();
            if (running.Count > 1)
                throw new InputException(folder, 0, $"Several sites run here ({string.Join(", ", running)})", "Give the SITE");
            if (
                running is [var only]
                && new StateStore(folder, only) is var store
                && Uri.TryCreate(File.ReadAllText(store.AddressPath), UriKind.Absolute, out var address)
            )
            {
                return (Reachable(address), Reachable(address).IsLoopback ? null : store.TokenPath);
            }
        }
        catch (UnauthorizedAccessException)
        {
            // Only the service's user may look there, but anybody may read over loopback.
        }

        return (Reachable(site?.Outlets.Web.Listen ?? WebSettings.UsualAddress), null);
    }

    private static Uri Reachable(Uri listening) =>
        listening.Host is "0.0.0.0" or "[::]" ? new UriBuilder(listening) { Host = "127.0.0.1" }.Uri : listening;

    private static async Task<JsonElement> AskAsync(Uri address, string? tokenPath, string? certificatePath)
    {
        try
        {
            using var handler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false };
            handler.SslOptions.RemoteCertificateValidationCallback = (_, shown, _, errors) =>
                errors == SslPolicyErrors.None
                || (
                    certificatePath is not null
                    && shown?.GetRawCertData().SequenceEqual(X509CertificateLoader.LoadCertificateFromFile(certificatePath).RawData) == true
                );
            using var client = new HttpClient(handler) { Timeout = TimeSpan.FromSeconds(10), MaxResponseContentBufferSize = 4 << 20 };
            client.DefaultRequestHeaders.Authorization = tokenPath is null ? null : new("Bearer", ApiToken.ReadSecret(tokenPath));
            using var response = await client.GetAsync(new Uri(address, $"{Api.Root}/status"));
            var body = JsonElement.Parse(await response.Content.ReadAsByteArrayAsync());
            return response.StatusCode == HttpStatusCode.OK && body.GetProperty("healthy").ValueKind != JsonValueKind.Null
                ? body
                : throw new IOException($"{address} says: {body.GetProperty("message").GetString()}");
        }
        catch (HttpRequestException e) when (e.HttpRequestError == HttpRequestError.SecureConnectionError)
        {
            throw new IOException($"The certificate of {address} is not trusted. Give the SITE, or --certificate");
        }
        catch (Exception e)
            when (e
                    is HttpRequestException
                        or TaskCanceledException
                        or JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or CryptographicException
            )
        {
            throw new IOException($"No EdgeController answers at {address}. Start the service, or give --url");
        }
    }
}
