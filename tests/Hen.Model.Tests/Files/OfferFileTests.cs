namespace Hen.Model.Tests;

public class OfferFileTests
{
    internal const string Valid = """
        {
          "temperatureUnit": "C", "minApproach": 10,
          "streams": [{"name": "H", "supply": 40, "target": 20, "cp": 50, "h": 1},
            {"name": "C", "supply": 60, "target": 80, "cp": 40, "h": 1}],
          "utilities": [{"name": "Steam", "kind": "hot", "supply": 150, "target": 150, "h": 5, "price": 9, "co2": 0.2}],
          "exchangerCost": {"fixed": 1000, "coefficient": 100, "exponent": 0.8},
          "economics": {"hoursPerYear": 8000, "co2Price": 80}, "limits": {"co2": 900},
          "electricity": {"pricePerMWh": 100, "co2": 0.1},
          "heatPumps": [
            {"name": "HP", "evaporator": {"min": 10, "max": 30}, "condenser": 90, "cop": 3, "h": 4, "maxCapacity": 700,
              "cost": {"fixed": 1, "coefficient": 2, "exponent": 0.9}},
            {"name": "MVR", "evaporator": 90, "condenser": {"min": 100, "max": 120}, "carnot": 0.6, "h": 6,
              "contribution": 1, "cost": {"fixed": 0, "coefficient": 3, "exponent": 1}}],
          "loops": [{"name": "Ring", "hot": 50, "cold": 30, "h": 3}, {"name": "Tank", "hot": {"min": 70, "max": 95},
            "cold": 65, "h": 3, "tankCost": {"fixed": 4, "coefficient": 5, "exponent": 0.85}}],
          "existing": {"exchangers": [{"name": "E1", "hot": "H", "cold": "HP", "area": 30},
              {"name": "E2", "hot": "HP", "cold": "C", "area": 30}],
            "heatPumps": [{"name": "HP", "evaporator": 10, "condenser": 90, "capacity": 500}],
            "loops": [{"name": "Tank", "hot": 80, "cold": 65, "capacity": 50}], "paths": {"H": ["E1"], "C": ["E2"]}},
          "periods": [{"name": "day", "hours": 16},
            {"name": "night", "hours": 8, "electricity": {"pricePerMWh": -20, "co2": 0}}]
        }
        """;

    [Fact]
    public void Every_field_survives_being_written_and_the_schema_accepts_it()
    {
        var plant = CaseText.Parse(Valid);
        var json = CaseFile.ToJson(plant);

        Assert.Equal(
            new HeatPump("HP", new(10, 30), 90, 4, new(1, 2, 0.9)) { Cop = 3, MaxCapacity = 700 }, plant.HeatPumps[0]);
        Assert.Equal([(16, 16), (8, 8)], plant.Periods.Select(period => (period.Weight, period.Hours!.Value)));
        Assert.Equivalent(plant, CaseText.Parse(json), strict: true);
        Assert.True(SchemaTests.Accepts(Valid) && SchemaTests.Accepts(json));
    }

    [Theory]
    [InlineData("\"cop\": 3", "\"cop\": 5", "heatPumps[0].cop", "above Carnot's 4.54 from 10 °C to 90 °C. Lower it")]
    [InlineData("\"carnot\": 0.6", "\"carnot\": 1.2", "heatPumps[1].carnot", "give a fraction above 0 and up to 1")]
    [InlineData("\"pricePerMWh\": 100, ", "", "electricity", "no price of power to run on. Add \"electricity\"")]
    [InlineData("\"hours\": 16", "\"weight\": 16", "periods[0].hours", "each with its length in \"hours\"")]
    [InlineData("\"min\": 70", "\"min\": 99", "loops[1].hot", "Swap them")]
    [InlineData("\"name\": \"Ring\"", "\"name\": \"Steam\"", "loops[0].name", "Steam")]
    public void A_mistake_is_named_with_its_field_and_remedy(string old, string typed, string place, string words) =>
        Assert.Contains(
            CaseText.Faults(Valid.Replace(old, typed)), fault => fault.Place == place && fault.Message.Contains(words));

    [Theory]
    [InlineData(5, 2, "heatPumps")]
    [InlineData(2, 5, "loops")]
    public void Four_of_each_may_be_on_offer(int pumps, int loops, string place)
    {
        var plant = CaseText.Parse(Valid) with { Existing = null };
        string With(int pumps, int loops) => CaseFile.ToJson(plant with
        {
            HeatPumps = [.. Enumerable.Range(0, pumps).Select(i => plant.HeatPumps[0] with { Name = $"P{i}" })],
            Loops = [.. Enumerable.Range(0, loops).Select(i => plant.Loops[0] with { Name = $"L{i}" })],
        });

        Assert.Equal(8, CaseText.Parse(With(4, 4)).Offers.Count());
        Assert.Equal(place, Assert.Single(CaseText.Faults(With(pumps, loops))).Place);
    }
}
