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
    public void It_has_the_readers_fields_and_limits()
    {
        static IEnumerable<string> Fields(string? definition) =>
            (definition is null ? Document : Document.GetProperty("definitions").GetProperty(definition))
            .GetProperty("properties").EnumerateObject().Select(field => field.Name);
        static int Limit(string field, string keyword) =>
            Document.GetProperty("properties").GetProperty(field).GetProperty(keyword).GetInt32();

        Assert.Equal(CaseReader.CaseFields, Fields(null));
        Assert.Equal(CaseReader.StreamFields, Fields("stream"));
        Assert.Equal(CaseReader.UtilityFields, Fields("utility"));
        Assert.Equal(CaseReader.SegmentFields, Fields("segment"));
        Assert.Equal(CaseReader.MatchCostFields, Fields("matchCost"));
        Assert.Equal(CaseReader.EconomicsFields, Fields("economics"));
        Assert.Equal(CaseReader.PriceFields, Fields("periodPrice"));
        Assert.Equal(CaseReader.CostFields, Fields("cost"));
        Assert.Equal(CaseReader.ForbiddenFields, Fields("forbidden"));
        Assert.Equal(CaseReader.LimitFields, Fields("limits"));
        Assert.Equal(CaseReader.RetrofitFields, Fields("retrofit"));
        Assert.Equal(NetworkReader.NetworkFields, Fields("network"));
        Assert.Equal(NetworkReader.ExchangerFields, Fields("exchanger"));
        Assert.Equal(CaseReader.PeriodFields, Fields("period"));
        Assert.Equal(CaseReader.OverrideFields, Fields("override"));
        Assert.Equal(CaseReader.UncertaintyFields, Fields("range"));
        Assert.Equal(
            [Limits.Streams, Limits.Utilities, Limits.Periods, Limits.Stages],
            [Limit("streams", "maxItems"), Limit("utilities", "maxItems"), Limit("periods", "maxItems"),
                Limit("stages", "maximum")]);
    }

    internal static bool Accepts(string json) => Schema.Evaluate(JsonElement.Parse(json)).IsValid;
}
