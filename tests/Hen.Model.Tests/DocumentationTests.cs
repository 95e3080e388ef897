using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Hen.Tables;

namespace Hen.Model.Tests;

public class DocumentationTests
{
    [Fact]
    public void The_case_and_the_network_of_the_manual_fit_together()
    {
        var files = Blocks("formats", "json");

        var plant = CaseText.Parse(files[0]);

        Assert.Empty(Impossibility.Find(plant));
        Assert.All(files[1..], file =>
            Assert.Equal(4, NetworkFile.Parse(Encoding.UTF8.GetBytes(file), "network.json", plant).Exchangers.Count));
    }

    [Fact]
    public void The_manual_names_every_field_of_the_schema()
    {
        var manual = Page("formats") + Page("retrofit");

        Assert.All(Fields(JsonNode.Parse(CaseFile.Schema)), field =>
            Assert.Matches($"[`.]{Regex.Escape(field)}[`[:]", manual));

        static IEnumerable<string> Fields(JsonNode? node) => node is not JsonObject schema ? [] : schema
            .SelectMany(member => Fields(member.Value))
            .Concat((schema["properties"] as JsonObject)?.Select(field => field.Key) ?? []);
    }

    [Fact]
    public void The_tables_of_the_manual_import_as_it_says()
    {
        var tables = Blocks("tables", "csv");

        Assert.Equal(0.8, Table.Import("", Table.Csv(tables[0])).ToCase().Streams[0].H);
        Assert.Equal(
            ["winter: Feed 10 175 5115", "winter: Product 180 60 3600"], Table.States(Table.Read(tables[1])).Skip(2));
        Assert.Equal(
            ["2025-01-01: Product 180 60 3744", "2025-01-01: Feed 8.5 175 4662"],
            Table.States(Table.Read(tables[2])).Take(2));
        Assert.Equal(3, Table.Read($"{tables[0]}\n{tables[3]}").Existing!.Exchangers.Count);
        var brewery = TableFile.Read(Repository.PathOf("examples/brewery.csv"));
        Assert.Equal(2, Table.Import("!", brewery, Table.Csv(tables[4])).ToCase().Offers.Count());
    }

    [Fact]
    public void The_manual_lists_every_flag_of_the_import() =>
        Assert.All(TableOptions.Flags, flag => Assert.Matches($"`{flag.Name}[ `]", Page("tables")));

    private static string Page(string name) => File.ReadAllText(Repository.PathOf($"docs/{name}.md"));

    private static string[] Blocks(string page, string language) =>
        [.. Page(page).Split($"```{language}\n").Skip(1).Select(rest => rest.Split("```")[0])];
}
