namespace Hen.Model.Tests;

/// <summary>Fouling, limits, locations, shells and a budget in tables.</summary>
public class PlantTableTests
{
    private const string Short = "Name,Ts [°C],Tt [°C],CP [kW/K],";
    private const string Streams = Table.Header + "H,,150,60,10,1\nC,,20,110,10,1\n\n";
    private const string Law = "Fixed [€],Coefficient [€/m2],Exponent";
    private const string Existing = Streams + "Existing exchangers\nName,Hot,Cold,";

    [Fact]
    public void A_preheat_train_is_read_but_for_its_pressure_drops_and_TEMA_letters()
    {
        var imported = Table.Import("!", Table.Sample("preheat-train.csv"));

        var plant = imported.ToCase();
        Assert.Collection(
            imported.Assumptions,
            note => Assert.Contains("\"Desalted\" and \"Resid\" follow on", note),
            note => Assert.Contains("F1 has no area", note),
            note => Assert.Contains(": \"Max dP [bar]\" is not understood", note),
            note => Assert.Contains(": \"TEMA\" and \"Tube dP [bar]\" are not understood", note),
            note => Assert.Contains("LP steam is water that boils at 150 °C", note));
        Assert.Equal([0.4, 0.6, 0.2, 0.2, 0.2, 0.3, 0.4, 1.2], plant.Streams.Select(stream => stream.Fouling));
        Assert.Equal([new(220, 350), new(360, 440) { Fouling = 0.9 }], plant.Streams[1].Segments!);
        Assert.Equal([new(200, 185), new(100, 155, H: 0.4)], plant.Streams[7].Segments!);
        Assert.Equal(
            [
                new("Furnace", Side.Hot, 1800, 400, 0.1, new(32, true))
                {
                    Co2 = 0.23, MaxDuty = 62_000, Efficiency = 0.85,
                },
                new("CW", Side.Cold, 25, 40, 2.5, new(1.5, true)) { Co2 = 0 },
                new("LP steam", Side.Cold, 105, 150, 4, new(-14, true)) { Co2 = -0.2, MaxDuty = 8000 },
            ],
            plant.Utilities);
        Assert.Equal(
            [
                new("E6", "Resid", "Desalted", Area: 1300)
                {
                    Shells = 2, Type = ExchangerType.ShellAndTube, Fouling = 2,
                },
                new("F1", "Furnace", "Desalted"),
                new("K1", "OVHD", "CW", Area: 900) { Shells = 1, Type = ExchangerType.ShellAndTube },
            ],
            plant.Existing!.Exchangers.Skip(5).Take(3));
        Assert.Equal(new(120_000, 4500, 0.8) { Type = ExchangerType.ShellAndTube, MaxArea = 900 }, plant.ExchangerCost);
        Assert.Equal((2e6, 90_000, 60_000), (plant.Limits.Investment, plant.Retrofit.MoveCost, plant.SplitCost));
    }

    [Theory]
    [InlineData("Fouling [m2K/W]", "0.0002", 0.2)]
    [InlineData("Rf (m² K/kW)", "0.2", 0.2)]
    [InlineData("Fouling factor [h ft2 F/Btu]", "0.001", 0.17611)]
    [InlineData("\"Fouling resistance, hr·ft²·°F/Btu\"", "0.002", 0.35222)]
    [InlineData("R_f [m2 h °C/kcal]", "2e-4", 0.17197)]
    [InlineData("Fouling [m2K/kW]", "0.0002 m2K/W", 0.2)]
    public void Fouling_is_read_in_its_written_unit(string heading, string cell, double fouling) =>
        Assert.Equal(fouling, Table.Read($"{Short}{heading}\nH,150,50,10,{cell}").Streams[0].Fouling, 5);

    [Theory]
    [InlineData("Period,Fouling [m2K/kW]\nH,150,90,10,SOR,0.1\nH,90,50,9,SOR,0.3\nH,150,90,10,EOR,0.5\nH,90,50,9,EOR,")]
    [InlineData("Fouling [m2K/kW]\nH,150,90,10,0.1\nH,90,50,9,0.3\n\nCase,H fouling [m2K/W]\nEOR,0.0005")]
    public void Fouling_may_differ_by_segment_and_period(string csv)
    {
        var plant = Table.Read(Short + csv);

        Assert.Equal([0.1, 0.3], plant.Streams[0].State().Pieces.Select(piece => piece.Fouling));
        Assert.Equal([0.5, 0.5], plant.StreamsIn(plant.Periods[^1])[0].Pieces.Select(piece => piece.Fouling));
    }

    [Theory]
    [InlineData("Temperature limit [°C]\nH,150,50,10,40\nC,40,120,20,130")]
    [InlineData("T limit [°F]\nH,150,50,10,104\nC,40,120,20,266")]
    [InlineData("Tmin [°C],Tmax [°C]\nH,150,50,10,40,\nC,40,120,20,,130")]
    [InlineData("Min outlet temp [K],Max. allowable temperature [K]\nH,150,50,10,313.15,600\nC,40,120,20,273,403.15")]
    public void A_limit_is_the_lowest_temperature_of_a_hot_stream_and_the_highest_of_a_cold_one(string csv) =>
        Assert.Equal([40, 130], Table.Read(Short + csv).Streams.Select(stream => stream.Limit));

    [Theory]
    [InlineData("Flow exponent,X [m],Y [m]\nH,150,50,10,0.8,30.48,-3.048\nPipe cost [€/m],1000")]
    [InlineData("h exponent,Easting [ft],Northing [ft]\nH,150,50,10,0.8,100,-10\nPiping cost,304.8,$/ft")]
    [InlineData("Re exponent,\"Location (x, y)\"\nH,150,50,10,0.8,\"(30.48, -3.048)\"\nPipe cost per metre [k€],1")]
    [InlineData("Flow exp,Coordinates [km]\nH,150,50,10,0.8,0.03048; -0.003048\nCost of pipes,1000")]
    public void A_stream_has_a_flow_exponent_and_a_location_and_pipes_a_cost(string csv)
    {
        var plant = Table.Read(Short + csv);

        Assert.Equal((0.8, 1000), (plant.Streams[0].FlowExponent, plant.PipeCost));
        Assert.Equal(new(30.48, -3.048), plant.Streams[0].Location);
    }

    [Theory]
    [InlineData("Capital budget,2000000")]
    [InlineData("Budget [M€],2")]
    [InlineData("Max. investment,2000,k$")]
    [InlineData("CAPEX limit: 2 M€")]
    [InlineData("Investment budget [€],2000 k€")]
    [InlineData("Available capital [million €],2")]
    public void A_budget_is_read_in_its_multiple(string row) =>
        Assert.Equal(2e6, Table.Read($"{Streams}Lifetime,10\n{row}").Limits.Investment);

    [Theory]
    [InlineData(Law + ",Type,Max area [m2],Min F\n1,2,1,Shell & tube,500,0.8", "")]
    [InlineData("Exchanger type," + Law + ",Max shell area [m2],Ft min [%]\nS&T,1,2,1,500,80", "")]
    [InlineData("Type," + Law + ",Max area per shell,Least F\nShell and tube exchanger,1,2,1,500,0.8", "")]
    [InlineData("Fixed,1\nCoefficient,2\nExponent,1\nType,shell-and-tube\nLargest shell,500,m2\nFmin,0.8", "")]
    [InlineData("Exchanger type,1-2 shells\nMax area,500\nMinimum correction factor,0.8", "--exchanger-cost 1,2,1")]
    [InlineData(Law + ",Type,Max area,Min F\n1,2,1,plate,500,0.8", "--exchanger-type shell-and-tube")]
    public void A_cost_law_has_its_type_largest_shell_and_least_correction(string csv, string flags) => Assert.Equal(
        new(1, 2, 1) { Type = ExchangerType.ShellAndTube, MaxArea = 500, MinCorrection = 0.8 },
        Table.Read(Streams + csv, flags).ExchangerCost);

    [Fact]
    public void Heaters_have_the_type_of_exchangers_unless_they_name_their_own()
    {
        var plant = Table.Read(
            $"{Streams}Unit,{Law},Type\nExchanger,1,2,1,shell-and-tube\nHeater,3,2,1,\nCooler,1,2,1,plate");

        Assert.Equal(new(3, 2, 1) { Type = ExchangerType.ShellAndTube }, plant.HeaterCost);
        Assert.Equal(new(1, 2, 1), plant.CoolerCost);
        Assert.Contains(plant.Assumptions, note => note.Contains("name no type are of shell-and-tube"));
    }

    [Theory]
    [InlineData("Area [m2],No. of shells,Type,Rf [m2K/W],Locked\nE,H,C,60,3,shell and tube,0.0005,yes")]
    [InlineData("Area per shell [m2],Shells,Passes,Fouling [m2K/kW],Keep as is\nE,H,C,20,3,4,0.5,x")]
    [InlineData("Area/shell [m2],Series,Parallel,Tube passes,Shell side fouling [m2K/W],Tube side fouling [m2K/W],"
        + "Lock\nE,H,C,10,3,2,2,0.0003,0.0002,TRUE")]
    public void An_existing_exchanger_has_its_shells_type_and_fouling_and_may_be_locked(string csv) => Assert.Equal(
        new("E", "H", "C", Area: 60) { Shells = 3, Type = ExchangerType.ShellAndTube, Fouling = 0.5, Locked = true },
        Assert.Single(Table.Read(Existing + csv).Existing!.Exchangers));

    /// <summary>Clean and counter-current it needs 45 m². In three shells F is 0.897945.</summary>
    [Theory]
    [InlineData("Type,Tube passes\nE,H,C,900,shell-and-tube,1", 45)]
    [InlineData("Shells,Tube passes\nE,H,C,900,3,2", 45 / 0.897945)]
    [InlineData("Shells,Rf [m2K/kW]\nE,H,C,900,3,2\n\n" + Law + ",Type\n1,2,1,S&T", 90 / 0.897945)]
    public void An_area_that_follows_from_a_duty_counts_the_shells_and_the_fouling(string csv, double area) =>
        Assert.Equal(area, Table.Read($"{Existing}Duty [kW],{csv}").Existing!.Exchangers[0].Area!.Value, 1e-4);

    [Theory]
    [InlineData(Short + "Fouling\nH,150,50,10,0.0002", "E1", "--unit fouling=")]
    [InlineData(Short + "Fouling [W/m2K]\nH,150,50,10,5000", "E1", "not known as a unit of the fouling")]
    [InlineData(Short + "Limit [°C]\nH,150,50,10,60", "E2", "short of its target")]
    [InlineData(Short + "X [m],Y [m]\nH,150,50,10,5,", "F2", "both x and y")]
    [InlineData(Short + "Period,Flow exponent\nH,150,50,10,a,0.8\nH,150,50,9,b,0.6", "F3", "only one")]
    [InlineData(Streams + "Capital budget,2000000", "B5", "\"Lifetime\"")]
    [InlineData(Streams + "Budget,2,million\nLifetime,10", "A5", "not known as a unit of the budget")]
    [InlineData(Streams + "Piping cost [€],50000", "A5", "such as money/m")]
    [InlineData(Streams + Law + ",Type\n1,2,1,", "D6", "Choose the type")]
    [InlineData(Streams + Law + ",Type\n1,2,1,kettle", "D6", "\"kettle\" is not known")]
    [InlineData(Existing + "Area [m2],Tube passes\nE,H,C,60,3", "E7", "or an even number")]
    [InlineData(Existing + "Area [m2],Type,Tube passes\nE,H,C,60,plate,2", "F7", "Correct one")]
    [InlineData(Existing + "Area [m2],Shells\nE,H,C,60,1.5", "E7", "whole number")]
    [InlineData(Existing + "Area [m2],Shells\nE,H,C,60,101", "E7", "from 1 to 100")]
    [InlineData(Existing + "Area [m2],Locked\nE,H,C,60,maybe", "E7", "yes or no")]
    [InlineData(Existing + "Duty [kW],Tube passes\nE,H,C,900,2", "D7", "cannot carry 900 kW in one 1-2 shell")]
    public void What_could_be_misread_stops_a_design_at_its_cell_but_not_the_targets(
        string csv, string cell, string words)
    {
        var fault = Assert.Single(Table.Faults(csv));

        Assert.Contains(words, fault.Message);
        Assert.Equal(cell, fault.Place);
        Assert.NotEmpty(Table.Targets("", Table.Csv(csv)));
    }

    [Theory]
    [InlineData("", "", true)]
    [InlineData("Stages,3", "", false)]
    [InlineData("", "--stages 3", false)]
    [InlineData("Structure,stage-wise", "", false)]
    [InlineData("Structure,free", "--stages 3", true)]
    [InlineData("Existing exchangers\nName,Hot,Cold,Area [m2]\nE,H,C,5", "--stages 3", true)]
    public void An_import_is_free_unless_it_says_or_gives_stages(string rows, string flags, bool isFree) =>
        Assert.Equal(isFree, Table.Read(Streams + rows, flags).IsFree);
}
