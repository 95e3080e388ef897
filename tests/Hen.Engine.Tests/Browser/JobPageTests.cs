using System.Text.Json;
using System.Text.RegularExpressions;
using Hen.Reports;
using Hen.Tables;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Hen.Engine.Tests;

public sealed partial class JobPageTests(BrowserFixture browser) : IClassFixture<BrowserFixture>
{
    [GeneratedRegex("[1-9]")]
    private static partial Regex NotZero { get; }

    [Fact]
    public async Task The_bounds_move_and_a_cancelled_job_shows_its_best_network_with_no_label_on_another()
    {
        // With no worker yet, the page is open before the first bound, however slow the browser is.
        using var sandbox = new Sandbox();
        Programs.Need("chromium");
        var server = await new Server(sandbox, threads: 0).StartAsync();
        var plant = Api.Example("bjork-15s") with { Structure = NetworkStructure.Stagewise };
        var id = await server.Api.SubmitAsync(plant, new { gap = 0, workLimit = 3600 });
        await using var tab = await browser.OpenAsync($"{server.Url}/#/cluster");
        await Expect(tab.Main).ToContainTextAsync("No worker has joined");
        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "Jobs" }).ClickAsync();
        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "bjork-15s" }).ClickAsync();
        await Expect(tab.Figure("Gap")).ToHaveTextAsync("–");
        await Expect(tab.Figure("Time")).ToHaveTextAsync("0 s");
        await Expect(tab.Figure("Work limit")).ToHaveTextAsync("3,600");

        server.StartWorker();
        await Expect(tab.Figure("Gap")).ToHaveTextAsync(NotZero);
        foreach (var line in new[] { "Best network", "Proven lower bound" })
            await Expect(tab.Page.Locator(".u-series", new() { HasText = line })).ToHaveTextAsync(NotZero);
        await tab.Button("Cancel").ClickAsync();

        await Expect(tab.Diagram).ToBeVisibleAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Status)).ToHaveTextAsync("cancelled among stage-wise networks");
        var result = await server.Api.ValidResultAsync(id);
        await Expect(tab.Figure("Total annual cost")).ToHaveTextAsync(Figures.Amount(result.TotalAnnualCost));
        Assert.Empty(await tab.CrowdedLabelsAsync());

        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "Cluster" }).ClickAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Row, new() { Name = "worker up" })).ToContainTextAsync("of 1 thread");
        Assert.Empty(tab.Mishaps);
    }

    [Fact]
    public async Task A_flexible_design_shows_its_rounds_its_index_and_its_critical_point()
    {
        await using var tab = await OpenJobAsync(Api.Example("escobar-1"), new { gap = 0.5 });

        await Expect(tab.Page.Locator(".result")).ToContainTextAsync("Flexibility index 1.");
        await Expect(tab.Page.GetByRole(AriaRole.Heading, new() { Name = "Critical point" })).ToBeVisibleAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Img, new() { Name = "The gap" })).ToContainTextAsync("round 1");
        Assert.Empty(await tab.CrowdedLabelsAsync());
        Assert.Empty(tab.Mishaps);
    }

    [Fact]
    public async Task A_thousand_periods_are_one_drawing_in_the_page_and_in_the_report()
    {
        using var sandbox = new Sandbox();
        await using var tab = await OpenJobAsync(TestCases.WithPeriods(1000), new { gap = 1 });

        await tab.Field("Slide through the periods").PressAsync("End");
        await Expect(tab.Diagram).ToContainTextAsync($"{2 + Math.Sin(1000):F3} kW/K");
        Assert.InRange(await tab.Main.Locator("*:not(option)").CountAsync(), 1, 2000);
        Assert.Empty(await tab.CrowdedLabelsAsync());

        File.Copy(await tab.DownloadAsync("Report"), sandbox.PathOf("report.html"));
        await using var report = await browser.OpenAsync(new Uri(sandbox.PathOf("report.html")).AbsoluteUri);
        await Expect(report.Diagram).ToContainTextAsync("hour 1000 ·");
        await report.Field("Slide through the periods").PressAsync("Home");
        await Expect(report.Diagram).ToContainTextAsync($"{2 + Math.Sin(1):F3} kW/K");
        Assert.Empty(tab.Mishaps.Concat(report.Mishaps));
    }

    [Fact]
    public async Task An_impossible_case_says_why_and_so_do_a_deleted_job_and_a_useless_bound()
    {
        await using var tab = await OpenJobAsync(TestCases.WithPeriods(1) with { MinApproach = 200 });
        await Expect(tab.Page.Locator(".result")).ToContainTextAsync("Infeasible");
        await Expect(tab.Page.Locator(".result li").First).ToContainTextAsync("H1");

        tab.Page.Dialog += (_, question) => question.AcceptAsync();
        await tab.Button("Delete").ClickAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Heading, new() { Name = "Jobs", Level = 1 })).ToBeVisibleAsync();
        await tab.Page.GoBackAsync();

        await Expect(tab.Main.GetByRole(AriaRole.Alert)).ToContainTextAsync("There is no job");

        var sunk = new JobStatus { Id = "sunk", LowerBound = -38, UpperBound = 100 };
        await tab.Page.RouteAsync("**/api/jobs", route => route.FulfillAsync(
            new() { Body = JsonSerializer.Serialize(new { Jobs = new[] { sunk }, Total = 1 }, HenJson.Options) }));
        await tab.Link("Jobs").ClickAsync();
        await Expect(tab.Main).ToContainTextAsync("no useful one yet–");
        Assert.Empty(tab.Mishaps);
    }

    [Fact]
    public async Task A_server_with_a_token_shows_nothing_until_it_is_given()
    {
        using var sandbox = new Sandbox();
        Programs.Need("chromium");
        var server = await new Server(sandbox, threads: 0) { Variables = { ["HEN_TOKEN"] = "sesame" } }.StartAsync();
        await using var tab = await browser.OpenAsync(server.Url);

        await tab.Field("Token").FillAsync("barley");
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(tab.Main).ToContainTextAsync("The server did not accept that token.");
        await tab.Field("Token").FillAsync("sesame");
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(tab.Main).ToContainTextAsync("No jobs yet");

        await tab.Page.GotoAsync($"{server.Url}/#/new");
        var template = TableFile.Read(await tab.DownloadAsync("Download a template workbook"));
        Assert.Equal(5, TableImport.Read([template], new(("--exchanger-type", "plate"))).ToCase().Streams.Count);

        await tab.Field("Name of stream 1").FillAsync("Secret");
        await tab.Page.EvaluateAsync("sessionStorage.setItem('hen-edit/job/', '{}')");
        tab.Page.Dialog += (_, question) => question.AcceptAsync();
        await tab.Button("Sign out").ClickAsync();
        await Expect(tab.Field("Token")).ToBeVisibleAsync();
        Assert.Equal(0, await tab.Page.EvaluateAsync<int>("localStorage.length + sessionStorage.length"));
        Assert.Empty(tab.Mishaps);
    }

    private async Task<Tab> OpenJobAsync(Case plant, object? options = null)
    {
        var server = await browser.ServerAsync();
        return await browser.OpenAsync($"{server.Url}/#/job/{await server.Api.SubmitAsync(plant, options)}");
    }
}
