using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EdgeController.Tests.Web;

public sealed class Chromium : IAsyncDisposable
{
    private IPlaywright? _driver;
    private IBrowser? _browser;

    public async Task<IPage> NewPageAsync()
    {
        SetDefaultExpectTimeout(60_000);
        _driver ??= await Playwright.CreateAsync();
        _browser ??= await _driver.Chromium.LaunchAsync(new() { ExecutablePath = Child.Locate("chromium"), Args = ["--disable-quic"] });
        return await _browser.NewPageAsync(new() { ReducedMotion = ReducedMotion.Reduce });
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.CloseAsync() ?? Task.CompletedTask);
        _driver?.Dispose();
    }
}

[Collection<RealTime>]
public sealed class PageTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    private readonly Scratch _scratch = new();
    private readonly List<string> _complaints = [];
    private IPage? _page;

    public async ValueTask DisposeAsync()
    {
        await (_page?.CloseAsync() ?? Task.CompletedTask);
        _scratch.Dispose();
    }

    [Theory]
    [InlineData("house", 5, 4)]
    [InlineData("house-48v", 7, 5)]
    [InlineData("rack", 6, 4)]
    [InlineData("island", 5, 4)]
    [InlineData("ring", 6, 0)]
    public async Task Each_site_shows_its_own_equipment_on_a_phone_and_a_desktop(string site, int branches, int converters)
    {
        using var demo = new Demo(site, "--speed", "300");
        var page = await OpenAsync(demo.Link);
        await Expect(page.Locator("#state")).ToHaveTextAsync("running");
        await Expect(page.Locator(".branch:not(.silent)")).ToHaveCountAsync(branches);
        await Expect(page.Locator("#converters h3")).ToHaveCountAsync(converters);
        await page.SelectOptionAsync("#range", "1h");
        await Expect(page.Locator("#history-chart canvas")).ToBeVisibleAsync();

        await page.SetViewportSizeAsync(360, 740);
        await page.WaitForFunctionAsync("() => document.documentElement.scrollWidth <= 360");
        Assert.Empty(_complaints);
    }

    [Fact]
    public async Task An_operator_works_it_by_keyboard_in_light_and_dark_and_sees_what_is_stale()
    {
        using var demo = new Demo(_scratch.Write("site.yaml", Demo.HostileHouse()));
        var page = await OpenAsync(demo.Link.Split('#')[0]);
        await Expect(page.Locator("#converters h3")).ToHaveTextAsync([Demo.Markup, Demo.Formula, "battery", Demo.Quotes]);

        await TabToAsync(page, "Stop dispatch");
        await Expect(page.GetByLabel("Token")).ToBeFocusedAsync();
        await page.Keyboard.TypeAsync(demo.Token + "\n");
        await TabToAsync(page, "Stop dispatch");
        await Expect(page.Locator("#reason")).ToContainTextAsync("An operator has stopped dispatch");
        await Expect(page.GetByText("Stop dispatch", new() { Exact = true })).ToBeFocusedAsync();

        await TabToAsync(page, "Inject");
        await Expect(page.Locator("#alarms")).ToContainTextAsync($"{Demo.Markup}: no reply");
        await Expect(page.Locator(".branch.silent")).ToHaveTextAsync([$"{Demo.Markup}–no reading", "loads–no reading"]);
        await page.SelectOptionAsync("#subject", ".power_w");
        await Expect(page.Locator("#history-chart .u-legend")).ToContainTextAsync(Demo.Markup);
        await Expect(page.Locator("#plan-chart canvas")).ToBeVisibleAsync();
        await Expect(page.Locator("img")).ToHaveCountAsync(0);
        foreach (var (scheme, background) in new[] { (ColorScheme.Light, "rgb(241, 243, 246)"), (ColorScheme.Dark, "rgb(17, 21, 27)") })
        {
            await page.EmulateMediaAsync(new() { ColorScheme = scheme });
            await Expect(page.Locator("body")).ToHaveCSSAsync("background-color", background);
            Assert.Empty((await page.RunAxe()).Violations.Select(violation => $"{violation.Id}: {violation.Nodes[0].Html}"));
        }

        Assert.DoesNotContain(_complaints, complaint => !complaint.Contains("401", StringComparison.Ordinal));
        demo.Process.Signal(Child.Freeze);
        await Expect(page.Locator("#banner")).ToContainTextAsync("No connection to the controller. These values are from");
        await Expect(page.Locator("#reason")).ToHaveCSSAsync("filter", "grayscale(1)");
        demo.Process.Signal(Child.Continue);
        await Expect(page.Locator("#banner")).ToBeHiddenAsync();
    }

    private static async Task TabToAsync(IPage page, string button)
    {
        for (var presses = 0; await page.EvaluateAsync<string>("document.activeElement.textContent") != button; presses++)
        {
            Assert.InRange(presses, 0, 60);
            await page.Keyboard.PressAsync("Tab");
        }

        await page.Keyboard.PressAsync("Enter");
    }

    private async Task<IPage> OpenAsync(string link)
    {
        var page = _page = await chromium.NewPageAsync();
        page.PageError += (_, error) => _complaints.Add(error);
        page.Console += (_, message) => _complaints.AddRange(message.Type == "error" ? [message.Text] : []);
        page.Request += (_, request) =>
            _complaints.AddRange(request.Url.StartsWith(link.Split('#')[0], StringComparison.Ordinal) ? [] : [request.Url]);
        await page.GotoAsync(link);
        return page;
    }
}
