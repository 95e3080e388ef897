using System.Text.Json;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Hen.Engine.Tests;

public sealed class EditorTests(BrowserFixture browser) : IClassFixture<BrowserFixture>
{
    private const string Table = """
        Period;Stream;Type;Tin;Tout;CP [kW/K];h [kW/m2K];Price [€/kW/year]
        summer;Product;hot;150;60;2,5;1;
        summer;Feed;cold;20;125;3;1;
        winter;Product;hot;171,5;60;2,5;1;
        winter;Feed;cold;5;125;3;1;
        all;Steam;HU;200;200;;1;120
        all;Water;CU;10;20;;1;15

        Fixed;Coefficient;Exponent
        500;100;0,8
        """;

    [Fact]
    public async Task An_uploaded_table_becomes_a_network_to_view_in_each_period_and_to_download()
    {
        await using var tab = await OpenEditorAsync();
        await tab.UploadAsync("plant.csv", Table);
        await Expect(tab.Main).ToContainTextAsync("D1: \"Tin\" has no unit");

        await tab.Page.GetByLabel("--min-approach").FillAsync("10");
        await tab.Chooser("--temperature-unit").SelectOptionAsync("C");
        await Expect(tab.Main).ToContainTextAsync("D \"Tin\": supply temperature in C");
        await Expect(tab.Field("CP kW/K of stream 1")).ToHaveValueAsync("2.5");
        await tab.Button("Design the network").ClickAsync();

        await Expect(tab.Diagram).ToContainTextAsync("150.0 °C");
        await tab.Field("Period").PressAsync("ArrowDown");
        await Expect(tab.Diagram).ToContainTextAsync("171.5 °C");
        await Expect(tab.Diagram).Not.ToContainTextAsync("150.0 °C");

        var file = File.ReadAllBytes(await tab.DownloadAsync("Result (JSON)"));
        var result = JsonSerializer.Deserialize<DesignResult>(file, HenJson.Options)!;
        Assert.Equal(["summer", "winter"], result.Periods.Select(period => period.Name));
        await Expect(tab.Figure("Total annual cost")).ToHaveTextAsync(Figures.Amount(result.TotalAnnualCost));
        Assert.Contains("171.5 °C", File.ReadAllText(await tab.DownloadAsync("Diagram (SVG)")));
        Assert.Empty(tab.Mishaps);
    }

    [Fact]
    public async Task A_fault_shows_at_its_cell_until_it_is_mended()
    {
        await using var tab = await OpenEditorAsync();
        await tab.Chooser("An example").SelectOptionAsync("synheat-4s");
        await Expect(tab.Main).ToContainTextAsync("at least 450 kW of heating and 2,100 kW of cooling");
        var cell = tab.Field("CP kW/K of stream 2");

        await cell.FillAsync("-20");
        await tab.Button("Design the network").ClickAsync();
        await Expect(cell).ToHaveAccessibleDescriptionAsync(
            "Stream H2 has -20 as its \"cp\". Give a value above 0, or 0 if it is off.");
        await Expect(tab.Page.Locator("[aria-invalid=true]")).ToHaveCountAsync(1);

        await tab.Page.GetByRole(AriaRole.Button, new() { Name = "Stream H2 has -20" }).PressAsync("Enter");
        await Expect(cell).ToBeFocusedAsync();
        await cell.FillAsync("20");
        await Expect(cell).ToHaveAttributeAsync("aria-invalid", "false");
        Assert.Empty(tab.Mishaps);
    }

    [Fact]
    public async Task Periods_follow_a_renamed_stream_into_the_saved_case()
    {
        await using var tab = await OpenEditorAsync();
        await tab.Chooser("An example").SelectOptionAsync("floudas-3p");
        await Expect(tab.Main).ToContainTextAsync("The case is valid.");

        await tab.Field("Name of stream 1").FillAsync("Effluent");
        var saved = CaseFile.Read(await tab.DownloadAsync("Save the case file"));

        var original = Api.Example("floudas-3p");
        Assert.Equal("Effluent", saved.Streams[0].Name);
        Assert.Equal(original.Periods.SelectMany(original.StreamsIn), saved.Periods.SelectMany(saved.StreamsIn));
        Assert.Empty(tab.Mishaps);
    }

    [Fact]
    public async Task Names_like_markup_and_formulas_stay_text()
    {
        const string markup = "<script>a()</script>";
        await using var tab = await OpenEditorAsync();
        var table = Table.Replace("Product", markup).Replace("Feed", "=1+1").Replace("winter", "</script><b>")
            .Replace("Tin;Tout", "Tin [°C];Tout [°C]");

        await tab.UploadAsync("<b>plant.csv", $"{table}\n\nMinimum approach;10");
        await Expect(tab.Field("Name of stream 1")).ToHaveValueAsync(markup);
        await tab.Button("Design the network").ClickAsync();
        await tab.Field("Period").SelectOptionAsync("</script><b>");

        await Expect(tab.Diagram).ToContainTextAsync(markup);
        await Expect(tab.Diagram).ToContainTextAsync("</script><b> · Temperatures");
        await Expect(tab.Main.Locator("b, script:not(.frames)")).ToHaveCountAsync(0);
        Assert.Contains(",'=1+1,", File.ReadAllText(await tab.DownloadAsync("Exchangers (CSV)")));
        Assert.Empty(tab.Mishaps);
    }

    private async Task<Tab> OpenEditorAsync() => await browser.OpenAsync($"{(await browser.ServerAsync()).Url}/#/new");
}
