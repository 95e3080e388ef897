using Hen.Engine.Tests;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace Hen.Engine.Tests;

/// <summary>The system's Chromium, one for all tests. It starts on first use, as only a test can be skipped.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private readonly Lock turn = new();
    private IPlaywright? playwright;
    private Task<IBrowser>? browser;

    internal Task<IBrowser> BrowserAsync()
    {
        var program = Programs.Need("chromium");
        lock (turn)
            return browser ??= LaunchAsync(program);
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is { IsCompletedSuccessfully: true })
            await (await browser).DisposeAsync();
        playwright?.Dispose();
    }

    private async Task<IBrowser> LaunchAsync(string program)
    {
        Assertions.SetDefaultExpectTimeout((float)Limit.TotalMilliseconds);
        playwright = await Playwright.CreateAsync();
        return await playwright.Chromium.LaunchAsync(new() { ExecutablePath = program });
    }
}
