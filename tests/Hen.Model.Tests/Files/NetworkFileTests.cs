using System.Text;

namespace Hen.Model.Tests;

public class NetworkFileTests
{
    [Theory]
    [InlineData("""{"name": "E2", "hot": "h", "cold": "C", "stage": 2}""", "hot", "Did you mean \"H\"?")]
    [InlineData("""{"name": "E2", "hot": "H", "cold": "Steam"}""", "cold", "not a cold stream or utility")]
    [InlineData("""{"name": "E2", "hot": "Steam", "cold": "Water"}""", "cold", "two utilities")]
    [InlineData("""{"name": "E2", "hot": "H", "cold": "C"}""", "stage", "has no \"stage\"")]
    [InlineData("""{"name": "E2", "hot": "H", "cold": "C", "stage": 3}""", "stage", "the case has 2")]
    [InlineData("""{"name": "E2", "hot": "H", "cold": "C", "stage": 1}""", "stage", "same place as E1")]
    [InlineData("""{"name": "E2", "hot": "Steam", "cold": "C", "stage": 1}""", "stage", "Remove its \"stage\"")]
    [InlineData("""{"name": "E2", "hot": "H", "cold": "Water"}""", "hot", "forbids")]
    [InlineData("""{"name": "E1", "hot": "Steam", "cold": "C"}""", "name", "used twice")]
    [InlineData("""{"name": "E2", "hot": "Steam", "cold": "C", "area": -1}""", "area", "from 0")]
    [InlineData("""{"name": "E2", "hot": "Steam", "cold": "C", "aera": 1}""", "aera", "Did you mean \"area\"?")]
    public void An_exchanger_that_does_not_fit_the_case_is_one_fault(string exchanger, string field, string words)
    {
        var fault = Assert.Single(Faults(
            $$"""{"stages": 2, "exchangers": [{"name": "E1", "hot": "H", "cold": "C", "stage": 1}, {{exchanger}}]}"""));

        Assert.Equal($"exchangers[1].{field}", fault.Place);
        Assert.Contains(words, fault.Message);
    }

    [Theory]
    [InlineData("""{"status": "infeasible", "network": null}""", "holds no network")]
    [InlineData(CaseText.Valid, "This is a case")]
    public void Another_kind_of_file_is_named_for_what_it_is(string json, string words) =>
        Assert.Contains(words, Assert.Single(Faults(json)).Message);

    [Fact]
    public void An_area_that_is_left_out_is_unlimited() => Assert.All(
        NetworkFile.Read(Repository.Example("escobar-1-2p.network"), Plants.Example("escobar-1-2p")).Exchangers,
        exchanger => Assert.Null(exchanger.Area));

    private static IReadOnlyList<InputFault> Faults(string json) =>
        Assert.Throws<InputException>(() => NetworkFile.Parse(
            Encoding.UTF8.GetBytes(json), "network.json",
            Plants.Pair with { Stages = 2, Forbidden = [new("H", "Water")] })).Faults;
}
