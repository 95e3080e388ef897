using System.IO.Compression;
using Hen.Reports;
using Hen.Tables;

namespace Hen.Model.Tests;

public class WorkbookTests
{
    [Fact]
    public void The_template_lacks_only_the_choice_of_a_type()
    {
        using var content = new MemoryStream();
        TableTemplate.Write(content);

        var template = new TableFile("template.xlsx", content.ToArray());

        var open = Assert.Single(Assert.Throws<InputException>(() => Table.Import("!", template)).Faults);
        var imported = Table.Import($"!{open.Flag} shell-and-tube", template);

        Assert.Equal(("Costs!E2", ExchangerType.ShellAndTube), (open.Place, imported.ToCase().ExchangerCost.Type));
        Assert.Equal(2, TableImport.Read([template], new(), CaseUse.Targets).ToCase(CaseUse.Targets).Utilities.Count);
        Assert.Empty(imported.Assumptions);
        Assert.DoesNotContain(imported.Readings, reading => reading.Contains("not understood"));
        Assert.Equal(
            new ProcessStream("Column overhead", Side.Hot, 110, 110, 2, Duty: 900), imported.ToCase().Streams[2]);
        Assert.Equal((NetworkStructure.Free, 10), (imported.ToCase().Structure, imported.ToCase().Economics.Years));
        Assert.Empty(Impossibility.Find(imported.ToCase()));
    }

    /// <summary>It has a formula, a percentage, times of day, a unit in a number format, and a hidden row.</summary>
    [Fact]
    public void A_template_filled_in_with_LibreOffice_is_read_as_it_is_shown()
    {
        var plant = Table.Import("!", Table.Sample("template-libreoffice.xlsx")).ToCase();

        Assert.Equal([32.5, 15, null, 20, null], plant.Streams.Select(stream => stream.Cp));
        Assert.Equal([6, 8, 10], plant.Periods.Select(period => period.Hours));
        Assert.Equal([5, 10], plant.Uncertainty.Select(range => range.Plus));
        Assert.Equal(0.075, plant.Economics.Interest);
    }

    [Fact]
    public void A_percentage_is_what_its_format_shows() => Assert.All(
        Table.Import("", Table.Sample("spaced-percent.xlsx")).ToCase(CaseUse.Targets).Uncertainty,
        range => Assert.Equal((10, 10, true), (range.Minus, range.Plus, range.Percent)));

    [Fact]
    public void Times_of_day_are_the_same_in_the_calendar_of_1904() => Assert.Equal(
        [1, 2, 2, 3, 4, 7], Table.Import("", Table.Sample("mac-times.xlsx")).ToCase(CaseUse.Targets).Periods
            .Select(period => period.Weight).Order());

    [Fact]
    public void A_hidden_row_is_listed_and_can_be_kept()
    {
        var book = Table.Sample("hidden-row.xlsx");

        Assert.Contains(Table.Import("", book).Assumptions, note => note.Contains("hidden") && note.Contains("Old"));
        Assert.Equal(3, Table.Import("--row Old=keep", book).ToCase(CaseUse.Targets).Streams.Count);
    }

    [Theory]
    [InlineData("Results", "Tt [°C]")]
    [InlineData("Sheet2", "Net")]
    public void A_sheet_that_may_be_no_input_is_left_out_by_the_flag_that_its_fault_names(string title, string heading)
    {
        var book = Table.Book(new("My streams", ["Name", "Ts [°C]", "Tt [°C]", "CP"], [["H", 150, 50, 2]]),
            new(title, ["Name", "Ts [°C]", heading, "CP"], [["Z", 145, 45, 3]]));

        Assert.Contains("give --sheet \"My streams\".", Refusal(book.Content));
        Assert.Equal("0 / 200", Table.Targets("--sheet \"My streams\"", book));
    }

    [Fact]
    public void A_small_file_that_unpacks_past_the_limit_is_refused()
    {
        using var content = new MemoryStream();
        using (var archive = new ZipArchive(content, ZipArchiveMode.Create))
        {
            using var entry = archive.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open();
            var megabyte = new byte[1 << 20];
            for (var written = 0; written <= Limits.WorkbookBytes; written += megabyte.Length)
                entry.Write(megabyte);
        }

        Assert.Contains("unpacks to more than the limit of 128 MB", Refusal(content.ToArray()));
    }

    [Fact]
    public void A_damaged_workbook_is_a_fault()
    {
        var whole = Table.Book(new Worksheet("Streams", ["Name"], [])).Content;

        Assert.Contains("cannot be read", Refusal(whole[..(whole.Length / 2)]));
        Assert.Contains("No stream table", Refusal(whole));
        Assert.Contains("neither text nor a workbook", Refusal([0x89, 0x50, 0x4E, 0x47, 0, 0, 0, 1]));
    }

    private static string Refusal(byte[] content) =>
        Assert.Throws<InputException>(() => Table.Import("", new TableFile("book.xlsx", content))).Message;
}
