using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace EdgeController.Tests.Support;

/// <summary>A running <c>edgectl demo</c> on a free port, and a client for it.</summary>
internal sealed class Demo : IDisposable
{
    public const string Markup = "<img src=x onerror=alert(1)>";
    public const string Formula = "=1+1";
    public const string Quotes = "a\"b\\c'); DROP TABLE samples; --/#";

    private readonly HttpClient _client;

    public Demo(string site, params string[] more)
        : this(Child.Edgectl(["demo", site, "--listen", "http://127.0.0.1:0", .. more])) { }

    public Demo(Child process)
    {
        Process = process;
        process.WaitToHear("Open http");
        Link = Regex.Match(process.Error, @"Open (\S+)").Groups[1].Value;
        Token = Link.Split("#token=").ElementAtOrDefault(1);
        _client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(Link.Split('#')[0]) };
        process.WaitUntil(() => Send("GET", "/api/v1/status").Status == HttpStatusCode.OK);
    }

    public Child Process { get; }

    public string Link { get; }

    public string? Token { get; set; }

    public JsonElement Status => Get("status");

    /// <summary>The house, with names that are markup, a formula and SQL.</summary>
    public static string HostileHouse(string more = "") =>
        House.Text(
            ("\n  grid-main:", $"\n  '{Markup}':"),
            ("\n  grid-aux:", $"\n  '{Formula}':"),
            ("\n  pv:", $"\n  '{Quotes.Replace("'", "''")}':")
        ) + more;

    public (HttpStatusCode Status, string Body) Send(
        string method,
        string path,
        string? body = null,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path)
        {
            Content = body is null ? null : new StringContent(body),
        };
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        using var response = _client.Send(request);
        using var reader = new StreamReader(response.Content.ReadAsStream());
        return (response.StatusCode, reader.ReadToEnd());
    }

    public JsonElement Get(string route) => Answer(Send("GET", $"/api/v1/{route}"));

    public JsonElement Post(string route, string body = "{}") =>
        Answer(Send("POST", $"/api/v1/{route}", body, ("Authorization", $"Bearer {Token}")));

    public void WaitFor(string key, string value) =>
        Process.WaitUntil(() => Status.GetProperty(key).ToString().Contains(value, StringComparison.Ordinal));

    public void Dispose()
    {
        _client.Dispose();
        Process.Dispose();
    }

    private static JsonElement Answer((HttpStatusCode Status, string Body) answer)
    {
        Assert.True(answer.Status == HttpStatusCode.OK, $"{answer}");
        return JsonElement.Parse(answer.Body);
    }
}
