using System.Net;

namespace EdgeController.Sites;

/// <summary>How a site is seen from outside: the sections <c>web</c>, <c>history</c> and <c>mqtt</c>.</summary>
internal sealed record Outlets(WebSettings Web, HistorySettings History, MqttSettings? Mqtt)
{
    public static Outlets Usual { get; } = new(new(), new(), null);
}

/// <summary>PEM files.</summary>
internal sealed record KeyPair(string CertificatePath, string KeyPath);

internal sealed record WebSettings
{
    public const string ListenForms = "http://127.0.0.1:8380, https://0.0.0.0:8443 or off";

    public static Uri UsualAddress { get; } = new("http://127.0.0.1:8380");

    /// <summary>Null for the usual address, or a free port if that is taken.</summary>
    public Uri? Listen { get; init; }

    public bool IsOff { get; init; }

    /// <summary>Further names by which the gateway is reached.</summary>
    public IReadOnlyList<string> Hosts { get; init; } = [];

    public KeyPair? Tls { get; init; }

    public static IPEndPoint SocketOf(Uri url) =>
        new(url.Host == "localhost" ? IPAddress.Loopback : IPAddress.Parse(url.DnsSafeHost), url.Port);

    /// <returns>Null unless the text is one of <see cref="ListenForms"/>.</returns>
    public WebSettings? ListeningOn(string text) =>
        text.Equals("off", StringComparison.OrdinalIgnoreCase) ? this with { IsOff = true }
        : Uri.TryCreate(text.Replace("://*", "://0.0.0.0", StringComparison.Ordinal), UriKind.Absolute, out var url)
        && url
            is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }
                and ({ HostNameType: UriHostNameType.IPv4 or UriHostNameType.IPv6 } or { Host: "localhost" })
            ? this with
            {
                Listen = url,
                IsOff = false,
            }
        : null;
}

/// <summary>Samples are committed once in each <see cref="Batch"/>.</summary>
internal sealed record HistorySettings
{
    public TimeSpan Batch { get; init; } = TimeSpan.FromMinutes(5);

    public TimeSpan Retention { get; init; } = TimeSpan.FromDays(1825);

    public long MostBytes { get; init; } = 200_000_000;
}

/// <param name="Id">One level of a topic, and unique on the broker.</param>
internal sealed record MqttSettings(Uri Broker, string Id)
{
    public string Prefix { get; init; } = "edgectl";

    public string? Username { get; init; }

    public string? PasswordPath { get; init; }

    /// <summary>Null for the system's authorities.</summary>
    public string? AuthorityPath { get; init; }

    public KeyPair? ClientCertificate { get; init; }

    public TimeSpan Interval { get; init; } = TimeSpan.FromSeconds(10);

    public int Backlog { get; init; } = 2000;

    public IReadOnlyList<CommandKind> Commands { get; init; } = [];

    /// <summary>Null to announce nothing.</summary>
    public string? DiscoveryPrefix { get; init; } = "homeassistant";
}
