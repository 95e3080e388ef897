using System.Text.Json.Nodes;

namespace Hen.Model.Tests;

/// <summary>Temperature limits, shells, real utilities and a budget in a case file.</summary>
public class PlantCaseFileTests
{
    /// <summary>In single quotes, which keeps the mistakes below legible.</summary>
    private const string Valid = """
        {
          'temperatureUnit': 'C', 'minApproach': 10, 'pipeCost': 700, 'limits': {'investment': 2000000},
          'economics': {'hoursPerYear': 8000, 'years': 10},
          'streams': [
            {'name': 'Resid', 'supply': 300, 'h': 1, 'fouling': 1.2, 'limit': 90, 'location': [10, -20.5],
             'segments': [{'to': 200, 'cp': 20, 'fouling': 0.9}, {'to': 100, 'cp': 15}]},
            {'name': 'Crude', 'supply': 30, 'target': 280, 'cp': 30, 'h': 0.8, 'limit': 290, 'flowExponent': 0.8}
          ],
          'utilities': [
            {'name': 'Oil', 'kind': 'hot', 'supply': 350, 'h': 2, 'price': 300, 'efficiency': 0.85, 'maxDuty': 9000,
             'segments': [{'to': 350, 'duty': 4, 'h': 3}, {'to': 320, 'duty': 1, 'fouling': 0.4}]},
            {'name': 'LP', 'kind': 'cold', 'supply': 105, 'target': 160, 'saturation': 150, 'h': 4, 'price': -50},
            {'name': 'CW', 'kind': 'cold', 'supply': 20, 'target': 30, 'h': 2, 'price': 10, 'limit': 50,
             'fouling': 0.3, 'location': [0, 0]}
          ],
          'exchangerCost': {'fixed': 1000, 'coefficient': 100, 'exponent': 0.8,
                            'type': 'shell-and-tube', 'maxArea': 500, 'minCorrection': 0.8},
          'existing': {
            'exchangers': [{'name': 'E1', 'hot': 'Resid', 'cold': 'Crude', 'area': 200, 'shells': 2,
                            'type': 'counter-current', 'fouling': 2, 'locked': true}],
            'paths': {'Resid': ['E1'], 'Crude': ['E1']}
          },
          'periods': [
            {'name': 'winter'},
            {'name': 'summer', 'streams': {'Crude': {'fouling': 0.6}}, 'utilities': {
              'Oil': {'segments': [{'to': 310, 'duty': 1}], 'maxDuty': 8000, 'co2': 0.3},
              'LP': {'saturation': 140}, 'CW': {'supply': 28, 'target': 38, 'fouling': 0.5}}}
          ]
        }
        """;

    public static TheoryData<string, string, string, string> Mistakes { get; } = new()
    {
        { "'limit': 290", "'limit': 270", "streams[1].limit", "short of its target of 280 °C" },
        { "'limit': 90", "'limit': 110", "streams[0].limit", "at or below the target" },
        { "'limit': 50", "'limit': 25", "utilities[2].limit", "at or above the target" },
        { "{'fouling': 0.6}", "{'target': 295}", "periods[1].streams.Crude.target", "short of its target of 295" },
        { "'target': 38", "'target': 55", "periods[1].utilities.CW.target", "short of its target of 55" },
        { "'supply': 28", "'supply': 48", "periods[1].utilities.CW.supply", "cools from 48 °C to 38 °C" },
        { "'saturation': 140", "'saturation': 170", "periods[1].utilities.LP.saturation", "never reaches" },
        { ", 'years': 10", "", "limits.investment", "Add \"economics\": {\"years\"" },
        { "2000000", "-1", "limits.investment", "from 0" },
        { "'pipeCost': 700", "'pipeCost': -1", "pipeCost", "from 0" },
        { "[10, -20.5]", "[10]", "streams[0].location", "two numbers in metres" },
        { "[10, -20.5]", "[10, '5']", "streams[0].location", "two numbers in metres" },
        { "'fouling': 1.2", "'fouling': -1", "streams[0].fouling", "from 0" },
        { "'fouling': 0.4", "'fouling': -1", "utilities[0].segments[1].fouling", "from 0" },
        { "'fouling': 2", "'fouling': -1", "existing.exchangers[0].fouling", "from 0" },
        { "'flowExponent': 0.8", "'flowExponent': 80", "streams[1].flowExponent", "from 0 to 2" },
        { "'efficiency': 0.85", "'efficiency': 85", "utilities[0].efficiency", "0.85 for 85 %" },
        { "'efficiency': 0.85", "'efficiency': 0", "utilities[0].efficiency", "above 0" },
        { "'maxDuty': 9000", "'maxDuty': -1", "utilities[0].maxDuty", "from 0" },
        { "'maxDuty': 8000", "'maxDuty': -1", "periods[1].utilities.Oil.maxDuty", "from 0" },
        { "'supply': 350,", "'supply': 350, 'target': 320,", "utilities[0].target", "Remove one or the other" },
        { "'to': 320", "'to': 360", "utilities[0].segments[1].to", "turns back" },
        { "'shell-and-tube'", "'shell and tube'", "exchangerCost.type", "Did you mean \"shell-and-tube\"?" },
        { "'maxArea': 500", "'maxArea': 0", "exchangerCost.maxArea", "above 0" },
        { "'minCorrection': 0.8", "'minCorrection': 80", "exchangerCost.minCorrection", "below 1" },
        { "'shells': 2", "'shells': 101", "existing.exchangers[0].shells", "from 1 to 100" },
        { "'shells': 2", "'shells': 1.5", "existing.exchangers[0].shells", "a whole number" },
        {
            "'pipeCost': 700", "'forbidden': [{'hot': 'Resid', 'cold': 'Crude'}]", "existing.exchangers[0].locked",
            "Unlock it, or allow the match"
        },
    };

    [Theory]
    [MemberData(nameof(Mistakes))]
    public void One_mistake_gives_one_fault_with_its_place_and_remedy(
        string old, string replacement, string place, string words)
    {
        Assert.Equal(2, Valid.Split(old).Length);

        var fault = Assert.Single(CaseText.Faults(Valid.Replace(old, replacement).Replace('\'', '"')));

        Assert.Equal(place, fault.Place);
        Assert.Contains(words, fault.Message);
    }

    [Fact]
    public void Every_field_is_read_written_and_in_the_schema()
    {
        var text = Valid.Replace('\'', '"');

        var written = CaseFile.ToJson(CaseText.Parse(text));

        Assert.Empty(Leaves(JsonNode.Parse(text)).Except(Leaves(JsonNode.Parse(written))));
        Assert.Equivalent(CaseText.Parse(text), CaseFile.FromJson(written), strict: true);
        Assert.True(SchemaTests.Accepts(text) && SchemaTests.Accepts(written));

        static IEnumerable<string> Leaves(JsonNode? node) => node switch
        {
            JsonObject fields => fields.SelectMany(field => Leaves(field.Value)),
            JsonArray items => items.SelectMany(Leaves),
            _ => [$"{node!.GetPath()}={node}"],
        };
    }

    [Fact]
    public void A_period_changes_what_it_names_in_a_utility()
    {
        var plant = CaseText.Parse(Valid.Replace('\'', '"'));

        var (winter, summer) = (plant.SidesIn(plant.Periods[0]), plant.SidesIn(plant.Periods[1]));

        Assert.Equal([new(350, 350, 0.8, 3), new(350, 320, 0.2, 2) { Fouling = 0.4 }], winter[2].Pieces);
        Assert.Equal(new(350, 310, 1, 2), summer[2]);
        Assert.Equal([140, 140, 160], summer[3].Pieces.Select(piece => piece.Target));
        Assert.Equal(new(28, 38, 1, 2) { Fouling = 0.5 }, summer[4]);
    }

    [Fact]
    public void A_stream_that_would_take_over_a_hundred_shells_is_a_fault()
    {
        var fault = Assert.Single(CaseText.Faults(CaseFile.ToJson(
            Plants.Pair with { ExchangerCost = new(1000, 100, 1) { MaxArea = 0.1 } })));

        Assert.Equal("exchangerCost.maxArea", fault.Place);
        Assert.Contains("more than the limit of 100 shells", fault.Message);
    }

    [Theory]
    [InlineData("", true, false)]
    [InlineData("\"stages\": 2,", false, false)]
    [InlineData("\"structure\": \"stagewise\",", false, false)]
    [InlineData("\"stages\": 2, \"structure\": \"free\",", true, true)]
    public void A_file_is_free_unless_it_says_or_gives_stages_and_a_stored_one_stays_as_it_was(
        string fields, bool isFree, bool isFreeStored)
    {
        var text = CaseText.With("\"stages\": 2,", fields);

        Assert.Equal((isFree, isFreeStored), (CaseText.Parse(text).IsFree, CaseFile.FromJson(text).IsFree));
        Assert.Equal(isFree, CaseFile.FromJson(CaseFile.ToJson(CaseText.Parse(text))).IsFree);
    }
}
