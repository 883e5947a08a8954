using System.Net;
using System.Runtime.Versioning;
using System.Text.Json;
using System.Text.RegularExpressions;
using EdgeController.Hosting;
using EdgeController.Runtime.Hosting;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.RealTime;
using EdgeController.Web;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeController.Tests.Web;

[Collection<RealTime>]
[UnsupportedOSPlatform("windows")]
public sealed class ApiTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_service_keeps_to_its_description_and_any_name_stays_text()
    {
        var site = _scratch.Write("site.yaml", Demo.HostileHouse());
        using var demo = new Demo(site, "--state", _scratch["state"]);
        demo.Token = File.ReadAllText(_scratch["state/house.token"]).Trim();
        Assert.Equal(HttpStatusCode.Unauthorized, demo.Send("POST", "/api/v1/commands/stop").Status);
        demo.Post("demo/fault", $$"""{"fault": "trip", "target": "{{Demo.Formula}}", "for_s": 60}""");
        demo.WaitFor("alarms", Demo.Formula);
        demo.Post("commands/setpoint", """{"power_w": -500, "for_s": 60}""");
        demo.WaitFor("setpoint_w", "-500");
        demo.Process.WaitUntil(() => demo.Get("plan").GetProperty("schedule").ValueKind == JsonValueKind.Object);

        AssertDescribed(demo);
        Assert.StartsWith(
            "time,load_w,pv_w,grid_w,battery_w,bus_v,soc_percent,\"<img src=x onerror=alert(1)>.power_w\"",
            demo.Send("GET", "/api/v1/history.csv").Body,
            StringComparison.Ordinal
        );
        Assert.Contains(",\"'=1+1.power_w\",", demo.Send("GET", "/api/v1/history.csv").Body, StringComparison.Ordinal);
        var column = demo.Get($"history?last=5m&signal={Uri.EscapeDataString(Demo.Quotes + ".power_w")}").GetProperty("signals")[0];
        Assert.Contains(column.GetProperty("values").EnumerateArray(), value =>
            value.ValueKind == JsonValueKind.Number && value.GetDouble() > 100
        );
        using (
            var promtool = new Child(
                "sh",
                "-c",
                "\"$0\" check metrics < \"$1\"",
                Child.Locate("promtool"),
                _scratch.Write("metrics", demo.Send("GET", "/metrics").Body)
            )
        )
        {
            promtool.AssertSucceeds();
        }

        Assert.Contains("edgectl_device_up{device=\"=1+1\"} 1", File.ReadAllText(_scratch["metrics"]), StringComparison.Ordinal);

        var status = await Cli.RunAsync("status", "--state", _scratch["state"]);
        Assert.Equal(
            (0, true),
            (status.Status, status.Output.Contains("warning: =1+1: it reports a fault; read the fault", StringComparison.Ordinal))
        );

        _scratch.Write("site.yaml", Demo.HostileHouse().Replace("dispatch: self-consumption", "dispatch: dual-objective"));
        demo.Process.Signal(Child.HangUp);
        demo.WaitFor("strategy", "dual-objective");
        Assert.Equal(
            ["reload SIGHUP", "setpoint http 127.0.0.1"],
            demo.Get("audit").GetProperty("commands").EnumerateArray().Select(c => $"{c.GetProperty("command")} {c.GetProperty("source")}")
        );

        var bearer = ("Authorization", $"Bearer {demo.Token}");
        Assert.Equal(
            HttpStatusCode.RequestEntityTooLarge,
            demo.Send("POST", "/api/v1/commands/prices", new string(' ', 70_000), bearer, ("Expect", "100-continue")).Status
        );
        Assert.Equal(HttpStatusCode.BadRequest, demo.Send("POST", "/api/v1/commands/prices", demo.Token, bearer).Status);
        Assert.Equal(HttpStatusCode.Conflict, demo.Send("POST", "/api/v1/commands/lock-out", "{}", bearer).Status);
        Assert.Equal(HttpStatusCode.MethodNotAllowed, demo.Send("GET", "/api/v1/commands/stop", null, bearer).Status);
        Assert.Equal(HttpStatusCode.Forbidden, demo.Send("GET", "/api/v1/status", null, ("Host", "stranger.example")).Status);
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_scratch["state/house.token"]));
        Assert.DoesNotContain(demo.Token, demo.Process.Error + demo.Get("audit"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Https_is_served_from_the_given_certificate_and_a_taken_address_is_an_error()
    {
        Certificates.Write(_scratch, "web");
        var site = _scratch.Write("site.yaml", House.Text() + "web: {listen: 'https://127.0.0.1:0', certificate: web.pem, key: web.key}\n");
        using var demo = Child.Edgectl("demo", site, "--state", _scratch["state"]);
        demo.WaitToHear("Running: ");
        var url = Regex.Match(demo.Error, @"https://[\d.:]+").Value;

        Assert.Equal(
            "house",
            (await Cli.RunAsync("status", site, "--state", _scratch["state"], "--json")).Json.GetProperty("site").GetString()
        );
        Assert.Contains("is not trusted", (await Cli.RunAsync("status", "--url", url)).Error, StringComparison.Ordinal);
        using var second = Child.Edgectl("demo", site, "--listen", url);
        Assert.Equal((1, true), (second.WaitForExit(), second.Error.Contains("Cannot serve", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_stalled_cycle_is_unhealthy_and_starves_the_watchdog()
    {
        using var simulator = new LiveSimulator(House.Site(), DemandProfile.Constant(500, 0), 1, onFreePorts: true);
        using var service = new ControlService(simulator.Site, new(ObserveOnly: false, StateFolder: null), NullLogger.Instance);
        using var flowing = new ManualResetEventSlim(true);
        using var stop = new CancellationTokenSource(Seconds(90));
        var (link, systemd) = (new ServiceLink(service, null), new CountingNotifier());
        await using var web = await WebServer.StartAsync(new Uri("http://127.0.0.1:0"), new(), ApiToken.New(), link, []);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = web.Address };
        async Task UntilAsync(HttpStatusCode health, int leastPings)
        {
            while ((await client.GetAsync("/healthz", stop.Token)).StatusCode != health || systemd.Pings < leastPings)
                await Task.Delay(50, stop.Token);
        }

        service.Controller.BeforeDispatch = () => flowing.Wait(stop.Token);
        await service.StartAsync(stop.Token);
        var feeding = Watchdog.FeedAsync(systemd, link, Ms(20), stop.Token);
        await UntilAsync(HttpStatusCode.OK, 1);
        flowing.Reset();
        await UntilAsync(HttpStatusCode.ServiceUnavailable, 0);
        while (!link.View!.Alarms.Any(alarm => alarm.Code == "cycle-stalled"))
            await Task.Delay(50, stop.Token);
        var pings = systemd.Pings;
        await Task.Delay(300, stop.Token);
        Assert.Equal(pings, systemd.Pings);
        Assert.Equal(1, (await Cli.RunAsync("status", "--url", web.Address.ToString())).Status);

        flowing.Set();
        await UntilAsync(HttpStatusCode.OK, pings + 1);
        await service.StopAsync(stop.Token);
        await stop.CancelAsync();
        await feeding;
    }

    /// <summary>Every route is described, and every described answer has exactly the described members.</summary>
    private static void AssertDescribed(Demo demo)
    {
        var description = demo.Get("openapi.json");
        var paths = description.GetProperty("paths").EnumerateObject().ToList();
        var served = new Api(null!, new EventStream(null!, default)).Routes.Concat(new DemoApi(null!).Routes);
        Assert.Equal(
            served.Select(route => $"{route.Method} {route.Path}").Order(),
            paths.Select(path => $"{path.Value.EnumerateObject().Single().Name.ToUpperInvariant()} {path.Name}").Order()
        );
        foreach (var path in paths)
        {
            if (
                path.Value.TryGetProperty("get", out var get)
                && get.GetProperty("responses").GetProperty("200").GetProperty("content").TryGetProperty("application/json", out var json)
            )
            {
                AssertFits(JsonElement.Parse(demo.Send("GET", path.Name).Body), json.GetProperty("schema"), description);
            }
        }
    }

    private static void AssertFits(JsonElement value, JsonElement schema, JsonElement description)
    {
        schema = schema.TryGetProperty("oneOf", out var choices) ? choices[value.ValueKind == JsonValueKind.Null ? 1 : 0] : schema;
        schema = schema.TryGetProperty("$ref", out var path)
            ? path.GetString()!.Split('/')[1..].Aggregate(description, (node, key) => node.GetProperty(key))
            : schema;
        if (schema.TryGetProperty("enum", out var words))
        {
            Assert.Contains(value.GetRawText(), words.EnumerateArray().Select(word => word.GetRawText()));
            return;
        }

        var kind = value.ValueKind is JsonValueKind.True or JsonValueKind.False ? "boolean" : value.ValueKind.ToString();
        Assert.Contains(kind, schema.GetProperty("type").ToString().Replace("integer", "number"), StringComparison.OrdinalIgnoreCase);
        if (value.ValueKind == JsonValueKind.Array)
            value.EnumerateArray().ToList().ForEach(item => AssertFits(item, schema.GetProperty("items"), description));
        if (value.ValueKind != JsonValueKind.Object)
            return;
        Assert.Equal(
            schema.GetProperty("properties").EnumerateObject().Select(member => member.Name),
            value.EnumerateObject().Select(member => member.Name)
        );
        value
            .EnumerateObject()
            .ToList()
            .ForEach(member => AssertFits(member.Value, schema.GetProperty("properties").GetProperty(member.Name), description));
    }

    private sealed class CountingNotifier : ISystemdNotifier
    {
        public int Pings { get; private set; }

        public bool IsEnabled => true;

        public void Notify(ServiceState state) => Pings += state.ToString().StartsWith("WATCHDOG=1", StringComparison.Ordinal) ? 1 : 0;
    }
}
