using System.IO.Compression;
using System.Text.Json;
using System.Xml.Linq;
using Hen.Reports;
using Hen.Tables.Sheets;

namespace Hen.Model.Tests;

public class ReportTests
{
    private const string Script = "<script>alert(1)</script>";
    private const string Formula = "=1+1";

    /// <summary>The pair of streams under awkward names, with a second period in which the hot one is off.</summary>
    private static readonly Case Plant = Plants.Pair with
    {
        Name = "</title>" + Script,
        Streams = [Plants.Pair.Streams[0] with { Name = Script }, Plants.Pair.Streams[1] with { Name = Formula }],
        Periods = [Plants.Period("day", 3), Plants.Period("</script>night", 1, (Script, new(Cp: 0)))],
    };

    private static readonly Report Report = new(Plant, DesignResults.Describe(Plants.Header, Plant, new Design(
        new(1, [new("E1", Script, Formula, 1, 50), new("Heater", "Steam", Formula, Area: 50),
            new("Cooler", Script, "Water", Area: 50)]),
        [[800, 800, 200], [0, 1600, 1e-12]])));

    [Fact]
    public void The_diagram_shows_names_temperatures_duties_and_areas_as_text()
    {
        var day = Report.Diagram(0).Labels();
        var night = Report.Diagram(1).Labels();

        Assert.Subset(
            day, new HashSet<string> { Script, Formula, "150.0 °C", "70.0", "80.0", "800.0 kW", "200.0 kW", "50.00 m²",
                "Heater · Steam" });
        Assert.Subset(night, new HashSet<string> { "off", "1,600 kW", "0 kW" });
        Assert.DoesNotContain("150.0 °C", night);
    }

    [Theory]
    [InlineData(0.001, "<1 %")]
    [InlineData(0.994, "99 %")]
    [InlineData(0.996, ">99 %")]
    [InlineData(1, "100 %")]
    public void A_bypass_or_branch_shows_as_the_whole_flow_only_if_it_is(double fraction, string shown) =>
        Assert.Equal(shown, Figures.FlowShare(fraction));

    [Fact]
    public void The_page_holds_only_its_own_scripts_and_refers_to_nothing_outside()
    {
        var page = Report.Text(Export.Report);

        Assert.Equal(3, page.Split("<script").Length);
        Assert.Equal(3, page.Split("</script").Length);
        Assert.DoesNotMatch("src=|href=\"[^#]|url\\(|@import|NaN|Infinity", page);
    }

    [Fact]
    public void Every_period_has_a_value_for_every_slot_and_the_markup_holds_the_first()
    {
        var views = XElement.Parse(Report.Views());
        var frames = JsonSerializer.Deserialize<string[]>(views.Element("script")!.Value)!.Select(frame =>
            frame.Split('\t')).ToList();

        var slots = views.Descendants().Attributes("data-slots").SelectMany(attribute => attribute.Value.Split(' ')
            .Select(slot => slot.Split(':'))
            .Select(slot => (Index: int.Parse(slot[1], provider: null),
                Value: slot[0] == "text" ? attribute.Parent!.Value : attribute.Parent!.Attribute(slot[0])!.Value)));

        Assert.Equal(frames[0], slots.OrderBy(slot => slot.Index).Select(slot => slot.Value));
        Assert.Equal(frames[0].Length, frames[1].Length);
        Assert.Contains("Exchangers in </script>night", frames[1]);
    }

    [Fact]
    public void A_name_like_a_formula_stays_text_in_the_workbook_and_in_csv()
    {
        var workbook = Report.Bytes(Export.Workbook);
        var sheets = WorkbookSheets.Read(new("result.xlsx", workbook), new(), new("result.xlsx"));
        using var archive = new ZipArchive(new MemoryStream(workbook));

        Assert.Equal(["E1", Script, Formula, "1", "50", "600", "800", "6000", "counter-current", "1"],
            sheets[0].Rows[1].Cells.Select(cell => cell.Text));
        Assert.Equal(1 + (2 * 3), sheets[1].Rows.Count);
        Assert.All(archive.Entries, entry =>
            Assert.DoesNotContain(XElement.Load(entry.Open()).Descendants(), cell => cell.Name.LocalName == "f"));
        Assert.Contains(
            $"\r\nE1,{Script},'{Formula},1,50,600,800,6000,counter-current,1\r\n", Report.Text(Export.ExchangersCsv));
        Assert.Contains("\r\nday,0.75,E1,800,150,70,40,80,1,1,", Report.Text(Export.PeriodsCsv));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void A_result_with_no_network_shows_why_and_the_curves_at_any_scale(double duty)
    {
        var plant = Plants.Pair with { Streams = [new("Vapour", Side.Hot, 0, 0, 1, Duty: duty)] };
        var report = new Report(plant, new()
        {
            Status = DesignStatus.Infeasible,
            StopReason = StopReason.ProvenInfeasible,
            Messages = ["Too cold."],
        });

        Assert.Contains("Too cold.", report.Views());
        Assert.Contains("Composite curves", report.Views());
        Assert.DoesNotMatch("NaN|Infinity|Grid diagram", report.Views());
        Assert.All(Enum.GetValues<Export>(), export => Assert.NotEmpty(report.Bytes(export)));
    }

    [Theory]
    [InlineData(1234567.8, "1,234,568")]
    [InlineData(12.3456, "12.35")]
    [InlineData(0.00123456, "0.001235")]
    [InlineData(99.9999999, "100.0")]
    public void An_amount_keeps_four_digits(double value, string text) => Assert.Equal(text, Figures.Amount(value));

    [Fact]
    public void A_gap_is_never_rounded_down() =>
        Assert.Equal(["1.00 %", "1.01 %", "0.00 %"], new double?[] { 0.01, 0.010001, 0 }.Select(Figures.Gap));
}
