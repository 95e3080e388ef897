using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Hen.Engine.Tests;

public sealed class FlexibilityPageTests(BrowserFixture browser) : IClassFixture<BrowserFixture>
{
    [Fact]
    public async Task A_test_shows_its_network_its_probability_and_any_region_and_the_way_back_keeps_the_ranges()
    {
        using var sandbox = new Sandbox();
        var server = await browser.ServerAsync();
        var id = await server.Api.SubmitAsync(WorkbenchTests.Pair, new { gap = 0.5 });
        await using var tab = await browser.OpenAsync($"{server.Url}/#/job/{id}");
        ILocator Cell(int row, string field) => tab.Page.Locator($"[id='cell:uncertainty%5B{row}%5D.{field}']");
        await tab.Link("Edit the network").ClickAsync();
        await Expect(tab.Outcome).ToContainTextAsync("It costs");
        string[] sides = ["H", "C", "C"];
        foreach (var (row, side) in sides.Index())
        {
            await tab.Button("Add a range").ClickAsync();
            await Cell(row, "stream").SelectOptionAsync(side);
            await Cell(row, "parameter").SelectOptionAsync(row < 2 ? "supply" : "cp");
            await Cell(row, "minus").FillAsync($"{row + 2}");
            await Cell(row, "plus").FillAsync("5");
        }

        await tab.Button("Test its flexibility").ClickAsync();
        await Expect(tab.Page.Locator("#probability")).ToContainTextAsync("95 % interval");
        await Expect(tab.Page.Locator("#probability table")).ToContainTextAsync("runs out of area");
        await Expect(tab.Diagram).ToContainTextAsync("E1");
        await tab.Chooser("Across").SelectOptionAsync("C flow");
        await tab.Chooser("Up").SelectOptionAsync("H supply");
        await Expect(RegionOf(tab, "C flow and H supply")).ToContainTextAsync("C flow, kW/K");
        Assert.Empty(await tab.CrowdedLabelsAsync());
        File.Copy(await tab.DownloadAsync("Report"), sandbox.PathOf("report.html"));

        await tab.Link("Edit the network and its ranges").ClickAsync();
        await Expect(Cell(2, "minus")).ToHaveValueAsync("4");
        await tab.Page.GoBackAsync();
        await tab.Page.GoBackAsync();
        await Expect(tab.Outcome).ToContainTextAsync("As you left it");
        await Expect(Cell(2, "minus")).ToHaveValueAsync("4");

        await using var report = await browser.OpenAsync(new Uri(sandbox.PathOf("report.html")).AbsoluteUri);
        await report.Chooser("Parameters").SelectOptionAsync("C supply and C flow");
        await Expect(RegionOf(report, "")).ToContainTextAsync(["C supply, °CC flow, kW/K"]);
        Assert.Empty(tab.Mishaps.Concat(report.Mishaps));
    }

    private static ILocator RegionOf(Tab tab, string pair) =>
        tab.Page.GetByRole(AriaRole.Img, new() { Name = $"Where the network runs as {pair}" });
}
