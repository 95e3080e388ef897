using System.Text;

namespace Hen.Model.Tests;

public class CaseRoundTripTests
{
    public static TheoryData<string> Examples { get; } = [.. Plants.ExampleNames];

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_is_read_and_survives_being_written(string name)
    {
        var plant = Plants.Example(name);
        var json = CaseFile.ToJson(plant);

        Assert.Equivalent(plant, CaseFile.Parse(Encoding.UTF8.GetBytes(json), name), strict: true);
        Assert.Equal(json, CaseFile.ToJson(CaseFile.FromJson(json)));
        Assert.Empty(Impossibility.Find(plant));
    }

    [Fact]
    public void Every_field_and_every_digit_survives()
    {
        var plant = Plants.Pair with
        {
            Name = "Gär\"tank\\ <1> 😀",
            Streams = [.. Plants.Pair.Streams, new("Reboiler", Side.Cold, 0.1 + 0.2, 0.1 + 0.2, 1.0 / 3, Duty: 1e-7)],
            HeaterCost = new(0, 1e11, 2),
            CoolerCost = new(1, 0, 0.1),
            Forbidden = [new("Steam", "C")],
            Periods = [Plants.Period("a", 0, ("H", new(Duty: Math.PI, H: 2))), Plants.Period("b", 1e-3)],
            Uncertainty = [new("C", StreamParameter.Cp, 1, 2, Percent: true)],
        };

        Assert.Equivalent(plant, CaseFile.Parse(Encoding.UTF8.GetBytes(CaseFile.ToJson(plant)), "case"), strict: true);
    }
}
