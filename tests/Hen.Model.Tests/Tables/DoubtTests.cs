using System.Text.RegularExpressions;

namespace Hen.Model.Tests;

/// <summary>Everything in a table is read, or known to be harmless, or reported.</summary>
public class DoubtTests
{
    private const string Short = "Name,Ts [°C],Tt [°C],CP [kW/K]";
    private const string Pair = Short + "\nH,150,50,10\nC,40,120,20\n";
    private const string Seasons = "\nFlue,240,70,9,1\nBrine,30,160,4,1\nFlue,225,70,2,2\nBrine,35,160,8,2";

    /// <param name="outcomes">The targets under each flag that the fault offers, in turn.</param>
    [Theory]
    [InlineData(Short + ",Betriebsfall" + Seasons, "E1", "0 / 1010; 690 / 0", "0 / 320")]
    [InlineData(Short + ",Remarks" + Seasons, "E1", "0 / 1010; 690 / 0", "0 / 320")]
    [InlineData(Short + "," + Seasons, "E1", "0 / 1010; 690 / 0", "0 / 320")]
    [InlineData(Pair + "Train,30,100,7\nCold end,30,60,7\nHot end,60,100,7", "A4", "1090 / 0", "1580 / 0")]
    [InlineData(Pair + "Oil 1,30,100,3\nOil 2,30,100,4\nOil,30,100,7", "A6", "1090 / 0", "1580 / 0")]
    [InlineData(Pair + "Oil,30,100,7\nTotal cold,30,120,23.2", "A5", "1090 / 0", "3178 / 0")]
    [InlineData(Pair + "Oil,30,100,9\n,30,60,7\n,60,100,7", "A4", "1720 / 0")]
    [InlineData(Short + ",Cost\nH,150,50,10,7\nC,40,120,20,", "E2", "1600 / 0", "600 / 0")]
    [InlineData(Short + ",Hours\nH,150,50,10,8000\nC,40,120,20,2000", "E3", "600 / 0")]
    [InlineData(Short + ",Hours per day,Days per week\nH,150,50,10,8,5\nC,40,120,20,24,7", "E3", "600 / 0")]
    [InlineData("Name,Warm [°C],Tt [°C],CP\nH,150,50,10", "A2", "0 / 1000")]
    [InlineData(Short + ",Betrieb [h/a]\nH,150,50,10,8000\nC,40,120,20,2000", "E3", "600 / 0")]
    [InlineData(Short + "\nH,150,50,10,3\nC,40,120,20", "E2", "600 / 0")]
    [InlineData(Short + ",Duty [kW]\nH,150,50,10,900\nC,40,120,20,", "E2", "600 / 0")]
    [InlineData(Pair + "Spare,80,,2", "C4", "600 / 0")]
    [InlineData("Name,Ts [°C],Tt [°C],Duty [kW]\nV,100,100,50", "C2", "0 / 50", "50 / 0")]
    [InlineData(Pair + "Time,H CP [kW/K]\n1,Bad\n2,5", "B5", "1100 / 0")]
    [InlineData(Pair + "Time,H flow [%],C flow\n1,50,0.5", "C4")]
    [InlineData(Short + "\nKero,150,50,10\nTime,Kerro CP [kW/K],Kero supply [°C]\n1,5,140", "B3", "0 / 450", "0 / 900")]
    [InlineData(Pair + "H,150,50,10", "A4", "600 / 0", "0 / 400")]
    [InlineData(Pair + "\nH,150,50,5\nC,40,120,20", "A5", "600 / 0; 1100 / 0", "1700 / 0")]
    [InlineData("A Ts [°C],A Tt [°C],A CP,B Ts [°C],B Tt [°C],B CP\n150,50,10,40,120,20\n150,50,5,40,120,20", "A1",
        "1700 / 0", "600 / 0; 1100 / 0")]
    [InlineData("Name,Ts [°C],Tt [°C],CP [kW]\nH,150,50,1000", "D1", "0 / 1000")]
    [InlineData(Short + ",Revamp [kW/K]\nH,150,50,10,8\nC,40,120,20,16", "E1", "480 / 0", "600 / 0")]
    [InlineData("Name,Ts [°C],Tt [°C],m [kg/s],Cp [kJ/kgK],Δh [kJ/kg]\nH,150,50,1,2,2200", "E2", "0 / 2200")]
    [InlineData(Pair + "Time,H supply [°C],C power [kW]\n1,150,800", "C4", "0 / 200", "600 / 0")]
    public void Strong_doubt_is_a_fault_whose_remedies_work(string csv, string cell, params string[] outcomes)
    {
        var fault = Table.Faults(csv)[^1];
        var offered = Regex.Matches(
            fault.Message, """( --(column|row|bad-rows|sheets-are) ("[^"]*"|'[^']*'|\S*[^\s.,]))+""");

        Assert.Equal(cell, fault.Place);
        Assert.Equal(outcomes, offered.Take(outcomes.Length).Select(flag => Table.Targets(flag.Value, Table.Csv(csv))));
        Assert.All(offered, flag => Assert.NotEmpty(Table.Targets(flag.Value, Table.Csv(csv))));
    }

    [Theory]
    [InlineData("specific-heat-heading.csv", "!--min-approach 8", "50.1 / 158.9")]
    [InlineData("balanced-utilities.csv", "", "640 / 200")]
    [InlineData("priced-utility-rows.csv", "", "370 / 160; 360 / 180")]
    [InlineData(Pair + "U1,250,249,600", "", "600 / 0")]
    [InlineData(Short + "\nDampf,250,249,700\nH,150,50,10\nC,40,120,20\nKühlwasser,10,40,3.33", "", "600 / 0")]
    [InlineData(Pair + "Flue,400,200,3", "", "600 / 0")]
    [InlineData("Name,Ts [°C],Tt [°C],Menge [kg/s],Heat capacity\nH,150,50,3,2", "", "0 / 600")]
    public void The_first_remedies_lead_to_the_answer_in_one_round(string table, string flags, string right)
    {
        var file = table.EndsWith(".csv") ? Table.Sample(table) : Table.Csv(table);

        var remedies = Assert.Throws<InputException>(() => Table.Targets(flags, file)).Faults
            .Select(fault => Regex.Match(fault.Message, """ --[a-z-]+ ("[^"]*"|\S*[^\s.,])""").Value);

        Assert.Equal(right, Table.Targets(flags + string.Concat(remedies), file));
    }

    [Theory]
    [InlineData(Short + ",Bubble [°C]\nH,150,50,10,\nC,40,120,20,90")]
    [InlineData(Short + ",Tsat [°C]\nH,150,50,10,\nC,40,120,20,90")]
    [InlineData(Short + ",Auslastung [%]\nH,150,50,10,50\nC,40,120,20,")]
    [InlineData(Short + ",Laufzeit [h]\nH,150,50,10,2000\nC,40,120,20,")]
    [InlineData(Short + ",Old CP\nH,150,50,10,9\nC,40,120,20,18")]
    [InlineData(Short + ",Auslastung [%]\nH,150,50,10,50\nC,40,120,20,100")]
    [InlineData(Short + ",Start [h],End [h],Days\nH,150,50,10,0,8,5\nC,40,120,20,4,12,7")]
    [InlineData(Short + ",Start [h],End [h],Days\nH,150,50,10,0,8,odd\nC,40,120,20,4,12,even")]
    [InlineData(Pair + "Time,H supply [°C],C meter\n1,150,3")]
    [InlineData(Pair + "Time,H supply [°C],FI-12 [t/h]\n1,150,3")]
    [InlineData("Name,Ts [°C],Tt [°C],Flow [kmol/h],Cp [kJ/kg/K]\nH,150,50,3,2")]
    public void Numbers_that_could_matter_are_never_dropped(string csv) => Assert.Single(Table.Faults(csv));

    [Theory]
    [InlineData("Heat [MW]", "1", "-1.6")]
    [InlineData("Hot duty", "1000", "")]
    [InlineData("Cumulative [kW]", "1000", "-600")]
    [InlineData("Sum [kW]", "2600", "")]
    [InlineData("Ts adj. [°C]", "145", "45")]
    [InlineData("Austritt korr. [K]", "323.15", "403.15")]
    [InlineData("ΔT [K]", "100", "80")]
    [InlineData("Anteil [%]", "38.5", "61.5")]
    [InlineData("Yearly [MWh]", "8000", "12800")]
    public void Numbers_that_follow_from_the_streams_need_no_word(string heading, string hot, string cold) =>
        Assert.Empty(Table.Read(
            $"{Short},{heading}\nH,150,50,10,{hot}\nC,40,120,20,{cold}", "--hot-utility 200,200,1").Assumptions);

    [Fact]
    public void No_flag_replaces_a_written_unit() => Assert.Equal("D1", Assert.Single(
        Table.Faults("Name,Ts [K],Tt [K],Duty [hp]\nH,150,50,2", "--unit duty=MW")).Place);

    [Fact]
    public void Assumptions_name_no_flags()
    {
        var notes = Directory.GetFiles(Repository.PathOf("tests/Cases/Tables")).SelectMany(path =>
        {
            var assumed = (IReadOnlyList<string>)[];
            Record.Exception(() => assumed = Table.Import("", Table.Sample(Path.GetFileName(path))).Assumptions);
            return assumed;
        }).ToList();

        Assert.NotEmpty(notes);
        Assert.All(notes, note => Assert.DoesNotContain("--", note));
    }

    [Theory]
    [InlineData(Short + ",Velocity\nH,150,50,10,0.2", "\"Velocity\" is not understood")]
    [InlineData(Short + ",,\nH,150,50,10,,3", "the column under F1")]
    [InlineData(Short + ",Type\nH,150,50,10,standby", "E2 (standby)")]
    [InlineData(Short + ",Type,CO2 [t/MWh]\nH,150,50,10,hot,0.2", "F2 (0.2)")]
    [InlineData(Short + ",Type\nH,150,50,10,\nBoiler,200,199,500,HU", "D3 (500)")]
    [InlineData("Heat loss,5%\n" + Pair, "\"Heat loss\" at A1")]
    [InlineData("Tax: 25%\n" + Pair, "at A1")]
    [InlineData(Pair + "H,90,30,1", "run at the same time")]
    [InlineData(Pair + "Steam,200,199,500", "a process stream")]
    [InlineData("Zone," + Short + "\nA,H,150,50,10\nB,H,140,50,10", "one plant")]
    [InlineData(Pair + "Time,H CP [kW/K],Ambient temp in [°C]\n1,5,7", "\"Ambient temp in [°C]\"")]
    [InlineData(Short + ",Notes\nH,150,50,10,runs in winter", "E2 (runs in winter)")]
    public void What_is_left_out_is_assumed_and_stays_with_the_case(string csv, string words) =>
        Assert.Contains(Pinch.Targets(Table.Read(csv)).Assumptions!, note => note.Contains(words));

    [Fact]
    public void What_is_harmless_or_left_out_by_a_flag_is_not() => Assert.Empty(Table.Read(
        "Plant 3\nNo,Name,Description,Type,Ts [°C],Tt [°C],CP [kW/K],Flow,Notes,Fouling\n"
            + "1,H,Product,hot,150,50,10,3,see P&ID,0.2\n2,X,Old,hot,?,?,?",
        "--column fouling=ignore --row X=ignore --hot-utility 200,200,1").Assumptions);

    [Fact]
    public void A_file_of_which_nothing_is_read_is_a_fault() => Assert.Equal("log.csv", Assert.Single(
        Assert.Throws<InputException>(() =>
            Table.Import("", Table.Csv(Pair), Table.Csv("Time,TI-104\n2025-03-01,5", "log.csv"))).Faults).Source);

    [Theory]
    [InlineData("Name,Ts,Tt,CP\nH,150,50,2", "", "--temperature-unit", null)]
    [InlineData("Name,Ts [°F],Tt [°F],CP\nH,150,50,2", "", "--unit", "cp")]
    [InlineData(Pair, "!", "--min-approach", null)]
    public void A_fault_names_the_flag_that_it_lacks(string csv, string flags, string flag, string? key) =>
        Assert.All(Table.Faults(csv, flags), fault => Assert.Equal((flag, key), (fault.Flag, fault.FlagKey)));
}
