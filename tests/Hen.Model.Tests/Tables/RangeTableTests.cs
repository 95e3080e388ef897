namespace Hen.Model.Tests;

public class RangeTableTests
{
    private const string Streams = "Name,Ts [°C],Tt [°C],CP [kW/K],h [W/m2K]\nH,150,50,10,500\n\n";
    private const string Stream = "Name,Ts [°C],Tt [°C],CP [kW/K],h [W/m2K],";
    private const string Utility = Streams + "Utility,Type,Ts [°C],Tt [°C],h [W/m2K],Price [€/kW/y]";
    private const string Listed = Utility + "\nCW,cold,20,30,2000,5\n\nStream,Parameter,Minus,Plus,Unit";

    [Theory]
    [InlineData(Utility + ",Supply ± [K],h ± [%]\nCW,cold,20,30,2000,5,7,10")]
    [InlineData(Utility + ",Supply min,Supply max,h min,h max\nCW,cold,20,30,2000,5,13,27,1800,2200")]
    [InlineData(Utility + ",Supply ± [°F],h ± [kW/m2K]\nCW,cold,20,30,2000,5,12.6,0.2")]
    [InlineData(Utility + "\nCW,cold,20 ± 7,30,2000 ± 200,5")]
    [InlineData(Listed + "\ncw,supply,7,7,K\nCW,film coefficient,10,10,%")]
    [InlineData("Name,Type,Ts [°C],Tt [°C],CP [kW/K],h [W/m2K],Price [€/kW/y],Ts ± [K],CP ± [%],h ± [%]\n"
        + "H,hot,150,50,10,500,,0,0,\nCW,CU,20,30,,2000,5,7,0,10")]
    public void A_utility_has_its_ranges_wherever_a_stream_may(string csv) => Assert.Equal(
        [new("CW", StreamParameter.Supply, 7, 7), new("CW", StreamParameter.Film, 10, 10, Percent: true)],
        Table.Read(csv).Uncertainty);

    [Theory]
    [InlineData(Stream + "Ts ± [K],Distribution\nH,150,50,10,500,6,Gaussian", 6, null)]
    [InlineData(Stream + "Ts ± [K],Supply σ [K]\nH,150,50,10,500,6,2", 6, 2.0)]
    [InlineData(Stream + "Supply std dev [K],CP sigma [%]\nH,150,50,10,500,2.5,0", 5, 2.5)]
    [InlineData(Streams + "Stream,Parameter,Minus,Plus,Distribution,Standard deviation\nH,supply,6,6,normal,2", 6, 2.0)]
    public void A_range_may_be_normal_and_have_a_sigma(string csv, double range, double? sigma) => Assert.Equal(
        new("H", StreamParameter.Supply, range, range) { Distribution = Distribution.Normal, Sigma = sigma },
        Assert.Single(Table.Read(csv).Uncertainty));

    [Theory]
    [InlineData("Name,Segment,Ts [°C],Tt [°C],CP [kW/K],Ts ± [K],CP ± [kW/K]\nH,1,150,90,10,5,\nH,2,90,50,20,5,2")]
    [InlineData("Period,Name,Ts [°C],Tt [°C],CP [kW/K],Ts ± [K],CP ± [%]\nA,H,150,50,0,5,10\nB,H,150,50,10,,")]
    public void A_range_on_a_later_segment_or_in_a_period_that_is_off_counts_too(string csv) => Assert.Equal(
        [new("H", StreamParameter.Supply, 5, 5), new("H", StreamParameter.Cp, 10, 10, Percent: true)],
        Table.Read(csv).Uncertainty);

    [Theory]
    [InlineData("Name,Ts [°C],Tt [°C],CP [kW/K]\nH,150,50 ± 3,10", "C2", "cannot be used")]
    [InlineData(Stream + "Target ± [K]\nH,150,50,10,500,3", "F2", "cannot be used")]
    [InlineData(Stream + "±\nH,150,50,10,500,±3", "F2", "cannot be used")]
    [InlineData(Stream + "Uncertainty\nH,150,50,10,500,3", "F2", "cannot be used")]
    [InlineData(Stream + "Ts ± [K]\nH,150,50,10,500,about 3", "F2", "The range \"about 3\" is not a number")]
    [InlineData(Stream + "Ts ± [K]\nH,150,50,10,500,#ERROR!", "F2", "is not a number")]
    [InlineData(Stream + "h ±\nH,150,50,10,500,10", "F2", "Add the unit")]
    [InlineData(Stream + "h ± [%]\nH,150,50,10,500,100", "F2", "film coefficient to 0")]
    [InlineData(Stream + "Ts ± [K],Distribution\nH,150,50,10,500,6,triangular", "G2", "not known")]
    [InlineData(Stream + "Ts ± [K],Ts sigma [K]\nH,150,50,10,500,6,0", "G2", "above 0")]
    [InlineData(Stream + "Ts ± [K],Ts sigma [K],Distribution\nH,150,50,10,500,6,2,uniform", "G2", "is uniform")]
    [InlineData("Name,Segment,Ts [°C],Tt [°C],CP [kW/K]\nH,1,150,90,10\nH,2,90 ± 2,50,20", "C3", "cannot be used")]
    [InlineData(Utility + "\nCW,cold,20,30,2000,5 ± 1", "F5", "cannot be used")]
    [InlineData(Utility + ",Price ± [%]\nCW,cold,20,30,2000,5,20", "G5", "cannot be used")]
    [InlineData(Utility + ",Duty ± [%]\nCW,cold,20,30,2000,5,20", "G5", "follows its duty")]
    [InlineData(Listed + "\nH,target,3,,K", "C8", "cannot be used")]
    [InlineData(Listed + "\nRiver,supply,3,3,K", "A8", "no stream or utility")]
    [InlineData(Streams + "What,How much\nriver water,±7", "B5", "no table that is understood")]
    [InlineData(Streams + "Hours per year,8000 ± 200", "B4", "cannot be used")]
    [InlineData(Streams + "Fixed,Coefficient,Exponent\n100,50 ± 10,1", "B5", "cannot be used")]
    [InlineData(Streams + "Time,H supply [°C]\n1,150 ± 5\n2,140", "B5", "around every period")]
    public void A_range_that_cannot_be_honoured_is_a_fault_at_its_cell(string csv, string place, string words)
    {
        var fault = Assert.Single(Table.Faults(csv));

        Assert.Equal(place, fault.Place);
        Assert.Contains(words, fault.Message);
    }

    [Theory]
    [InlineData(Stream + "Note\nH,150,50,10,500,flow ±5 %", "F2")]
    [InlineData(Streams + "The supply varies by ±5 K", "left out")]
    public void A_range_in_a_remark_is_said_to_be_left_out(string csv, string words) =>
        Assert.Contains(Table.Read(csv).Assumptions, assumed => assumed.Contains(words, StringComparison.Ordinal));

    [Fact]
    public void A_column_of_ranges_may_be_left_out_on_purpose() =>
        Assert.Empty(Table.Read(Stream + "Target ± [K]\nH,150,50,10,500,3", "--column F=ignore").Uncertainty);
}
