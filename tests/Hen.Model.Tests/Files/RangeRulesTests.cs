namespace Hen.Model.Tests;

public class RangeRulesTests
{
    private const string Usual = """{"stream": "H1", "parameter": "supply", "minus": 5, "plus": 6, "percent": false}""";

    [Theory]
    [InlineData("H1 supply 5 5", "'distribution': 'lognormal'", "distribution", "\"normal\"")]
    [InlineData("H1 supply 5 5", "'distribution': 'normal', 'sigma': 0", "sigma", "above 0")]
    [InlineData("H1 supply 5 5", "'distribution': 'normal', 'sigma': -1", "sigma", "above 0")]
    [InlineData("H1 supply 5 5", "'sigma': 2", "sigma", "is uniform")]
    [InlineData("H1 supply 0 0", "'distribution': 'normal', 'sigma': 2", "sigma", "no width")]
    [InlineData("Boil h 100 5", "", "minus", "film coefficient to 0")]
    [InlineData("Steam h 120 5", "", "minus", "below 100")]
    [InlineData("H1 h 0.1 0.1", "'percent': false", "percent", "per cent")]
    [InlineData("Steam cp 5 5", "", "parameter", "follows its duty")]
    [InlineData("Steam supply 10 5", "", "minus", "189 °C in period summer, past its \"limit\" of 190 °C")]
    [InlineData("Steam supply 5 9900", "", "plus", "past the limit")]
    [InlineData("Water supply 290 5", "", "minus", "absolute zero")]
    [InlineData("Water supply 5 11", "", "plus", "41 °C in period winter, past its \"limit\"")]
    public void A_bad_range_names_its_field_and_the_remedy(string range, string more, string field, string words)
    {
        var fault = Assert.Single(CaseText.Faults(With(range, more)));

        Assert.Equal($"uncertainty[0].{field}", fault.Place);
        Assert.Contains(words, fault.Message);
    }

    [Theory]
    [InlineData("Boil h 99 300", "'distribution': 'normal', 'sigma': 12")]
    [InlineData("Water supply 5 10", "'distribution': 'uniform'")]
    public void A_good_one_is_written_as_it_was_read(string range, string more)
    {
        var plant = CaseText.Parse(With(range, more));

        Assert.Equal(Assert.Single(plant.Uncertainty), CaseText.Parse(CaseFile.ToJson(plant)).Uncertainty[0]);
    }

    [Fact]
    public void A_sweep_multiplies_a_sigma_with_its_range()
    {
        var plant = CaseText.Parse(With("Steam h 10 20", "'distribution': 'normal', 'sigma': 4"));

        var range = Variation.Parse("flexibility=2", plant).CaseAt(2).Uncertainty[0];

        Assert.Equal((20, 40, 8), (range.Minus, range.Plus, range.Sigma!.Value));
        Assert.Throws<InputException>(() => Variation.Parse("flexibility=10", plant));
    }

    /// <param name="range">Its stream, parameter, minus and plus.</param>
    private static string With(string range, string more)
    {
        var parts = range.Split(' ');
        var own = $"'stream': '{parts[0]}', 'parameter': '{parts[1]}', 'minus': {parts[2]}, 'plus': {parts[3]}";
        return CaseText.With(Usual, $"{{{own}{(more.Length > 0 ? ", " : "")}{more}}}")
            .Replace("\"price\": 100}", "'price': 100, 'limit': 190}, "
                + "{'name': 'Water', 'kind': 'cold', 'supply': 10, 'target': 20, 'h': 1, 'price': 1, 'limit': 40}")
            .Replace("140}}", "140}}, 'utilities': {'Water': {'supply': 20, 'target': 30}}").Replace('\'', '"');
    }
}
