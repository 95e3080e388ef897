using System.Text.Json;
using Hen.Reports;
using static Microsoft.Playwright.Assertions;

namespace Hen.Engine.Tests;

public sealed class ReportTests(BrowserFixture browser) : IClassFixture<BrowserFixture>
{
    [Fact]
    public async Task Events_keep_their_whole_names_at_both_ends_of_the_time_axis()
    {
        using var sandbox = new Sandbox();
        var file = sandbox.PathOf("result.json");
        await sandbox.HenAsync("solve", Repository.Example("escobar-1"), "--gap", "0.5", "--out", file);
        var solved = JsonSerializer.Deserialize<DesignResult>(File.ReadAllText(file), HenJson.Options)!;
        var result = solved with
        {
            Seconds = 10,
            History = [solved.History[0] with { Seconds = 0.1 }, solved.History[^1] with { Seconds = 10 }],
            FlexibilityRounds =
                [.. new[] { 0.1, 8, 10 }.Select(seconds => solved.FlexibilityRounds[0] with { Seconds = seconds })],
            Threads = [new(0, 128), new(9, 1000)],
        };
        using (var stream = File.Create(sandbox.PathOf("report.html")))
            new Report(Api.Example("escobar-1"), result).Write(Export.Report, stream);

        await using var report = await browser.OpenAsync(new Uri(sandbox.PathOf("report.html")).AbsoluteUri);

        foreach (var label in new[] { "round 1", "round 2", "round 3", "128 → 1,000 threads" })
            await Expect(report.Page.GetByLabel("The gap over time")).ToContainTextAsync(label);
        Assert.Empty(await report.CrowdedLabelsAsync());
    }
}
