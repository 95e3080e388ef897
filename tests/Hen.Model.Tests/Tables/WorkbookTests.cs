using System.IO.Compression;
using Hen.Reports;
using Hen.Tables;

namespace Hen.Model.Tests;

public class WorkbookTests
{
    [Fact]
    public void The_template_imports_with_nothing_assumed_or_missing()
    {
        using var content = new MemoryStream();
        TableTemplate.Write(content);

        var imported = Table.Import("!", new TableFile("template.xlsx", content.ToArray()));

        Assert.Empty(imported.Assumptions);
        Assert.DoesNotContain(imported.Readings, reading => reading.Contains("not understood"));
        Assert.Equal(
            new ProcessStream("Column overhead", Side.Hot, 110, 110, 2, Duty: 900), imported.ToCase().Streams[2]);
        Assert.Equal((NetworkStructure.Free, 10), (imported.ToCase().Structure, imported.ToCase().Economics.Years));
        Assert.Empty(Impossibility.Find(imported.ToCase()));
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
