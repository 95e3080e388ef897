using System.Text.Json;
using Hen.Reports;
using Microsoft.Playwright;
using SpreadCheetah;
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

        await Expect(tab.Questions).ToHaveTextAsync(["Unit of the temperatures", "Minimum approach (K)"]);
        await Expect(tab.Main).Not.ToContainTextAsync("--", new() { UseInnerText = true });

        await tab.Chooser("Unit of the temperatures").SelectOptionAsync("C");
        await tab.AnswerAsync("Minimum approach (K)", "10");
        await Expect(tab.Main).ToContainTextAsync("D \"Tin\": supply temperature in C");
        await Expect(tab.Page.Locator("details", new() { HasText = "If an assumption is wrong" }))
            .ToContainTextAsync("“Type of the exchangers”");
        await Expect(tab.Field("CP kW/K of stream 1")).ToHaveValueAsync("2.5");
        await tab.DesignAsync();

        // It opens on the winter, which recovers more.
        await Expect(tab.Diagram).ToContainTextAsync("171.5 °C");
        await tab.Field("Period").PressAsync("ArrowUp");
        await Expect(tab.Diagram).ToContainTextAsync("150.0 °C");
        await Expect(tab.Diagram).Not.ToContainTextAsync("171.5 °C");

        var file = File.ReadAllBytes(await tab.DownloadAsync("Result (JSON)"));
        var result = JsonSerializer.Deserialize<DesignResult>(file, HenJson.Options)!;
        Assert.Equal(["summer", "winter"], result.Periods.Select(period => period.Name));
        Assert.NotNull(result.Network!.Paths);
        await Expect(tab.Figure("Total annual cost")).ToContainTextAsync(Figures.Amount(result.TotalAnnualCost));
        Assert.Contains("150.0 °C", File.ReadAllText(await tab.DownloadAsync("Diagram (SVG)")));
        Assert.Empty(tab.Mishaps);
    }

    [Fact]
    public async Task A_fault_shows_at_its_cell_until_it_is_mended_also_in_a_case_saved_unfinished()
    {
        await using var tab = await OpenEditorAsync();
        await tab.Chooser("An example").SelectOptionAsync("synheat-4s");
        await Expect(tab.Main).ToContainTextAsync("at least 450 kW of heating and 2,100 kW of cooling");
        await Expect(tab.Main).ToContainTextAsync("the utilities come to 450 kW of ");
        var cell = tab.Field("CP kW/K of stream 2");

        await cell.FillAsync("-20");
        await tab.Button("Design the network").ClickAsync();
        await Expect(cell).ToHaveAccessibleDescriptionAsync(
            "Stream H2 has -20 as its “CP”. Give a value above 0, or 0 if it is off.");
        await Expect(tab.Page.Locator("[aria-invalid=true]")).ToHaveCountAsync(1);

        await tab.Link("Draw it on the grid").ClickAsync();
        await Expect(tab.Notice).ToContainTextAsync("once the case's faults are mended");
        await Expect(cell).ToBeFocusedAsync();

        var unfinished = File.ReadAllText(await tab.DownloadAsync("Save the case file"));
        await tab.Button("Clear the case").ClickAsync();
        await tab.UploadAsync("unfinished.json", unfinished);
        await tab.Page.GetByRole(AriaRole.Button, new() { Name = "Stream H2 has -20" }).PressAsync("Enter");
        await Expect(cell).ToBeFocusedAsync();
        await cell.FillAsync("20");
        await Expect(cell).ToHaveAttributeAsync("aria-invalid", "false");
        Assert.Empty(tab.Mishaps);
    }

    [Fact]
    public async Task An_upload_asks_for_utilities_and_its_answers_keep_what_was_entered_below()
    {
        const string streams = "Name,Supply [°C],Target [°C],CP [kW/K]\nOil,150,30,10\nFeed,40,120,20\n";
        await using var tab = await OpenEditorAsync();
        await tab.UploadAsync("plant.csv", $"{streams}\nFixed,Coefficient,Exponent\n1000,100,1");
        await tab.AnswerAsync("Minimum approach (K)", "10");
        await Expect(tab.Main).ToContainTextAsync("There is no hot utility, and the streams need 600.0 kW of heating");
        await tab.Field("Name of stream 1").FillAsync("Hot oil");
        await tab.Field("h kW/(m² K) of stream 2").FillAsync("2");

        await tab.AnswerAsync("Film coefficient", "0,8");
        await tab.AnswerAsync("Hot utility", "200", "200", "99,5");
        await tab.AnswerAsync("Cold utility", "10", "15", "8");
        await Expect(tab.Main).ToContainTextAsync("The case is valid.");

        var saved = await tab.SavedCaseAsync();
        Assert.Equal([("Hot oil", 0.8), ("Feed", 2)], saved.Streams.Select(stream => (stream.Name, stream.H)));
        Assert.Equal([99.5, 8], saved.Utilities.Select(utility => utility.Price));
        Assert.Contains(saved.Assumptions, words => words.Contains("for one year"));
        await tab.Page.GetByText("Currency, hours and lifetime").ClickAsync();
        await tab.Field("Lifetime (years) of the case").FillAsync("10");
        Assert.DoesNotContain((await tab.SavedCaseAsync()).Assumptions, words => words.Contains("for one year"));

        await tab.UploadAsync("plant.csv", $"{streams}\nMinimum approach,25");
        await Expect(tab.Field("Minimum approach (K) of the case")).ToHaveValueAsync("25");
        Assert.Empty(tab.Mishaps);
    }

    [Fact]
    public async Task Pasted_cells_keep_each_stream_its_own_values_and_every_edit_is_undone()
    {
        var original = Api.Example("floudas-3p");
        var names = original.Streams.Select(stream => stream.Name).ToArray();
        await using var tab = await OpenEditorAsync();
        await tab.Chooser("An example").SelectOptionAsync("floudas-3p");
        await Expect(tab.Main).ToContainTextAsync("The case is valid.");

        await tab.PasteAsync($"h kW/(m² K) of {names[0]} in the period", "33\r\n\r\n\r\n44\r\n");
        await Expect(tab.Field($"h kW/(m² K) of {names[3]} in the period")).ToHaveValueAsync("44");
        await tab.Page.Keyboard.PressAsync("Control+z");
        await tab.PasteAsync("Name of stream 1", "Name\tTin [K]\tTout [K]\tDuty [kW]\th\nNew\t400\t350\t3.300\t1\n"
            + string.Concat(original.Streams.Select(one =>
                $"{one.Name}\t{Kelvin(one.Supply):0}\t{Kelvin(one.Target):0}\t950\t1\n")));
        await Expect(tab.Notice).ToContainTextAsync("\"3.300\" may have decimals or thousands.");
        await tab.Button("They have a decimal comma").ClickAsync();
        await Expect(tab.Field("or duty kW of stream 1")).ToHaveValueAsync("3300");
        var pasted = await tab.SavedCaseAsync();
        Assert.Equal(["New", .. names], pasted.Streams.Select(stream => stream.Name));
        Assert.Equal(original.Periods.Select(Overrides), pasted.Periods.Select(Overrides));

        await tab.Button("Remove stream 2").DblClickAsync();
        await Expect(tab.Field("Name of stream 2")).ToHaveValueAsync(names[1]);
        await tab.Button("Undo").DblClickAsync();
        Assert.Equal(CaseFile.ToJson(original), CaseFile.ToJson(await tab.SavedCaseAsync()));

        await tab.Button("Add a period").ClickAsync();
        await tab.Field("Weight of period 4").FillAsync("3000");
        await Expect(tab.Field("Weight of period 1")).ToHaveAttributeAsync("aria-invalid", "true");
        Assert.Empty(tab.Mishaps);

        double Kelvin(double degrees) => degrees + (original.TemperatureUnit == TemperatureUnit.K ? 0 : 273.15);
        static string Overrides(Period period) => string.Join(' ', period.Streams.OrderBy(own => own.Key));
    }

    [Fact]
    public async Task Ranges_of_utilities_and_films_are_uploaded_pasted_and_typed()
    {
        await using var tab = await OpenEditorAsync();
        var table = Table.Replace("Tin;Tout", "Tin [°C];Tout [°C]").Replace("CU;10", "CU;10 ± 7");
        await tab.UploadAsync("plant.csv", $"{table}\n\nMinimum approach;10");
        await Expect(tab.Field("Stream of range 1")).ToHaveValueAsync("Water");

        await tab.Button("Add a range").ClickAsync();
        await tab.PasteAsync("Stream of range 2", "Steam\tfilm coefficient\t100\t10\t\tnormal\t4");
        await Expect(tab.Main).ToContainTextAsync("takes the film coefficient to 0");
        await tab.Field("Minus of range 2").FillAsync("20");

        Assert.Equal(
            [
                new("Water", StreamParameter.Supply, 7, 7),
                new("Steam", StreamParameter.Film, 20, 10, true) { Distribution = Distribution.Normal, Sigma = 4 },
            ],
            (await tab.SavedCaseAsync()).Uncertainty);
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
        await tab.DesignAsync();
        await tab.Field("Period").SelectOptionAsync("</script><b>");

        await Expect(tab.Diagram).ToContainTextAsync(markup);
        await Expect(tab.Diagram).ToContainTextAsync("</script><b> · Temperatures");
        await Expect(tab.Main.Locator("b, script:not(.frames)")).ToHaveCountAsync(0);
        Assert.Contains(",'=1+1,", File.ReadAllText(await tab.DownloadAsync("Exchangers (CSV)")));

        await tab.Link("Edit the network").ClickAsync();
        await tab.Button($"{markup} at its supply").ClickAsync();
        await Expect(tab.Page.Locator(".tools")).ToContainTextAsync(markup);
        await Expect(tab.Main.Locator("b, script:not(.frames)")).ToHaveCountAsync(0);
        Assert.Empty(tab.Mishaps);
    }

    [Fact]
    public async Task A_workbook_with_todays_network_becomes_a_retrofits_report()
    {
        await using var tab = await OpenEditorAsync();
        await tab.UploadAsync("plant.xlsx", await WorkbookAsync(
            "Name;Supply [°C];Target [°C];CP [kW/K];h [kW/m2K]|Product;150;50;10;1|Feed;40;120;20;1",
            "Utility;Type;Supply [°C];Target [°C];h [kW/m2K];Price [€/kW/year]|Steam;hot;200;200;1;100|"
                + "Water;cold;10;20;1;10",
            "Name;Hot side;Cold side;Area [m2]|S1;Steam;Feed;40|K1;Product;Water;40"));
        await tab.AnswerAsync("Minimum approach (K)", "10");
        await tab.AnswerAsync("Cost of an exchanger", "1000", "100", "1");
        await Expect(tab.Main).ToContainTextAsync("The case is valid.");
        await Expect(tab.Field("Area m² of S1: Steam to Feed")).ToHaveValueAsync("40");

        await tab.DesignAsync();

        await Expect(tab.Page.Locator(".decision .lead")).ToContainTextAsync("Add 1 exchanger");
        using var sandbox = new Sandbox();
        File.Copy(await tab.DownloadAsync("Report"), sandbox.PathOf("report.html"));
        await using var report = await browser.OpenAsync(new Uri(sandbox.PathOf("report.html")).AbsoluteUri);

        // Today steam and water do all, for 1,600 × 100 + 1,000 × 10 a year.
        await Expect(report.Page.Locator(".decision")).ToContainTextAsync("of 170,000 € today");
        await Expect(report.Page.Locator(".decision")).ToContainTextAsync("between Product and Feed");
        await Expect(report.Page.Locator(".decision")).ToContainTextAsync("the case has no lifetime");
        await Expect(report.Page.Locator(".datasheet")).ToContainTextAsync("Product to Feed, new");
        await Expect(report.Diagram.First).ToContainTextAsync("1,600 kW");
        await Expect(report.Diagram.Last).ToContainTextAsync("new");
        var (today, after) =
            (await report.Diagram.First.BoundingBoxAsync(), await report.Diagram.Last.BoundingBoxAsync());
        Assert.True(after!.Y > today!.Y + today.Height && after.Width >= today.Width);
        Assert.Empty(await report.CrowdedLabelsAsync());
        Assert.Empty(tab.Mishaps.Concat(report.Mishaps));
    }

    [Fact]
    public async Task What_is_typed_outlasts_a_reload_a_refusal_to_discard_it_and_another_tab()
    {
        await using var tab = await OpenEditorAsync();
        await tab.PasteAsync(
            "Name of stream 1",
            "Name\tIn\tOut\tCP\tDuty\th\tFouling [m2K/W]\r\nH1\t150,5\t60\t2,125\t\t1\t0,0002\r\n"
                + "Feed\t20\t125\t\t1.315\t0,5\r\nAir\t5\t40\t3\t\t0,06\r\n");
        await Expect(tab.Notice).ToContainTextAsync("Pasted 3 rows.");
        await tab.Field("Minimum approach (K) of the case").FillAsync("7,5");
        await tab.Field("Name of stream 1").FillAsync("Crude");
        await tab.Field("Fixed of Exchanger").ClickAsync();
        await tab.Page.Keyboard.TypeAsync("1,500");
        await Expect(tab.Field("Fixed of Exchanger")).ToHaveAccessibleDescriptionAsync(
            "Write 1.500 or 1500, since this could be either.");
        await Expect(tab.Field("Type of Exchanger")).ToHaveAttributeAsync("aria-invalid", "true");
        await tab.Field("Location x (m) of Crude").FillAsync("30");
        await Expect(tab.Field("Location x (m) of Crude")).ToHaveAccessibleDescriptionAsync(
            "A location needs two numbers in metres: x and y.");
        await tab.Field("Location y (m) of Crude").FillAsync("4,5");

        await tab.Field("Name of stream 1").FillAsync("Oil");
        await tab.Page.ReloadAsync();
        var asked = 0;
        tab.Page.Dialog += async (_, question) =>
        {
            asked++;
            await question.DismissAsync();
        };
        await tab.Button("Clear the case").ClickAsync();

        await using var other = await tab.AnotherAsync();
        await other.Chooser("An example").SelectOptionAsync("synheat-4s");
        await Expect(other.Main).ToContainTextAsync("The case is valid.");
        await other.Button("A case with 3 streams").ClickAsync();

        var saved = JsonElement.Parse(File.ReadAllText(await other.DownloadAsync("Save the case file")));
        Assert.Equal(1, asked);
        Assert.Equal(
            """
            [{"name":"Oil","supply":150.5,"target":60,"cp":2.125,"h":1,"fouling":0.2,"location":[30,4.5]},
            {"name":"Feed","supply":20,"target":125,"duty":1315,"h":0.5},
            {"name":"Air","supply":5,"target":40,"cp":3,"h":0.06}]
            """.ReplaceLineEndings(""),
            JsonSerializer.Serialize(saved.GetProperty("streams")));
        Assert.Equal("7.5 free", $"{saved.GetProperty("minApproach")} {saved.GetProperty("structure")}");
        Assert.Empty(tab.Mishaps);
    }

    [Fact]
    public async Task A_schedule_gets_a_pump_and_a_tank_for_which_only_the_costs_are_asked()
    {
        await using var tab = await OpenEditorAsync();
        await tab.UploadAsync("brewery.csv", File.ReadAllBytes(Repository.PathOf("examples/brewery.csv")));
        await Expect(tab.Main).ToContainTextAsync("Ideal storage would bring the heating to 355.5 kW.");

        await tab.Button("Add a heat pump").ClickAsync();
        await Expect(tab.Field("Fixed of heat pump 1")).ToBeFocusedAsync();
        await Expect(tab.Field("Condenser from °C of heat pump 1")).ToHaveValueAsync("104");
        await tab.Button("Add a tank").ClickAsync();
        await Expect(tab.Main).ToContainTextAsync("7 faults to mend");
        await tab.PasteAsync("Fixed of heat pump 1", "150000\t350\t0.9");
        await Expect(tab.Field("Exponent of heat pump 1")).ToHaveValueAsync("0.9");
        await tab.PasteAsync("Fixed of tank 1", "30000\t60\t0.85");
        await Expect(tab.Field("Exponent of tank 1")).ToHaveValueAsync("0.85");
        await tab.Field("or per MWh of electricity").FillAsync("110");
        await tab.Field("Electricity per MWh of period 2").FillAsync("-5");
        await Expect(tab.Main).ToContainTextAsync("The case is valid.");

        var saved = await tab.SavedCaseAsync();
        Assert.Equal(new CostLaw(30_000, 60, 0.85), Assert.Single(saved.Loops).Cost);
        Assert.Equal((3, -5), (saved.Periods[1].Hours, saved.Periods[1].Electricity!.Price!.Amount));

        await tab.Field("Work limit (about thread-seconds)").FillAsync("1");
        await tab.DesignAsync();
        var file = File.ReadAllBytes(await tab.DownloadAsync("Result (JSON)"));
        var network = JsonSerializer.Deserialize<DesignResult>(file, HenJson.Options)!.Network!;
        Assert.True(Assert.Single(network.Loops!).Capacity > 0);
        Assert.Empty(tab.Mishaps);
    }

    [Theory]
    [InlineData("dairy-3p", "Exhaust", 3)]
    [InlineData("crude-13s-retrofit", "H3", 3)]
    public async Task Every_value_of_a_real_case_has_a_cell_and_follows_a_renamed_stream(
        string example, string stream, int row)
    {
        var original = CaseFile.ToJson(WithRareFields(Api.Example(example)));
        await using var tab = await OpenEditorAsync();
        await tab.UploadAsync("case.json", original);
        await Expect(tab.Main).ToContainTextAsync("The case is valid.");
        var cells = await tab.Page.EvaluateAsync<string[]>(
            "[...document.querySelectorAll('[id^=cell]')].map((cell) => decodeURIComponent(cell.id.slice(5)))");

        await tab.Field($"Name of stream {row}").FillAsync("Renamed");
        var saved = await tab.SavedCaseAsync();

        Assert.Equal(original.Replace($"\"{stream}\"", "\"Renamed\"").Length, CaseFile.ToJson(saved).Length);
        Assert.DoesNotContain($"\"{stream}\"", CaseFile.ToJson(saved));
        await tab.Field("Name of heat pump 1").FillAsync("Booster");
        Assert.DoesNotContain("\"Pump\"", CaseFile.ToJson(await tab.SavedCaseAsync()));

        // The grid holds today's piping, the editor shows one period at a time, and added area has its unit's type.
        Assert.All(Places(JsonElement.Parse(original), "").Except(cells), place =>
            Assert.Matches(@"^formatVersion|^periods\[[^0]|^existing.*(paths|name|hot|cold)|AreaCost.type", place));
        Assert.Empty(tab.Mishaps);
    }

    private static Case WithRareFields(Case plant)
    {
        var (stream, utility) = (plant.Streams[0], plant.Utilities[0]);
        var law = plant.ExchangerCost with { Type = ExchangerType.ShellAndTube, MaxArea = 900, MinCorrection = 0.8 };
        Segment[] segments = [new(150, Duty: 9) { Fouling = 0.1 }, new(120, Duty: 1)];
        var changes = new Dictionary<string, UtilityOverride>
        {
            ["Raised"] = new(2) { Supply = 101, Target = 160, Saturation = 155, MaxDuty = 70, Co2 = 0, Fouling = 0.1 },
            ["Oil"] = new() { Segments = segments },
        };
        return plant with
        {
            Streams =
            [
                stream with { Limit = stream.Target, Fouling = 0.2, FlowExponent = 0.8, Location = new(1, 2) },
                .. plant.Streams.Skip(1),
            ],
            Utilities =
            [
                utility with { Limit = utility.Target, Fouling = 0.1, Efficiency = 0.9, Location = new(3, 4) },
                .. plant.Utilities.Skip(1), new("Raised", Side.Cold, 100, 150, 1, 1) { Saturation = 150, MaxDuty = 50 },
                new("Oil", Side.Hot, 160, 120, 1, 900) { Segments = segments },
            ],
            ExchangerCost = law,
            MatchCosts = [new("Oil", null, law), new("Pump", null, law)],
            Electricity = new(new(90), 0.1),
            HeatPumps =
            [
                new("Pump", new(20, 30), new(60, 70), 4, new(1, 2, 1)) { Contribution = 2, MaxCapacity = 500 },
                new("Chiller", new(2, 5), new(30, 35), 4, new(1, 2, 1)) { Cop = 3 },
            ],
            Loops = [new("Tank", new(20, 30), new(60, 70), 3, new(1, 2, 1)) { Contribution = 2, MaxCapacity = 900 }],
            PipeCost = 200,
            Economics = plant.Economics with { Years = 10, HoursPerYear = 8000, Co2Price = 80 },
            Limits = plant.Limits with { Investment = 1e9, Co2 = 1e9 },
            Existing = plant.Existing is not { Exchangers: [var first, ..] } today ? null : today with
            {
                Exchangers =
                [
                    first with { Shells = 2, Type = law.Type, Fouling = 0.3, Locked = true },
                    .. today.Exchangers.Skip(1),
                ],
                HeatPumps = [new("Pump", 25, 65, 100)],
                Loops = [new("Tank", 65, 25, 100)],
            },
            Periods =
            [
                plant.Periods[0]
                    .With(new("", new Dictionary<string, StreamOverride> { [stream.Name] = new() { Fouling = 1 } }))
                    with { Utilities = changes, Around = null, Hours = 8, Electricity = new(new(-3), 0.2) },
                .. plant.Periods.Skip(1).Select(period => period with { Hours = 8 }),
            ],
        };
    }

    private static IEnumerable<string> Places(JsonElement value, string place) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject()
            .SelectMany(field => Places(field.Value, $"{place}.{field.Name}".TrimStart('.'))),
        JsonValueKind.Array => value.EnumerateArray().SelectMany((item, i) => Places(item, $"{place}[{i}]")),
        _ => [place],
    };

    /// <param name="sheets">With bars between their rows, and semicolons between cells.</param>
    private static async Task<byte[]> WorkbookAsync(params string[] sheets)
    {
        using var file = new MemoryStream();
        await using (var book = await Spreadsheet.CreateNewAsync(file))
        {
            foreach (var (number, sheet) in sheets.Index())
            {
                await book.StartWorksheetAsync($"Sheet{number + 1}");
                foreach (var row in sheet.Split('|'))
                {
                    await book.AddRowAsync(Array.ConvertAll(
                        row.Split(';'), text => int.TryParse(text, out var value) ? new(value) : new DataCell(text)));
                }
            }
            await book.FinishAsync();
        }
        return file.ToArray();
    }

    private async Task<Tab> OpenEditorAsync() => await browser.OpenAsync($"{(await browser.ServerAsync()).Url}/#/new");
}
