using System.Text.Json;
using System.Text.Json.Nodes;

namespace Hen.Model.Tests;

/// <summary>Files that release 0.1.0 wrote for the examples.</summary>
public class ReleasedFileTests
{
    [Theory]
    [InlineData("escobar-1-2p.result", typeof(DesignResult))]
    [InlineData("escobar-1.result", typeof(DesignResult))]
    [InlineData("escobar-1.flexibility", typeof(FlexibilityResult))]
    [InlineData("floudas-3p.targets", typeof(TargetsResult))]
    public void A_file_opens_whole(string name, Type type)
    {
        var text = File.ReadAllText(PathOf(name));

        var opened = JsonSerializer.Deserialize(text, type, HenJson.Options);

        AssertHolds(JsonNode.Parse(text), JsonSerializer.SerializeToNode(opened, type, HenJson.Options));
    }

    [Theory]
    [InlineData("escobar-1-2p")]
    [InlineData("escobar-1")]
    public void A_design_is_still_valid_and_described_as_it_was(string name)
    {
        var (plant, text) = (Plants.Example(name), File.ReadAllText(PathOf($"{name}.result")));
        var stored = JsonSerializer.Deserialize<DesignResult>(text, HenJson.Options)!;
        var network = NetworkFile.Read(PathOf($"{name}.result"), plant);
        var design = new Design(network,
            [.. stored.Periods.Select(period => network.Exchangers.Select(e => period.Duties[e.Name]).ToArray())]);

        Assert.Empty(Verifier.Faults(plant, design));

        // That release chose the side to bypass between two streams without regard to their targets.
        var before = JsonNode.Parse(text)!;
        var between = before["periods"]!.AsArray().SelectMany(period => network.Exchangers
            .Where(unit => unit.Stage is not null).Select(unit => period!["exchangers"]![unit.Name]!.AsObject()));
        Assert.All(between, state => Assert.True(state.Remove("bypass") && state.Remove("bypassSide")));
        AssertHolds(
            before,
            JsonSerializer.SerializeToNode(DesignResults.Describe(stored, plant, design), HenJson.Options));
    }

    private static string PathOf(string name) =>
        Repository.PathOf($"tests/Hen.Model.Tests/Results/Release-0.1.0/{name}.json");

    /// <summary>Fields may have been added.</summary>
    private static void AssertHolds(JsonNode? stored, JsonNode? now)
    {
        switch (stored)
        {
            case JsonObject fields:
                Assert.All(fields, field =>
                {
                    Assert.True(now!.AsObject().TryGetPropertyValue(field.Key, out var value), field.Key);
                    AssertHolds(field.Value, value);
                });
                break;
            case JsonArray items:
                Assert.Equal(items.Count, now!.AsArray().Count);
                Assert.All(items, (item, i) => AssertHolds(item, now[i]));
                break;
            case JsonValue number when number.GetValueKind() == JsonValueKind.Number:
                Assert.Equal((double)number, (double)now!, 1e-12 * Math.Abs((double)number));
                break;
            default:
                Assert.Equal(stored?.ToJsonString(), now?.ToJsonString());
                break;
        }
    }
}
