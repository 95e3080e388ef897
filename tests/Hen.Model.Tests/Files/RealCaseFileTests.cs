namespace Hen.Model.Tests;

/// <summary>Segments, soft streams, contributions and money in a case file.</summary>
public class RealCaseFileTests
{
    private const string Pieces = "[{'to': 35, 'cp': 2, 'h': 0.4}, {'to': 35, 'duty': 800}, {'to': 28, 'cp': 3}]";

    /// <summary>In single quotes, which keeps the mistakes below legible.</summary>
    private const string Valid = $$$"""
        {
          'temperatureUnit': 'C', 'minApproach': 4, 'structure': 'free', 'areaMargin': 0.1, 'splitCost': 50,
          'economics': {'currency': '€', 'hoursPerYear': 5000, 'interest': 0.08, 'years': 10},
          'streams': [
            {'name': 'Vapour', 'supply': 95, 'h': 3, 'segments': {{{Pieces}}}},
            {'name': 'Air', 'supply': 18, 'target': 160, 'cp': 12, 'h': 0.06, 'soft': true, 'contribution': 8}
          ],
          'utilities': [
            {'name': 'Steam', 'kind': 'hot', 'supply': 180, 'target': 180, 'h': 8, 'pricePerMWh': 60, 'co2': 0.2},
            {'name': 'Raised', 'kind': 'cold', 'supply': 20, 'target': 20, 'h': 3, 'price': -100, 'contribution': 1}
          ],
          'exchangerCost': {'fixed': 1000, 'coefficient': 100, 'exponent': 0.8},
          'matchCosts': [{'cold': 'Air', 'fixed': 2000, 'coefficient': 40, 'exponent': 1}],
          'periods': [
            {'name': 'summer'},
            {'name': 'winter', 'streams': {'Vapour': {'supply': 85, 'flow': 0.5} },
              'utilities': {'Steam': {'price': 400} } },
            {'name': 'wet', 'streams': {'Air': {'segments': [{'to': 99, 'duty': 70}]} } }
          ],
          'uncertainty': [{'stream': 'Vapour', 'parameter': 'cp', 'minus': 5, 'plus': 6}]
        }
        """;

    public static TheoryData<string, string, string, string> Mistakes { get; } = new()
    {
        { "'to': 28", "'to': 40", "streams[0].segments[2].to", "segment 3, turns back: it warms from 35 °C to 40 °C" },
        { "'duty': 800", "'cp': 800", "streams[0].segments[1].cp", "give its \"duty\" instead" },
        { "'duty': 800", "'duty': 0", "streams[0].segments[1].duty", "above 0" },
        { "'to': 28, 'cp': 3", "'to': 28", "streams[0].segments[2].cp", "Give one of them" },
        { "'to': 28, 'cp': 3", "'to': 28, 'cp': 3, 'duty': 1", "streams[0].segments[2].duty", "Keep one" },
        { "'to': 28, ", "", "streams[0].segments[2].to", "Add it" },
        { "'supply': 95, ", "", "streams[0].supply", "Add it" },
        { "'supply': 95,", "'supply': 95, 'target': 28,", "streams[0].target", "Remove one or the other" },
        { "'supply': 95,", "'supply': 95, 'cp': 1,", "streams[0].cp", "Remove one or the other" },
        { Pieces, "[]", "streams[0].segments", "Give from 1 to 50" },
        { Pieces, "5", "streams[0].segments", "a list" },
        { Pieces, $"[{string.Concat(Enumerable.Repeat("{},", 51))}]", "streams[0].segments", "the limit is 50" },
        { $"'h': 3, 'segments': {Pieces}", "'segments': [{'to': 9, 'cp': 1}]", "streams[0].segments[0].h", "Add it" },
        { "'free'", "'stagewise'", "structure", "Write \"free\", or remove it" },
        { "'free'", "'fre'", "structure", "Did you mean \"free\"?" },
        { "'soft': true", "'soft': 'yes'", "streams[1].soft", "true or false" },
        { "'contribution': 8", "'contribution': -8", "streams[1].contribution", "from 0" },
        { "'contribution': 1", "'contribution': -1", "utilities[1].contribution", "from 0" },
        { "'supply': 85", "'supply': 30", "periods[1].streams.Vapour.supply", "within the first segment" },
        { "'supply': 85", "'cp': 85", "periods[1].streams.Vapour.cp", "Give a \"flow\"" },
        { "'flow': 0.5", "'flow': -1", "periods[1].streams.Vapour.flow", "or 0 if it is off" },
        { "{'to': 99, 'duty': 70}", "", "periods[2].streams.Air.segments", "Give from 1 to 50" },
        { "'to': 99", "'to': 9", "periods[2].streams.Air.segments[0].to", "turns back" },
        { "'plus': 6", "'plus': 6, 'percent': false", "uncertainty[0].percent", "Write \"percent\": true" },
        { "'cp', 'minus': 5", "'supply', 'minus': 55", "uncertainty[0].minus", "the end of its first segment" },
        { "'hoursPerYear': 5000, ", "", "utilities[0].pricePerMWh", "Add \"economics\": {\"hoursPerYear\"" },
        { "'hoursPerYear': 5000", "'hoursPerYear': 9000", "economics.hoursPerYear", "to 8784" },
        { "'hoursPerYear': 5000", "'hoursPerYear': 0", "economics.hoursPerYear", "above 0" },
        { "'co2': 0.2", "'price': 1", "utilities[0].pricePerMWh", "Keep one" },
        { "'co2': 0.2", "'co2': -1", "utilities[0].co2", "from 0" },
        { "'pricePerMWh': 60", "'pricePerMWh': -60", "utilities[0].pricePerMWh", "only a cold utility" },
        { "'price': -100", "'price': -301", "utilities[1].price", "Lower the credit" },
        { "'price': 400", "'price': 99", "periods[1].utilities", "In period winter: Raising Raised earns 100" },
        { "'price': 400", "'price': -400", "periods[1].utilities.Steam.price", "only a cold utility" },
        { "{'Steam': {", "{'steam': {", "periods[1].utilities.steam", "Did you mean \"Steam\"?" },
        { "'interest': 0.08", "'interest': 8", "economics.interest", "0.08 for 8 %" },
        { ", 'years': 10", "", "economics.years", "Add the lifetime" },
        { "'years': 10", "'years': 0", "economics.years", "above 0" },
        { "'areaMargin': 0.1", "'areaMargin': 10", "areaMargin", "0.1 for 10 %" },
        { "'splitCost': 50", "'splitCost': -50", "splitCost", "from 0" },
        { "'cold': 'Air', ", "", "matchCosts[0].hot", "Give one or both" },
        { "'cold': 'Air'", "'cold': 'Vapour'", "matchCosts[0].cold", "not a cold stream or utility" },
        { "'fixed': 2000", "'fixed': -1", "matchCosts[0].fixed", "from 0" },
    };

    [Theory]
    [MemberData(nameof(Mistakes))]
    public void One_mistake_gives_one_fault_with_its_place_and_remedy(
        string old, string replacement, string place, string words)
    {
        var fault = Assert.Single(CaseText.Faults(With(old, replacement)));

        Assert.Equal(place, fault.Place);
        Assert.Contains(words, fault.Message);
    }

    [Fact]
    public void A_period_moves_the_start_of_the_first_piece_and_scales_them_all()
    {
        var plant = CaseText.Parse(Json(Valid));

        Assert.Equal(
            [new(85, 35, 50, 0.4), new(35, 35, 400, 3), new(35, 28, 10.5, 3)],
            plant.StreamsIn(plant.Periods[1])[0].Pieces);
        Assert.Equal(new(18, 99, 70, 0.06), plant.StreamsIn(plant.Periods[2])[1]);
        Assert.Equal([[300, -100], [400, -100], [300, -100]], plant.Periods.Select(plant.PricesIn));
        Assert.True(plant.Uncertainty[0].Percent);
    }

    [Fact]
    public void Targets_need_no_price_to_weigh_a_credit_against() => Assert.Equal(
        2, CaseText.Parse(With(", 'pricePerMWh': 60", ""), CaseUse.Targets).Utilities.Count);

    [Theory]
    [InlineData(null)]
    [InlineData("dairy-3p")]
    [InlineData("crude-13s")]
    [InlineData("gundersen-4s")]
    public void A_case_survives_being_written_and_fits_the_schema(string? name)
    {
        var text = name is null ? Json(Valid) : File.ReadAllText(Repository.Example(name));
        var plant = CaseText.Parse(text);
        var written = CaseFile.ToJson(plant);

        Assert.Equivalent(plant, CaseText.Parse(written), strict: true);
        Assert.Equal(plant.Periods.SelectMany(plant.StreamsIn), States(CaseFile.FromJson(written)));
        Assert.True(SchemaTests.Accepts(text) && SchemaTests.Accepts(written));

        static IEnumerable<StreamState> States(Case stored) => stored.Periods.SelectMany(stored.StreamsIn);
    }

    private static string Json(string text) => text.Replace('\'', '"');

    private static string With(string old, string replacement)
    {
        Assert.Equal(2, Valid.Split(old).Length);
        return Json(Valid.Replace(old, replacement));
    }
}
