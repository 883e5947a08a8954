using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EdgeController.Hosting;
using EdgeController.Runtime.Operators;
using EdgeController.Sites;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EdgeController.Web;

/// <summary>Kestrel, with a host of its own, so that its failure is never the controller's.</summary>
internal sealed class WebServer : IAsyncDisposable
{
    public const int MostConnections = 256;

    private readonly CancellationTokenSource _stopping = new();
    private readonly WebApplication _app;
    private readonly Gate _gate;
    private readonly ILookup<string, Route> _routes;

    private WebServer(Uri listen, WebSettings settings, ApiToken token, ServiceLink service, IEnumerable<Route> more)
    {
        var api = new Api(service, new EventStream(service, _stopping.Token));
        (_gate, _routes) = (new Gate(settings, token), PageFiles.Routes.Concat(api.Routes).Concat(more).ToLookup(route => route.Path));
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = "/" });
        builder.Services.AddSingleton<IHostLifetime, Unattended>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Configure(kestrel, listen, settings.Tls));
        _app = builder.Build();
        _app.Run(ServeAsync);
    }

    public Uri Address => new(_app.Urls.First());

    /// <exception cref="IOException">It cannot listen there, or the certificate cannot be used.</exception>
    public static async Task<WebServer> StartAsync(
        Uri listen,
        WebSettings settings,
        ApiToken token,
        ServiceLink service,
        IEnumerable<Route> more
    )
    {
        WebServer? server = null;
        try
        {
            server = new WebServer(listen, settings, token, service, more);
            await server._app.StartAsync();
            return server;
        }
        catch (Exception e)
            when (e
                    is IOException
                        or SocketException
                        or CryptographicException
                        or UnauthorizedAccessException
                        or ArgumentException
                        or InvalidOperationException
            )
        {
            if (server is not null)
                await server.DisposeAsync();
            throw new IOException(
                $"Cannot serve {listen.GetLeftPart(UriPartial.Authority)}: {e.GetBaseException().Message.TrimEnd('.')}",
                e
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await _app.StopAsync(patience.Token);
        await _app.DisposeAsync();
        _gate.Dispose();
        _stopping.Dispose();
    }

    private static void Configure(KestrelServerOptions kestrel, Uri listen, KeyPair? tls)
    {
        var limits = kestrel.Limits;
        (kestrel.AddServerHeader, limits.MaxConcurrentConnections, limits.MaxRequestBodySize) = (
            false,
            MostConnections,
            OperatorCommand.MostBytes
        );
        (limits.MaxRequestHeadersTotalSize, limits.MaxRequestBufferSize) = (16 << 10, 2 * OperatorCommand.MostBytes);
        (limits.RequestHeadersTimeout, limits.KeepAliveTimeout) = (TimeSpan.FromSeconds(10), TimeSpan.FromSeconds(20));
        kestrel.Listen(WebSettings.SocketOf(listen), options =>
        {
            options.Protocols = HttpProtocols.Http1;
            if (listen.Scheme != "https")
                return;
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(tls!.CertificatePath);
            options.UseHttps(
                new HttpsConnectionAdapterOptions
                {
                    ServerCertificate = X509Certificate2.CreateFromPemFile(tls.CertificatePath, tls.KeyPath),
                    ServerCertificateChain = chain,
                }
            );
        });
    }

    private async Task ServeAsync(HttpContext context)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        (headers.CacheControl, headers.XContentTypeOptions) = ("no-store", "nosniff");
        headers.ContentSecurityPolicy = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        try
        {
            var routes = _routes[request.Path.Value ?? ""];
            var route = routes.FirstOrDefault(known =>
                known.Method == (request.Method == "HEAD" && known.Path != $"{Api.Root}/events" ? "GET" : request.Method)
            );
            _gate.Check(context, route?.Access ?? Access.Public);
            if (route is null && routes.FirstOrDefault() is { } other)
                throw new HttpRefusal(StatusCodes.Status405MethodNotAllowed, $"Use {headers.Allow = other.Method}");
            await (
                route ?? throw new HttpRefusal(StatusCodes.Status404NotFound, $"There is no such route; see {Api.Root}/openapi.json")
            ).Serve(context);
        }
        catch (Exception e) when (!context.Response.HasStarted && e is HttpRefusal or CommandException or IOException)
        {
            await RefuseAsync(context, e);
        }
        catch (OperationCanceledException)
        {
            context.Abort();
        }
    }

    private static Task RefuseAsync(HttpContext context, Exception cause)
    {
        if (cause is CommandException command)
            return context.SendAsync(command.Result);
        var status = (cause as HttpRefusal)?.Status
            ?? (cause as Microsoft.AspNetCore.Http.BadHttpRequestException)?.StatusCode
            ?? StatusCodes.Status503ServiceUnavailable;
        if (status == StatusCodes.Status401Unauthorized)
            context.Response.Headers.WWWAuthenticate = "Bearer";
        if (status == StatusCodes.Status429TooManyRequests)
            context.Response.Headers.RetryAfter = "1";
        return context.SendJsonAsync(json => Http.Write(json, new(Verdict.Refused, cause.Message)), status);
    }

    /// <summary>The controller's host handles the signals.</summary>
    private sealed class Unattended : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
