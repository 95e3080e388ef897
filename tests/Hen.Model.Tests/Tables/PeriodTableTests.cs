namespace Hen.Model.Tests;

public class PeriodTableTests
{
    private const string Long = "Period,Name,Ts [°C],Tt [°C],CP [kW/K],Hours\n";
    private const string Short = "Name,Ts [°C],Tt [°C],CP [kW/K]\n";
    private const string Weights = "Period,Weight\nsummer,6000\nwinter,2000\n";

    private static readonly string[] Expected =
        ["summer: H 150 50 200", "summer: C 20 90 70", "winter: H 140 50 270", "winter: C off"];

    [Theory]
    [InlineData(Long + "summer,H,150,50,2,6000\nsummer,C,20,90,1,6000\nwinter,H,140,50,3,2000\nwinter,C,,,0,2000")]
    [InlineData(Long + "summer,H,150,50,2,6000\n,C,20,90,1,\nwinter,H,140,50,3,2000\n,C,20,90,0,")]
    [InlineData(Long + "summer,H,150,50,2,75%\nwinter,H,140,50,3,25%\nall,C,20,90,1,\nwinter,C,,,0,")]
    [InlineData("summer\n" + Short + "H,150,50,2\nC,20,90,1\nwinter\n" + Short + "H,140,50,3\nC,20,90,0\n" + Weights)]
    [InlineData(Short + "H,150,50,2\nC,20,90,1\n\nSeason,Hours,H supply [°C],CP_H [W/K],c.cp [kW/K]\n"
        + "summer,6000,,2000,1\nwinter,2000,140,3000,0")]
    [InlineData(",H,,,C\nPeriod,Ts,Tt,CP,Ts,Tt,CP\n,°C,°C,kW/K,°C,°C,kW/K\nsummer,150,50,2,20,90,1\n"
        + "winter,140,50,3,20,90,0\n" + Weights)]
    public void Periods_as_a_column_as_tables_or_as_a_time_series_give_the_same_case(string csv)
    {
        var plant = Table.Read(csv);

        Assert.Equal(Expected, Table.States(plant));
        Assert.Equal([0.75, 0.25], plant.PeriodWeights());
    }

    [Fact]
    public void Sheets_with_the_same_streams_are_periods_and_a_missing_stream_is_asked_about()
    {
        string[] headings = ["Name", "Ts [°C]", "Tt [°C]", "CP [kW/K]"];
        var book = Table.Book(new("summer", headings, [["H", 150, 50, 2], ["C", 20, 90, 1]]),
            new("winter", headings, [["H", 140, 50, 3]]));

        var fault = Assert.Single(Assert.Throws<InputException>(() => Table.Import("", book)).Faults);

        Assert.Equal("summer!A3", fault.Place);
        Assert.Contains("--missing-streams off", fault.Message);
        Assert.Equal(Expected, Table.States(Table.Import("--missing-streams off", book).ToCase(CaseUse.Targets)));
        Assert.Equal("winter: C 20 90 70",
            Table.States(Table.Import("--missing-streams unchanged", book).ToCase(CaseUse.Targets)).Last());
        Assert.Equal(
            ["nominal: H 140 50 270"], Table.States(Table.Import("--sheet winter", book).ToCase(CaseUse.Targets)));
        Assert.Equal(3, Table.Import("--sheets-are parts", book).ToCase(CaseUse.Targets).Streams.Count);
    }

    [Fact]
    public void A_fault_in_a_period_is_at_that_periods_cell() =>
        Assert.Equal("C3", Assert.Single(Table.Faults(Long + "a,H,150,50,2,1\nb,H,40,50,2,1")).Place);

    [Fact]
    public void A_year_of_hours_keeps_every_row_even_where_a_time_comes_twice()
    {
        var start = new DateTime(2025, 1, 1, 0, 0, 0, DateTimeKind.Unspecified);
        var rows = Enumerable.Range(0, 8760)
            .Select(hour => $"{start.AddHours(hour == 7000 ? 6999 : hour):yyyy-MM-dd,HH:mm},{hour + 1}");

        var plant = Table.Import("", Table.Csv(Short + "H,150,50,2"),
            Table.Csv("Date,Time,H duty [kW]\n" + string.Join('\n', rows), "year.csv"))
            .ToCase(CaseUse.Targets);

        Assert.Equal(8760, plant.Periods.Count);
        Assert.Equal("2025-12-31 23:00: H 150 50 8760", Table.States(plant).Last());
    }
}
