using Microsoft.Playwright;

namespace Hen.Engine.Tests;

/// <summary>The system's Chromium and a server. They start on first use, as only a test can be skipped.</summary>
public sealed class BrowserFixture : IAsyncDisposable
{
    private readonly Sandbox sandbox = new();
    private IPlaywright? playwright;
    private IBrowser? browser;
    private Server? server;

    internal async Task<Server> ServerAsync()
    {
        Programs.Need("chromium");
        return server ??= await new Server(sandbox, threads: 1).StartAsync();
    }

    internal async Task<Tab> OpenAsync(string url, bool isPhone = false)
    {
        var chromium = Programs.Need("chromium");
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        Assertions.SetDefaultExpectTimeout((float)Limit.TotalMilliseconds);
        var context = await browser.NewContextAsync(
            new() { HasTouch = isPhone, ViewportSize = new() { Width = isPhone ? 375 : 1280, Height = 720 } });
        var tab = new Tab(await context.NewPageAsync(), new Uri(url));
        await tab.Page.GotoAsync(url);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        sandbox.Dispose();
        if (browser is not null)
            await browser.DisposeAsync();
        playwright?.Dispose();
    }
}
