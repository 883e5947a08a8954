using EdgeController.Hosting;
using EdgeController.Runtime.State;
using EdgeController.Sites;
using Microsoft.Extensions.Logging;

namespace EdgeController.Web;

/// <summary>Keeps the web server up. An address that cannot be had yet, as before the network is up, is tried again; control goes on meanwhile.</summary>
/// <param name="store">Null where nothing is kept, and the token lasts for this run.</param>
internal sealed partial class WebKeeper(
    WebSettings settings,
    StateStore? store,
    ServiceLink service,
    IEnumerable<Route> more,
    ILogger logger
) : IAsyncDisposable
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(10);

    private WebServer? _server;
    private ApiToken? _token;
    private string? _problem;

    /// <summary>The address to open. It holds a token only if that dies with this run, and so guards no more than a demo.</summary>
    public string? Link => _server is null ? null : $"{_server.Address}{(store is null ? $"#token={_token!.Reveal()}" : "")}";

    /// <exception cref="IOException">It cannot be served.</exception>
    public async Task StartAsync()
    {
        if (settings.IsOff || _server is not null)
            return;
        _token ??= LoadToken();
        try
        {
            _server = await WebServer.StartAsync(settings.Listen ?? WebSettings.UsualAddress, settings, _token, service, more);
        }
        catch (IOException) when (settings.Listen is null)
        {
            // Another site or a demo has the usual port.
            _server = await WebServer.StartAsync(
                new UriBuilder(WebSettings.UsualAddress) { Port = 0 }.Uri,
                settings,
                _token,
                service,
                more
            );
        }

        Serving(_server.Address);
        if (_server.Address is { Scheme: "http", IsLoopback: false })
            Unencrypted();
        Announce(_server.Address.ToString());
    }

    public async Task<bool> TryStartAsync()
    {
        try
        {
            await StartAsync();
            service.Report("web", null);
            return true;
        }
        catch (IOException e)
        {
            if (e.Message != _problem)
                CannotServe(_problem = e.Message);
            service.Report("web", e.Message, "check the section 'web' of the site file");
            return false;
        }
    }

    public async Task KeepAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested && !await TryStartAsync())
            await Task.Delay(RetryInterval, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public async ValueTask DisposeAsync()
    {
        if (_server is null)
            return;
        Announce(null);
        await _server.DisposeAsync();
    }

    private ApiToken LoadToken()
    {
        try
        {
            return store is null ? ApiToken.New() : ApiToken.At(store.TokenPath);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Nobody knows this one, so no command passes.
            service.Report(
                "token",
                $"no command can be given, because there is no token: {e.Message}",
                "remove that file or make the state folder writable, and restart"
            );
            return ApiToken.New();
        }
    }

    /// <summary>For <c>edgectl status</c>, which falls back on the usual address.</summary>
    private void Announce(string? address)
    {
        try
        {
            if (store is null || service.IsObserving)
                return;
            File.Delete(store.AddressPath);
            if (address is not null)
                File.WriteAllText(store.AddressPath, address);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The disk has an alarm of its own.
        }
    }

    [LoggerMessage(22, LogLevel.Information, "The page is at {Address}")]
    private partial void Serving(Uri address);

    [LoggerMessage(23, LogLevel.Error, "{Cause}. Control goes on, and it is tried again")]
    private partial void CannotServe(string cause);

    [LoggerMessage(24, LogLevel.Warning, "The token crosses the network unencrypted. Use https")]
    private partial void Unencrypted();
}
