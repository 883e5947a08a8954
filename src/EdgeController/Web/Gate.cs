using System.Net;
using System.Threading.RateLimiting;
using EdgeController.Sites;
using Microsoft.AspNetCore.Http;

namespace EdgeController.Web;

internal enum Access
{
    /// <summary>The page's own files, which say nothing of the site.</summary>
    Public,
    Read,
    Command,
}

/// <summary>Decides whether a request may pass.</summary>
internal sealed class Gate(WebSettings settings, ApiToken token) : IDisposable
{
    // Peers share a fixed number of buckets, so that many addresses cost no memory. The last is loopback's alone.
    private readonly TokenBucketRateLimiter[] _requests = [.. Enumerable.Range(0, 33).Select(_ => Bucket(perSecond: 100, burst: 1000))];
    private readonly TokenBucketRateLimiter _commands = Bucket(perSecond: 2, burst: 20);
    private readonly HashSet<string> _names = new(
        [Environment.MachineName, $"{Environment.MachineName}.local", .. settings.Hosts],
        StringComparer.OrdinalIgnoreCase
    );

    public static TokenBucketRateLimiter Bucket(int perSecond, int burst) =>
        new(
            new()
            {
                TokenLimit = burst,
                TokensPerPeriod = perSecond,
                ReplenishmentPeriod = TimeSpan.FromSeconds(1),
                AutoReplenishment = false,
            }
        );

    public static bool Admits(TokenBucketRateLimiter bucket)
    {
        bucket.TryReplenish();
        using var lease = bucket.AttemptAcquire();
        return lease.IsAcquired;
    }

    /// <exception cref="HttpRefusal">It may not.</exception>
    public void Check(HttpContext context, Access access)
    {
        var (request, peer) = (context.Request, context.Connection.RemoteIpAddress!);
        var isNear = IPAddress.IsLoopback(peer);
        if (!Admits(_requests[isNear ? ^1 : (int)((uint)peer.GetHashCode() % 32)]))
            throw new HttpRefusal(StatusCodes.Status429TooManyRequests, "Too many requests; slow down");

        // A stranger's page can point its own name at us, but not an address.
        var (host, address) = (request.Host.Host, IPAddress.TryParse(request.Host.Host, out var literal) ? literal : null);
        var namesLoopback = address is null ? host.Equals("localhost", StringComparison.OrdinalIgnoreCase) : IPAddress.IsLoopback(address);
        if (!namesLoopback && address is null && !_names.Contains(host))
            throw new HttpRefusal(StatusCodes.Status403Forbidden, "This host name is not known; add it to web.hosts in the site file");
        if (request.Headers.Origin is { Count: > 0 } origin && origin != $"http://{request.Host}" && origin != $"https://{request.Host}")
            throw new HttpRefusal(StatusCodes.Status403Forbidden, "Pages from other origins may not use this service");

        // Through a proxy on the gateway, everybody is near.
        var isLocal =
            isNear && namesLoopback && !request.Headers.ContainsKey("X-Forwarded-For") && !request.Headers.ContainsKey("Forwarded");
        if ((access == Access.Command || (access == Access.Read && !isLocal)) && !token.IsIn(request.Headers.Authorization.ToString()))
        {
            throw new HttpRefusal(
                StatusCodes.Status401Unauthorized,
                "This needs the token, which is in the file NAME.token in the state folder"
            );
        }

        if (access == Access.Command && !Admits(_commands))
            throw new HttpRefusal(StatusCodes.Status429TooManyRequests, "Too many commands; send at most two a second");
    }

    public void Dispose() => Array.ForEach([.. _requests, _commands], bucket => bucket.Dispose());
}
