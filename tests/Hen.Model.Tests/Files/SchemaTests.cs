using System.Text.Json;
using Json.Schema;

namespace Hen.Model.Tests;

public class SchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(CaseFile.Schema);
    private static readonly JsonElement Document = JsonElement.Parse(CaseFile.Schema);

    public static TheoryData<string, string> Mistakes { get; } =
        [.. CaseFileTests.MistakesOfShape.Select(row => (row.Data.Item1, row.Data.Item2))];

    [Fact]
    public void It_accepts_every_example_and_what_the_writer_makes_of_it()
    {
        Assert.True(Accepts(CaseText.Valid));
        Assert.All(Plants.ExampleNames, name => Assert.True(Accepts(File.ReadAllText(Repository.Example(name)))));
        Assert.All(Plants.ExampleNames, name => Assert.True(Accepts(CaseFile.ToJson(Plants.Example(name)))));
    }

    [Theory]
    [MemberData(nameof(Mistakes))]
    public void It_refuses_the_shapes_that_the_reader_refuses(string old, string replacement) =>
        Assert.False(Accepts(CaseText.With(old, replacement)));

    [Fact]
    public void It_has_the_readers_limits()
    {
        static int Limit(string field, string keyword) =>
            Document.GetProperty("properties").GetProperty(field).GetProperty(keyword).GetInt32();

        Assert.Equal(
            [Limits.Streams, Limits.Utilities, Limits.Periods, Limits.Stages, Limits.HeatPumps, Limits.Loops],
            [Limit("streams", "maxItems"), Limit("utilities", "maxItems"), Limit("periods", "maxItems"),
                Limit("stages", "maximum"), Limit("heatPumps", "maxItems"), Limit("loops", "maxItems")]);
    }

    /// <summary>The readers accept whatever the schema names, so none of it may go unread or unwritten.</summary>
    [Fact]
    public void Each_of_its_fields_is_read_and_written()
    {
        static string Code(params string[] files) =>
            string.Concat(files.Select(file => File.ReadAllText(Repository.PathOf($"Hen.Model/{file}.cs"))));
        var reading = Code("Files/CaseReader", "Files/NetworkReader", "Files/OfferReader", "Files/OfferFields");
        var writing = Code("Files/CaseWriter", "Cases/Utility", "Files/OfferFields");
        var fields = Document.GetProperty("definitions").EnumerateObject().Select(definition => definition.Name)
            .Append(CaseSchema.Root).SelectMany(CaseSchema.FieldsOf).Except(["$schema"]);

        Assert.All(fields, field => Assert.All([reading, writing], code => Assert.Contains($"\"{field}", code)));
    }

    internal static bool Accepts(string json) => Schema.Evaluate(JsonElement.Parse(json)).IsValid;
}
