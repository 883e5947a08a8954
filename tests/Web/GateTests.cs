using System.Net;
using EdgeController.Web;
using Microsoft.AspNetCore.Http;

namespace EdgeController.Tests.Web;

public sealed class GateTests : IDisposable
{
    private readonly Gate _gate = new(new() { Hosts = ["gateway.example"] }, new ApiToken("secret"));

    public void Dispose() => _gate.Dispose();

    [Theory]
    [InlineData("127.0.0.1", "localhost:8380", "", "Read", 200)]
    [InlineData("::1", "[::1]:8380", "", "Read", 200)]
    [InlineData("::ffff:127.0.0.1", "127.0.0.1", "", "Read", 200)]
    [InlineData("127.0.0.1", "localhost", "", "Command", 401)]
    [InlineData("127.0.0.1", "localhost", "Authorization=Bearer secre", "Command", 401)]
    [InlineData("127.0.0.1", "localhost", "Authorization=Bearer ", "Command", 401)]
    [InlineData("127.0.0.1", "localhost", "Authorization=Bearer secret", "Command", 200)]
    [InlineData("192.0.2.7", "192.0.2.1", "", "Public", 200)]
    [InlineData("192.0.2.7", "192.0.2.1", "", "Read", 401)]
    [InlineData("192.0.2.7", "localhost", "", "Read", 401)]
    [InlineData("192.0.2.7", "Gateway.example", "Authorization=Bearer secret", "Read", 200)]
    [InlineData("127.0.0.1", "gateway.example", "", "Read", 401)]
    [InlineData("127.0.0.1", "localhost", "X-Forwarded-For=192.0.2.7", "Read", 401)]
    [InlineData("127.0.0.1", "stranger.example", "Authorization=Bearer secret", "Read", 403)]
    [InlineData("127.0.0.1", "localhost:8380", "Origin=http://localhost:8380", "Read", 200)]
    [InlineData("127.0.0.1", "localhost:8380", "Origin=http://localhost:3000", "Read", 403)]
    [InlineData("127.0.0.1", "localhost:8380", "Origin=null", "Read", 403)]
    public void Who_may_pass(string peer, string host, string header, string access, int status) =>
        Assert.Equal(status, Knock(peer, host, header, Enum.Parse<Access>(access)));

    [Fact]
    public void A_flood_is_slowed_without_locking_out_the_operator()
    {
        Assert.Contains(429, Enumerable.Range(0, 20_000).Select(_ => Knock("192.0.2.7", "192.0.2.1", "", Access.Command)));
        Assert.Equal(200, Knock("127.0.0.1", "localhost", "Authorization=Bearer secret", Access.Command));
        Assert.Contains(
            429,
            Enumerable.Range(0, 500).Select(_ => Knock("127.0.0.1", "localhost", "Authorization=Bearer secret", Access.Command))
        );
    }

    private int Knock(string peer, string host, string header, Access access)
    {
        var context = new DefaultHttpContext
        {
            Connection = { RemoteIpAddress = IPAddress.Parse(peer) },
            Request = { Host = new HostString(host) },
        };
        if (header.Split('=') is [var name, var value])
            context.Request.Headers[name] = value;
        return (Record.Exception(() => _gate.Check(context, access)) as HttpRefusal)?.Status ?? 200;
    }
}
