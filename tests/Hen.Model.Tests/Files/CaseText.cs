using System.Text;

namespace Hen.Model.Tests;

/// <summary>A valid case file that uses every field, for tests to spoil.</summary>
internal static class CaseText
{
    public const string Valid = """
        {
          "$schema": "case.schema.json", "formatVersion": 1, "name": "Kühler", "source": "made up",
          "temperatureUnit": "C", "minApproach": 10, "stages": 2, "meanTemperatureDifference": "log",
          "streams": [
            {"name": "H1", "supply": 150, "target": 50, "cp": 11, "h": 1},
            {"name": "C1", "supply": 0, "target": 120, "duty": 1600, "h": 2},
            {"name": "Boil", "kind": "cold", "supply": 90, "target": 90, "duty": 100, "h": 3}
          ],
          "utilities": [{"name": "Steam", "kind": "hot", "supply": 200, "target": 199, "h": 5, "price": 100}],
          "exchangerCost": {"fixed": 1000, "coefficient": 100, "exponent": 0.8},
          "heaterCost": {"fixed": 0, "coefficient": 0, "exponent": 2},
          "coolerCost": {"fixed": 1, "coefficient": 1, "exponent": 1},
          "forbidden": [{"hot": "H1", "cold": "Boil"}],
          "periods": [{"name": "summer", "weight": 3},
            {"name": "winter", "weight": 0, "streams": {"H1": {"supply": 140}}}],
          "uncertainty": [{"stream": "H1", "parameter": "supply", "minus": 5, "plus": 6, "percent": false}]
        }
        """;

    public static string With(string old, string replacement)
    {
        Assert.Equal(2, Valid.Split(old).Length);
        return Valid.Replace(old, replacement);
    }

    public static Case Parse(string json, CaseUse use = CaseUse.Design) =>
        CaseFile.Parse(Encoding.UTF8.GetBytes(json), "case.json", use);

    public static IReadOnlyList<InputFault> Faults(string json) =>
        Assert.Throws<InputException>(() => Parse(json)).Faults;
}
