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
    [InlineData("Period,Name,Ts [°C],Tt [°C],CP,From [d],To [d]\nsummer,H,150,50,2,0,270\nsummer,C,20,90,1\n"
        + "winter,H,140,50,3,270,360\nwinter,C,,,0")]
    [InlineData("summer\n" + Short + "H,150,50,2\nC,20,90,1\nwinter\n" + Short + "H,140,50,3\nC,20,90,0\n"
        + "Period,Start,End\nsummer,2025-01-01,2025-03-02\nwinter,2025-03-02,2025-03-22")]
    [InlineData(Short + "H,150,50,2\nC,20,90,1\nMode,Start,End,H supply [°C],H cp,C cp\nsummer,04:00,22:00,150,2,1\n"
        + "winter,22:00,04:00,140,3,0")]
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
    public void A_period_lasts_from_its_start_to_its_end() => Assert.Equal(
        [0.75, 0.25], Table.Import("", Table.Sample("period-start-end.csv")).ToCase(CaseUse.Targets).PeriodWeights());

    [Fact]
    public void Weights_are_for_all_periods_or_none() => Assert.Contains("\"b\" and \"c\"",
        Assert.Single(Table.Faults(Long + "a,H,150,50,2,3000\nb,H,140,50,2,\nc,H,130,50,2,")).Message);

    /// <summary>H runs for 8 h on each of two days, and C for 8 h that overlap with the second by 4 h.</summary>
    [Theory]
    [InlineData("Start [h],End [h],Days\nH,150,50,2,8,16,Mon-Tue\nC,20,90,1,12,20,Tuesdays", "8 4 4 4")]
    [InlineData("Tage,Schedule\nH,150,50,2,\"Sa, So\",22:00-06:00\nC,20,90,1,Mo,02:00-10:00", "2 4 4 8 2")]
    [InlineData("Day,From,To\nH,150,50,2,Thu & Fri,08:00,16:00\nC,20,90,1,Fri,12:00,20:00", "8 4 4 4")]
    [InlineData("Start,End,Mon,Tue,Wed,Thu,Fri\nH,150,50,2,8:00,16:00,x,,x\nC,20,90,1,12:00,20:00,,,x", "8 4 4 4")]
    public void Days_of_the_week_make_the_periods_of_a_week_in_their_order(string csv, string hours) => Assert.Equal(
        hours, string.Join(' ', Table.Read($"{Short.TrimEnd()},{csv}").Periods.Select(period => period.Hours)));

    [Fact]
    public void Streams_of_different_days_never_meet()
    {
        var plant = Table.Import("", Table.Sample("weekdays.csv")).ToCase(CaseUse.Targets);

        Assert.Equal(168, plant.Periods.Sum(period => period.Hours));
        Assert.Equal(
            ["Thu 14:00 to Fri 08:00", "Fri 08:00 to Fri 12:00", "Fri 12:00 to Sun 24:00"],
            plant.Periods.TakeLast(3).Select(period => period.Name));
        Assert.DoesNotContain(
            plant.Periods, period => plant.StreamsIn(period) is [{ IsOff: false }, .., { IsOff: false }]);
    }

    [Theory]
    [InlineData("Hours\na,1,6\nb,2,18", 6.0)]
    [InlineData("Duration [d]\na,1,2\nb,2,5", 48.0)]
    [InlineData("Note\n2025-01-01 00:00,1\n2025-01-01 00:15,2\n2025-01-01 00:30,3", 0.25)]
    [InlineData("Note\n2025-01-01,1\n2025-01-02,2\n2025-03-01,3", null)]
    [InlineData("Hours per year\na,1,6000\nb,2,2000", null)]
    [InlineData("Share\na,1,25%\nb,2,75%", null)]
    public void A_period_has_hours_where_the_table_tells_its_length(string series, double? hours) =>
        Assert.Equal(hours, Table.Read($"{Short}H,150,50,2\n\nTime,H cp [kW/K],{series}").Periods[0].Hours);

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
