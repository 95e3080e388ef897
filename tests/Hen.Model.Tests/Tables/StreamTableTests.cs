using System.Text;
using Hen.Tables;
using Hen.Tables.Columns;

namespace Hen.Model.Tests;

public class StreamTableTests
{
    private static readonly ProcessStream[] Expected =
        [new("Kühler", Side.Hot, 150, 50, 0.5, Cp: 12.5), new("Feed", Side.Cold, -10, 120, 2, Cp: 1200)];

    [Theory]
    [InlineData(Table.Header + "Kühler,hot,150,50,12.5,0.5\nFeed,cold,-10,120,1200,2")]
    [InlineData("STREAM\tTIN (°C)\tTOUT (°C)\tFCP (KW/K)\tHTC (KW/M2K)\r\nKühler\t150\t50\t12.5\t0.5\r\n"
        + "Feed\t-10\t120\t1200\t2\r\n")]
    [InlineData("Plant 3, as built\n\n;name;Ts;Tt;mCp;h\n;;°C;°C;kW/K;kW/(m² K)\n;Kühler;150;50;12,5;0,5\n;;;;;\n"
        + ";Feed;−10;120;1.200;2\n;Total;;;1.212,5")]
    [InlineData("sep=|\nTag|T_in_C|T_out_C|cp_kW_K|h, W m-2 K-1\n Kühler |150|50|12.5|500\nFeed|-10|120|1 200|2000")]
    [InlineData("Name,Supply temperature [°C],Target temperature [°F],CP [MW/K],h [W/m2-C]\nKühler,150,122,0.0125,500\n"
        + "Feed,-10,248,1.2,\"2,000\"")]
    [InlineData("Name,T in °C,T out °C,Mass flow [t/h],Cp [kJ/kg·K],h\nKühler,150,50,18,2.5,0.5\n"
        + "Feed,-10,120,1080,4,2")]
    [InlineData("Name,Inlet,Outlet,CP,Duty [MW],h [kW/m2K]\nKühler,150 °C,50 °C,12.5 kW/K,-1.25,0.5\n"
        + "Feed,-10°C,393.15 K,1.2 MW/K,156,2")]
    [InlineData("Name,Kühler,Feed\nSupply [°C],150,-10\nTarget [°C],50,120\nCP [kW/K],12.5,1200\nh [kW/m2K],0.5,2")]
    [InlineData("Hot streams\n" + Table.Header + "Kühler,,150,50,12.5,0.5\n\nCold streams\n" + Table.Header
        + "Feed,,-10,120,1200,2")]
    [InlineData(Table.Header + "Kühler,hot,150,50,12.5,0.5\nFeed,cold,-10,120,1200,2\nTotal,,140,170,1212.5,2.5")]
    [InlineData(Table.Header + "Kühler,hot,150,50,12.5,0.5\nFeed,cold,-10,120,1200,2\nSumme,,140,170,1213,")]
    public void Tables_as_people_write_them_give_the_same_streams(string csv)
    {
        var plant = Table.Read(csv);

        Assert.Equal(Expected, plant.Streams);
        Assert.Equal((TemperatureUnit.C, "nominal"), (plant.TemperatureUnit, Assert.Single(plant.Periods).Name));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("iso-8859-1")]
    public void Encodings_give_the_same_streams(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        var content = encoding.GetBytes(Table.Header + "Kühler,H,150,50,12.5,0.5\nFeed,C,-10,120,1200,2");

        var imported = Table.Import("", new TableFile("streams.csv", [.. encoding.Preamble, .. content]));

        Assert.Equal(Expected, imported.ToCase(CaseUse.Targets).Streams);
    }

    [Fact]
    public void A_heading_garbled_by_its_code_page_asks_for_the_encoding()
    {
        var gbk = CodePagesEncodingProvider.Instance.GetEncoding("gbk")!;
        var file = new TableFile("streams.csv", gbk.GetBytes(Table.Header + "进料,C,20,120,12,2"));

        var faults = Assert.Throws<InputException>(() => Table.Import("", file)).Faults;

        Assert.All(faults, fault => Assert.Contains("--encoding", fault.Message));
        Assert.Equal("进料", Table.Import("--encoding gbk", file).ToCase(CaseUse.Targets).Streams[0].Name);
    }

    [Theory]
    [InlineData("Btu/(h ft2 °F)", 5.678263e-3)]
    [InlineData("BTU/hr-ft²-degF", 5.678263e-3)]
    [InlineData("kcal/h/m^2/ºC", 1.163e-3)]
    [InlineData("W·m⁻²·K⁻¹", 1e-3)]
    [InlineData("kW/m2C or kW/m2K", 1)]
    [InlineData("MMBtu/hr", 293.0711)]
    [InlineData("lb/h", 1.259979e-4)]
    [InlineData("kJ per kg K", 1)]
    public void Units_convert_to_the_cases(string unit, double factor) =>
        Assert.Equal(1, Unit.Parse(unit)!.Factor / factor, 6);

    [Theory]
    [InlineData("Name,Ts,Tt [°C],CP\nH,150,50,2", "B1", "--temperature-unit C", 200)]
    [InlineData("Name,Ts [C or K],Tt [K],CP\nH,150,50,2", "B1", "--temperature-unit K", 200)]
    [InlineData("Name,Ts [°F],Tt [°F],CP\nH,302,122,2", "D1", "--unit cp=kW/F", 360)]
    [InlineData("Name,Ts [K],Tt [K],CP,h [W/m2K]\nH,150,50,2,1", "D1", "--unit cp=W/K", 0.2)]
    [InlineData("Name,Ts [K],Tt [K],Flow,Specific heat [kJ/kgK]\nH,150,50,7200,2", "D1", "--unit mass-flow=kg/h", 400)]
    [InlineData("Name,Ts [K],Tt [K],Flow [kg/s],Cp\nH,150,50,3,2", "E1", "--unit specific-heat=kJ/kg/K", 600)]
    [InlineData("Name;Ts [K];Tt [K];CP\nH;150;50;1,234", "D2", "--decimal comma", 123.4)]
    [InlineData("Name,Ts [K],Tt [K],CP [kW/K],Duty [kW]\nH,150,50,2,0.2", "E2", "--column E=ignore", 200)]
    [InlineData("Name,Ts [K],Tt [K],CP [kW/K],FCp [kW/K]\nH,150,50,2,3", "E1", "--column E=ignore", 200)]
    [InlineData("Name,Vorlauf [K],Tt [K],CP\nH,150,50,2", "A2", "--column B=supply", 200)]
    public void What_is_ambiguous_names_its_cell_and_the_flag_that_settles_it(
        string csv, string cell, string flag, double duty)
    {
        var fault = Assert.Single(Table.Faults(csv));

        Assert.Equal(cell, fault.Place);
        Assert.Contains(flag.Split(' ')[0], fault.Message);
        Assert.Equal(duty, Table.Read(csv, flag).Streams[0].State().Duty, 9);
    }

    [Theory]
    [InlineData("H,hot,150,fifty,2,1", "D2", "not a number")]
    [InlineData("H,hot,150,,2,1", "D2", "no target temperature")]
    [InlineData("H,hot,150,50,,1", "E2", "no heat capacity flow")]
    [InlineData("H,hot,150,50,-2,1", "E2", "above 0")]
    [InlineData("H,hot,150,50,1e999,1", "E2", "too large")]
    [InlineData("H,cold,150,50,2,1", "B2", "is cold but cools")]
    [InlineData("H,hot,150,50,2,5,1", "G2", "under no heading")]
    [InlineData("H,hot,150,50,2,1,\"see\nC,cold,20,50,2,1", "G2", "never closed")]
    public void A_wrong_cell_is_named(string row, string cell, string words)
    {
        var fault = Assert.Single(Table.Faults(Table.Header + row));

        Assert.Equal(cell, fault.Place);
        Assert.Contains(words, fault.Message);
    }

    [Fact]
    public void Repeated_and_missing_names_are_made_unique() => Assert.Equal(
        ["Milk", "Milk (2)", "H2", "H1", "C1", "Total reflux", "Sum"],
        Table.Read(
            Table.Header + "Milk,,9,5,1\nMilk,,5,9,1\n,,9,5,1\nH1,,9,5,1\n,,5,9,1\nTotal reflux,,9,5,1\nSum,,9,5,1")
            .Streams.Select(stream => stream.Name));

    [Fact]
    public void Every_column_and_every_assumption_is_reported()
    {
        var imported = Table.Import("--temperature-unit K", Table.Csv("Name,Tin,Tout,FCp,Pressure\nH,400,300,2,5"));

        Assert.Equal(
            "streams.csv, from row 1:\n  A \"Name\": name\n  B \"Tin\": supply temperature in K\n  C \"Tout\": "
                + "target temperature in K\n"
            + "  D \"FCp\": heat capacity flow in kW/K\n  E \"Pressure\": not used",
            Assert.Single(imported.Readings));
        Assert.Contains(imported.Advice, note => note.Key.Contains("kW/K") && note.Value.Contains("--unit cp="));
    }

    [Theory]
    [InlineData("Name,Ts [K],Tt [K],CP", "S#,150,50,2", 13_000, "200 streams")]
    [InlineData("Time,H CP [kW/K]", "#,2", 10_001, "10,000 periods")]
    [InlineData("Name,Ts [K],Tt [K],CP", "", 0, "1,024 columns")]
    public void Past_a_limit_the_refusal_names_it(string header, string row, int rows, string limit) => Assert.Contains(
        limit, Table.Faults(header + (rows > 0 ? "" : string.Concat(Enumerable.Repeat(",x", 1021))) + string.Concat(
            Enumerable.Range(1, rows).Select(number => '\n' + row.Replace("#", $"{number}"))))[0].Message);

    [Fact]
    public void Wrong_flags_are_refused_together() => Assert.Equal(
        ["--unit", "--exchanger-cost", "--encoding"],
        Table.Faults(Table.Header, "--unit cp=kg/s --exchanger-cost 1,2 --encoding klingon")
            .Select(fault => fault.Source));

    [Fact]
    public void No_damage_to_a_table_gives_anything_but_a_case_or_faults()
    {
        var random = new Random(1);
        string[] pieces =
            ["", "0", "-1", "x", "\"", "\n", ",", "HU", "1e308", "Period", "H supply", "all", "K", "dTmin", "H", "5%"];
        var cells = ("Name,Type,Ts [C],Tt [C],CP,Duty,Price,Period,Hours,Forbidden,\n,H,hot,150,50,2,,,a,1,C,\n"
            + ",C,,20,90,,70,,a,1,,\n,"
            + "H,hot,140,50,2,,,b,3,,\n,C,,20,90,,0,,b,3,,\n,S,HU,200,200,,,5,,,,\n,Fixed,Coefficient,Exponent,\n"
            + ",1,2,1,\n,Hour,H cp,\n,c,4")
            .Replace(",\n,", ",\n").Split(',');
        for (var trial = 0; trial < 1000; trial++)
        {
            var csv = string.Join(
                ',', cells.Select(cell => random.Next(30) == 0 ? pieces[random.Next(pieces.Length)] : cell));
            var error = Record.Exception(() => Table.Read(csv));
            Assert.True(error is null or InputException { Faults: [{ Source: "streams.csv" }, ..] }, $"{error}\n{csv}");
        }
    }
}
