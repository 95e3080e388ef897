namespace Hen.Engine.Tests;

/// <summary>Tabs, and a server for one class of tests, which starts on first use.</summary>
public sealed class BrowserFixture(Chromium chromium) : IDisposable
{
    private readonly Sandbox sandbox = new();
    private Server? server;

    internal async Task<Server> ServerAsync()
    {
        Programs.Need("chromium");
        return server ??= await new Server(sandbox, threads: 1).StartAsync();
    }

    internal async Task<Tab> OpenAsync(string url, bool isPhone = false)
    {
        var browser = await chromium.BrowserAsync();
        var context = await browser.NewContextAsync(
            new() { HasTouch = isPhone, ViewportSize = new() { Width = isPhone ? 375 : 1280, Height = 720 } });
        var tab = new Tab(await context.NewPageAsync(), new Uri(url));
        await tab.Page.GotoAsync(url);
        return tab;
    }

    public void Dispose() => sandbox.Dispose();
}
