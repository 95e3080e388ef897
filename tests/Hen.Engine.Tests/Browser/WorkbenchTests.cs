using System.Text.Json;
using Hen.Reports;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Hen.Engine.Tests;

public sealed class WorkbenchTests(BrowserFixture browser) : IClassFixture<BrowserFixture>
{
    /// <summary>H gives 1,000 kW and C takes 1,600. Utilities alone cost 170,000 a year.</summary>
    internal static readonly Case Pair = new()
    {
        Name = "pair",
        TemperatureUnit = TemperatureUnit.C,
        MinApproach = 10,
        Stages = 1,
        Streams = [new("H", Side.Hot, 150, 50, 1, Cp: 10), new("C", Side.Cold, 40, 120, 1, Cp: 20)],
        Utilities = [new("Steam", Side.Hot, 200, 200, 1, 100), new("Water", Side.Cold, 10, 20, 1, 10)],
        ExchangerCost = new(1000, 100, 1),
    };

    [Fact]
    public async Task An_edit_shows_its_cost_or_what_fails_and_is_undone()
    {
        var (tab, result) = await OpenAsync(Pair);
        await using var open = tab;
        var (match, cost) = (result.Network!.Exchangers.Single(unit => unit.Stage == 1).Name, result.TotalAnnualCost);
        var status = tab.Outcome;
        await tab.Link("Edit the network").ClickAsync();
        await Expect(status).ToContainTextAsync($"It costs {Figures.Amount(cost)} a year.");

        await tab.Button($"{match} on H").PressAsync("Delete");
        await Expect(status).ToContainTextAsync($"Removed {match}. The network cannot run every period.");
        await tab.Button("H at its supply").ClickAsync();
        await tab.Button("Cool with Water").ClickAsync();

        // Steam's ends are 160 and 80 K, and water's 130 and 40 K.
        var alone = 172_000 + (100 * ((3200 * Math.Log(2) / 80) + (2000 * Math.Log(130.0 / 40) / 90)));
        await Expect(status).ToContainTextAsync(
            $"It costs {Figures.Amount(alone)} a year, "
            + $"{Figures.Amount(Math.Round(alone) - Math.Round(cost!.Value))} more than at the start.");

        await tab.Page.Keyboard.PressAsync("Control+z");
        await tab.Button("Undo").ClickAsync();
        await Expect(status).ToContainTextAsync($"It costs {Figures.Amount(cost)} a year.");
        await tab.Button($"{match} on C").PressAsync("a");
        await tab.Page.Keyboard.TypeAsync("200,5\n");
        var added = 100 * (200.5 - result.Network.Exchangers.Single(unit => unit.Name == match).Area);
        await Expect(status).ToContainTextAsync($"It costs {Figures.Amount(cost + added)} a year, ");

        await tab.Button($"{match} on C").PressAsync("a");
        await tab.Page.Keyboard.TypeAsync("210,5");
        await tab.Field("Shells").FillAsync("2");
        await tab.Page.ReloadAsync();
        await Expect(status).ToContainTextAsync("As you left it.");
        await tab.Button("C at its supply").ClickAsync();
        await tab.Button("Heat with Steam").ClickAsync();
        await Expect(status).ToContainTextAsync("Added ");
        var saved = NetworkFile.Read(await tab.DownloadAsync("Save the network file"), Pair);
        Assert.Contains(saved.Exchangers, unit => (unit.Name, unit.Area, unit.Shells) == (match, 210.5, 2));
        await tab.Button("Make it today's network").ClickAsync();
        await Expect(tab.Field($"Area m² of {match}: H to C")).ToHaveValueAsync("210.5");
        await Expect(tab.Field($"Shells of {match}: H to C")).ToHaveValueAsync("2");
        await Expect(tab.Field("Stop at a gap of (%)")).ToHaveValueAsync("0.2");
        await Expect(tab.Main).ToContainTextAsync("The case is valid.");
        Assert.Empty(tab.Mishaps);
    }

    [Fact]
    public async Task A_heat_pump_that_was_not_bought_is_added_piped_and_set_by_hand()
    {
        var plant = Pair with
        {
            Streams = [new("H", Side.Hot, 50, 35, 1, Cp: 20), new("C", Side.Cold, 60, 80, 1, Cp: 20)],
            HeatPumps = [new("HP", new(15, 20), 95, 1, new(1e6, 50, 1)) { Cop = 4 }],
            Electricity = new(100),
        };
        var (tab, _) = await OpenAsync(plant, options: new { workLimit = 0.05 });
        await using var open = tab;
        await Expect(tab.Main).ToContainTextAsync("On offer and not bought: heat pump HP.");
        await tab.Link("Edit the network").ClickAsync();

        string[][] edits =
        [
            ["Add the heat pump HP", "Added HP."], ["H at its supply", "HP (evaporator)", "Added E3."],
            ["HP (condenser)", "C at its supply", "Added E4."],
        ];
        foreach (var edit in edits)
        {
            foreach (var button in edit[..^1])
                await tab.Button(button).ClickAsync();
            await Expect(tab.Outcome).ToContainTextAsync(edit[^1]);
        }
        await tab.Button("HP (condenser)").ClickAsync();
        await tab.Field("Evaporator °C").FillAsync("17,5");
        await tab.Field("Capacity kW").FillAsync("450");
        await tab.Button("Set").ClickAsync();
        await Expect(tab.Outcome).ToContainTextAsync("Changed HP. It costs");

        Assert.Empty(await tab.CrowdedLabelsAsync());
        var saved = NetworkFile.Read(await tab.DownloadAsync("Save the network file"), plant);
        Assert.Equal([new("HP", 17.5, 95, 450)], saved.HeatPumps);
        Assert.Equal([("H", "HP"), ("HP", "C")], saved.Exchangers.Skip(2).Select(unit => (unit.Hot, unit.Cold)));
        await tab.Button("HP (evaporator)").ClickAsync();
        await tab.Button("Remove HP").ClickAsync();
        await Expect(tab.Button("Add the heat pump HP")).ToBeVisibleAsync();
        Assert.Empty(tab.Mishaps);
    }

    [Fact]
    public async Task On_a_phone_an_alternative_is_edited_past_a_limit_which_is_then_lifted()
    {
        var plant = Pair with
        {
            Streams = [Pair.Streams[0] with { Target = 30 }, Pair.Streams[1]],
            Limits = new(Splits: 0),
        };
        var (tab, _) = await OpenAsync(plant, isPhone: true);
        await using var open = tab;
        await tab.Link("Pick").ClickAsync();
        var report = await tab.Page.RunAndWaitForDownloadAsync(async () =>
        {
            await Expect(tab.Outcome).ToContainTextAsync("The alternative with 2 units. It costs");
            await tab.Button("Report").ClickAsync();
        });
        Assert.EndsWith("-alternative-with-2-units-report.html", report.SuggestedFilename);
        Assert.Contains("<h1>pair, alternative with 2 units</h1>", File.ReadAllText(await report.PathAsync()));

        await tab.Page.Locator(".handle[data-exchanger]").First.TapAsync();
        await tab.Button("Split the stream here").TapAsync();
        await Expect(tab.Outcome).ToContainTextAsync("as before. The network breaks a rule of the case.");
        await Expect(tab.Button("Undo")).ToBeInViewportAsync(new() { Ratio = 1 });
        await tab.Button("Change this rule").TapAsync();
        await Expect(tab.Field("Most splits of the design")).ToBeFocusedAsync();
        await tab.Field("Most splits of the design").FillAsync("1");
        await Expect(tab.Outcome).Not.ToContainTextAsync("rule");

        await tab.Link("Back to the job").ClickAsync();
        await tab.Link("Pick").ClickAsync();
        await Expect(tab.Outcome).ToContainTextAsync("The alternative with 2 units.");
        await tab.Button("Open your earlier edits").ClickAsync();
        await Expect(tab.Outcome).ToContainTextAsync("As you left it.");
        Assert.Empty(tab.Mishaps);
    }

    [Fact]
    public async Task Todays_network_is_drawn_split_and_rearranged_by_keys_and_by_dragging()
    {
        await using var tab = await browser.OpenAsync($"{(await browser.ServerAsync()).Url}/#/new");
        await tab.UploadAsync("pair.json", CaseFile.ToJson(Pair));
        await Expect(tab.Main).ToContainTextAsync("The case is valid.");
        await tab.Link("Draw it on the grid").ClickAsync();

        await tab.Button("H at its supply").PressAsync("Enter");
        await tab.Page.Keyboard.PressAsync("ArrowDown");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.Button("C after E1").PressAsync("u");
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(tab.Button("E2 on C")).ToBeVisibleAsync();
        await tab.Button("E1 on C").PressAsync("s");
        await tab.Button("Zoom in").ClickAsync();
        await tab.Button("E2 on C").DragToAsync(tab.Button("C at the start of branch 2"));
        await Expect(tab.Main).ToContainTextAsync("Moved E2.");

        await tab.Link("Back to the case").ClickAsync();
        var saved = await tab.SavedCaseAsync();
        Assert.Equal("""[["E1"],[[["E1"],["E2"]]]]""", JsonSerializer.Serialize(Paths.Of(saved, saved.Existing!)));
        Assert.Equal([new("E1", "H", "C"), new("E2", "Steam", "C")], saved.Existing!.Exchangers);
        Assert.Empty(tab.Mishaps);
    }

    [Fact]
    public async Task A_sweep_is_charted_outlives_deleted_jobs_and_two_of_its_jobs_are_compared()
    {
        var (tab, _) = await OpenAsync(Pair with { Name = "swept", Economics = new() { Years = 1 } });
        await using var open = tab;
        await tab.Button("Sweep…").ClickAsync();
        await Expect(tab.Chooser("Vary")).ToContainTextAsync("Budget, now none");
        await tab.Chooser("Vary").SelectOptionAsync("price:Steam");
        await tab.Field("Values").FillAsync("20,40");
        await Expect(tab.Main).ToContainTextAsync("2 jobs, at 20 · 40");
        await tab.Field("Values").FillAsync("110 120,5 130");
        await tab.Button("Run the sweep").ClickAsync();
        var rows = tab.Page.GetByRole(AriaRole.Region, new() { Name = "Sweep" }).Locator("tbody tr");
        await Expect(rows).ToHaveCountAsync(3);
        var (address, api) = (tab.Page.Url.Split('/'), (await browser.ServerAsync()).Api);
        foreach (var id in new[] { address[^5], address[^1] })
            (await api.Http.DeleteAsync($"/api/jobs/{id}", Token)).EnsureSuccessStatusCode();
        await tab.Page.ReloadAsync();
        await Expect(rows).ToHaveCountAsync(2);
        Assert.Empty(await tab.CrowdedLabelsAsync());
        Assert.Contains("The network at price:Steam=120.5", File.ReadAllText(await tab.DownloadAsync("Report")));

        await tab.Link("Jobs").ClickAsync();
        await tab.Field("Compare swept price:Steam=110").CheckAsync();
        await tab.Link("Cluster").ClickAsync();
        await tab.Link("Jobs").ClickAsync();
        await tab.Field("Compare swept price:Steam=120.5").CheckAsync();
        await tab.Button("Compare the two ticked").ClickAsync();

        // Both recover all that H has, and buy 600 kW of steam.
        await Expect(tab.Page.GetByRole(AriaRole.Row, new() { Name = "Utilities per year" }).GetByRole(AriaRole.Cell))
            .ToHaveTextAsync(["Utilities per year", "66,000", "72,300", "+6,300"]);
        await Expect(tab.Page.GetByRole(AriaRole.Region, new() { Name = "Differences" })).ToContainTextAsync("120.5");
        await Expect(tab.Diagram).ToHaveCountAsync(2);

        var fitted = (await tab.Diagram.First.BoundingBoxAsync())!.Width;
        Task<float> WidthAsync() =>
            tab.Diagram.First.EvaluateAsync<float>("(svg) => svg.getBoundingClientRect().width");
        await tab.Button("Zoom in").First.ClickAsync();
        await Until(async () => await WidthAsync() > 1.3 * fitted, "the grid is larger");
        await tab.Button("Fit").First.ClickAsync();
        await Until(async () => Math.Abs(await WidthAsync() - fitted) < 1, "the grid fits again");
        Assert.Empty(tab.Mishaps);
    }

    private async Task<(Tab Tab, DesignResult Result)> OpenAsync(
        Case plant, bool isPhone = false, object? options = null)
    {
        var server = await browser.ServerAsync();
        var id = await server.Api.SubmitAsync(plant, options ?? new { gap = 0.002 });
        var result = await server.Api.ValidResultAsync(id);
        return (await browser.OpenAsync($"{server.Url}/#/job/{id}", isPhone), result);
    }
}
