namespace Hen.Model.Tests;

/// <summary>
/// Tables that say the same in different ways, each held to targets from an independent problem table.
/// </summary>
public class TableLayoutTests
{
    private const string Short = "Name,Ts [°C],Tt [°C],CP [kW/K]";
    private const string Two = Short + "\nH1,210,80,6.5\nC1,45,195,7\n";
    private const string Letters =
        "--temperature-unit C --column A=name --column B=supply --column C=target --column D=cp";

    private const string Crude = "Name,Supply [°C],Target [°C],Mass flow [t/h],Specific heat [kJ/kg/K]\n"
        + "Kero,190,60,36,2.4\nCrude,25,150,54,2.0\n\n";

    [Theory]
    [InlineData("period-column.csv", "", "0 / 1010; 690 / 0")]
    [InlineData("utility-rows.csv", "", "300 / 160")]
    [InlineData("dt-contribution.csv", "!", "35 / 305")]
    [InlineData("segment-rows.csv", "", "400 / 200")]
    [InlineData("latent-heat.csv", "", "0 / 205.5")]
    [InlineData("stream-schedule.csv", "", "0 / 500; 450 / 0")]
    [InlineData("summary-rows.csv", "", "1130 / 0; 1086 / 0")]
    [InlineData("side-columns.csv", "", "360 / 0")]
    [InlineData("side-columns.csv", "--column H=ignore", "360 / 0")]
    [InlineData("series-headings.csv", "", "2196 / 0; 2070 / 0")]
    [InlineData("series-gaps.csv", "--bad-rows skip", "606 / 0; 1230 / 0")]
    [InlineData("utility-blocks-targets.csv", "", "225 / 130")]
    [InlineData("empty-row.csv", "", "185 / 0")]
    [InlineData("plain-text.txt", "--temperature-unit C", "205 / 0")]
    [InlineData("labels.csv", "!--temperature-unit C", "90 / 0")]
    [InlineData("hot-cold-blocks.csv", "", "105 / 245")]
    [InlineData("comma-space.csv",
        "--temperature-unit C --column A=name --column B=supply --column C=target --column D=cp", "90 / 85")]
    [InlineData("shifted-copy.csv", "", "0 / 355")]
    [InlineData("molar-flow.csv", "", "0 / 145")]
    [InlineData("unread-unit.csv", "", "322 / 0")]
    [InlineData("unread-series.csv", "", "1765 / 0; 1120 / 0")]
    [InlineData("hidden-row.xlsx", "", "600 / 0")]
    [InlineData("note-beside-headings.csv", "", "315 / 0")]
    [InlineData("other-sheets.xlsx", "", "170 / 0")]
    public void A_sample_has_its_targets(string name, string flags, string targets) =>
        Assert.Equal(targets, Table.Targets(flags, Table.Sample(name)));

    [Theory]
    [InlineData("Hot stream,Ts [°C],Tt [°C],CP,Cold stream,Ts [°C],Tt [°C],CP\nH1,210,80,6.5,C1,45,195,7", "")]
    [InlineData(Short + ",,dTmin,10\nH1,210,80,6.5\nC1,45,195,7", "!")]
    [InlineData(Short + ",,Fixed,Coefficient,Exponent\nH1,210,80,6.5,,1,1,1\nC1,45,195,7", "")]
    [InlineData("Name,Temperature [°C],,CP [kW/K]\n,In,Out,\nH1,210,80,6.5\nC1,45,195,7", "")]
    [InlineData("Name Ts [°C] Tt [°C] CP (kW/K)\n  \"Flue gas\" 210 80 6,5\n  Air 45 195 7", "")]
    [InlineData("Stream name   T in °C   T out °C   CP\n---------  ----  ----  ---\nFlue gas  210  80  6.5\n"
        + "Air  45  195  7", "")]
    [InlineData(
        "| Name | Ts [°C] | Tt [°C] | CP |\n|---|---|---|---|\n| H1 | 210 | 80 | 6.5 |\n| C1 | 45 | 195 | 7 |", "")]
    [InlineData("Q_dot T_start T_target dT_min\n845 210 80 10\n1050 45 195 10", "!--temperature-unit C")]
    [InlineData("H1,210,80,6.5\nC1,45,195,7\n\nFixed,Coefficient,Exponent\n1,1,1",
        "--temperature-unit C --column A=name --column B=supply --column c=target --column D=cp")]
    [InlineData("Nom,Chaud [°C],Froid [°C],Flux [MW]\nH1,210,80,0.845\nC1,45,195,1.05",
        "--column chaud=supply --column \"Froid [°C]=target\"")]
    [InlineData(Short + "\nH1,210,80,-6.5\nC1,45,195,7", "")]
    [InlineData(Short + ",Active\nH1,210,80,6.5,x\nC1,45,195,7,x\nOld,300,20,5,", "")]
    [InlineData(Short + ",Ts [K],Ts*\nH1,210,80,6.5,483,205\nC1,45,195,7,318,50", "")]
    [InlineData(Short + "\nH1,210,80,6.5\nC1,45,195,7\nMax,210,195,7\nSumme,,,13.5", "")]
    [InlineData(Short + "\nH1,210,80,6.5\nC1,45,195,7\nHU,300,299,205\nCooling water,10,20,", "")]
    [InlineData(Short + "\nH1,210,80,6.5\nC1,45,195,7\n\nInterval,Upper,Lower,Net,Cascade\n1,205,200,32,32", "")]
    [InlineData(
        "Name,Ts [°C],Tt [°C],Flow [m3/h],Density [kg/m3],Cp [kJ/kg/K]\nH1,210,80,13,900,2\nC1,45,195,6.3,1000,4", "")]
    [InlineData("Name,Ts [°C],Tt [°C],Flow [kg/s],Δh [kJ/kg]\nH1,210,80,2,422.5\nC1,45,195,3,350", "")]
    [InlineData("name,t_supply,t_target,heat_flow,dt_cont\nA,210 degC,80 degC,845 kW,5 delta_degC\n"
        + "B,45 degC,195 degC,1050 kW,5 delta_degC", "!")]
    [InlineData("Name,Ts [°C],Tt [°C],Flow [kg/s],h_in [kJ/kg],h_out [kJ/kg]\nH1,210,80,2,622.5,200\n"
        + "C1,45,195,3,50,400", "")]
    [InlineData("Name,Ts [°C],Tt [°C],Q [kWh],Start [h],End [h]\nH1,210,80,1690,0,2\nC1,45,195,2100,0,2", "")]
    [InlineData(Short + ",Utility\nH1,210,80,6.5,no\nC1,45,195,7,no\nBoiler,300,299,205,yes", "")]
    [InlineData(Short + "\nH1,210,80,6.5\nSum of hot,,,6.5\nC1,45,195,7\nNet,,,0.5\n\nCost law,a,b,c\nHX,1,2,3", "")]
    [InlineData("Hot stream,Hot Tin [°C],Hot Tout [°C],Hot CP,Cold stream,Cold Tin [°C],Cold Tout [°C],Cold CP\n"
        + "A,210,80,4,B,45,195,7\nC,210,80,2.5", "")]
    [InlineData("T_hot_in [°C];T_cold_in [°C];T_hot_out [°C];T_cold_out [°C];CP hot;CP cold\n210;45;80;195;6,5;3\n"
        + ";45;;195;;4", "")]
    [InlineData("Sources,,,Sinks\nTs [°C],Tt [°C],CP,Ts [°C],Tt [°C],CP\n210,80,4,45,195,3\n210,80,2.5,45,195,4",
        "--sheets-are parts")]
    [InlineData("HOT STREAMS,,,COLD STREAMS\nTs [°C],Tt [°C],CP,Ts [°C],Tt [°C],CP\n210,80,4,45,195,3\n"
        + "210,80,2.5,45,195,4", "")]
    [InlineData("Name,Hot in [°C],Hot out [°C],Hot duty [kW]\nA,210,80,520\nB,210,80,325\n\n"
        + "Name,Cold in [°C],Cold out [°C],Cold duty [kW]\nC,45,195,1050", "")]
    [InlineData("Hot 1\t210\t80\t6.5\nCold 1\t45\t195\t7", Letters)]
    [InlineData("Hot 1; 210,0; 80,0; 6,5\nCold 1; 45,0; 195,0; 7,0", Letters)]
    [InlineData("Hot no 1 , 210 , 80 , 6.5\nCold no 1 , 45 , 195 , 7", Letters)]
    [InlineData(Two + "\nShifted\n" + Short + "\nH1,205,75,6.5\nC1,50,200,7", "")]
    [InlineData(Short + "\nH1,205,75,6.5\nC1,50,200,7\n\n" + Two, "")]
    [InlineData(Two + "H1*,210,80,6.5\nC1*,55,205,7", "")]
    [InlineData(Two + "\nInterval,T start [°C],T end [°C],ΔH [kW]\n1,205,200,32\n2,200,75,-62", "")]
    [InlineData("Name,Ts [°C],Tt [°C],Flow [mol/s],Cp [J/mol/K]\nH1,210,80,100,65\nC1,45,195,200,35", "")]
    [InlineData("Name,Ts [°C],Tt [°C],Flow [Nm3/h],Cp [kJ/Nm3K]\nH1,210,80,18000,1.3\nC1,45,195,18000,1.4", "")]
    [InlineData("Name,Ts [°C],Tt [°C],Molar flow [kmol/h],Mass flow [kg/s],Cp [kJ/kg/K]\nH1,210,80,90,2,3.25\n"
        + "C1,45,195,80,2,3.5", "")]
    [InlineData("Name,Ts [°C],Tt [°C],Duty [kW/K]\nH1,210,80,6.5\nC1,45,195,7", "--unit duty=MW")]
    [InlineData("Name,Ts [°C],Tt [°C],X [kW/K]\nH1,210,80,6.5\nC1,45,195,7", "--column \"X=cp [MW/K]\"")]
    [InlineData("Name,Ts (design),Tt (design),m [kg/s],Cp\nH1,210,80,2,3.25 kJ/kgK\nC1,45,195,2,3.5 kJ/kgK",
        "--temperature-unit C")]
    [InlineData(Short + ",Rev,3\nH1,210,80,6.5\nC1,45,195,7", "")]
    [InlineData("2024,,Name,Ts,Tt,CP\n,,,°C,°C,kW/K,,Sum,1895\n,,H1,210,80,6.5\n,,C1,45,195,7", "")]
    public void Two_streams_in_any_layout(string csv, string flags) =>
        Assert.Equal("205 / 0", Table.Targets(flags, Table.Csv(csv)));

    [Theory]
    [InlineData(Short + "\nOverheads,150,110,10\nOverheads,110,100,110\noverheads,100,50,10")]
    [InlineData(Short + "\nOverheads,150,110,10\n,,100,110\n,,50,10")]
    [InlineData(Short + "\nOverheads,150,50,\nOverheads a,150,110,10\nOverheads b,110,100,110\nOverheads c,100,50,10")]
    [InlineData(Short + "\nOverheads,150,110,10\n,110,100,110\n,100,50,10\nTotal,150,50,20")]
    [InlineData(Short + ",Segment\nOverheads,100,50,10,3\nOverheads,150,110,10,1\nOverheads,110,100,110,2")]
    public void Segments_in_any_layout_are_one_stream(string csv)
    {
        var stream = Assert.Single(Table.Read(csv).Streams);

        Assert.Equal(("Overheads", 150), (stream.Name, stream.Supply));
        Assert.Equal([new(110, 10), new(100, 110), new(50, 10)], stream.Segments!);
    }

    [Theory]
    [InlineData("Flow [kg/s],Cp [kJ/kg/K],hfg [kJ/kg],Tsat [°C]\nV,120,60,0.5,4,2000,100")]
    [InlineData("Flow [t/h],Duty [kW],Heat of vaporization [kJ/kg],Boiling point [°C]\nV,120,60,1.8,1120,2000,100")]
    [InlineData("CP [kW/K],Latent duty [kW],Condensing temperature\nV,120,60,2,1000,100")]
    [InlineData("CP [kW/K],Duty [kW]\nV,120,100,2,\nV,100,100,,1000\nV,100,60,2,")]
    public void A_latent_heat_is_a_segment(string csv) => Assert.Equal(
        [new(100, 2), new(100, Duty: 1000), new(60, 2)], Table.Read("Name,Ts [°C],Tt [°C]," + csv)
            .Streams[0].Segments!);

    [Theory]
    [InlineData("ΔTcont [K]\nH,150,50,1,10\nC,20,90,1,2.5")]
    [InlineData("dTmin/2\nH,150,50,1,10\nC,20,90,1,2.5")]
    [InlineData("Approach contribution [°F]\nH,150,50,1,18\nC,20,90,1,4.5")]
    [InlineData("ΔTmin\nH,150,50,1,20\nC,20,90,1,5")]
    public void Contributions_need_no_minimum_approach(string csv) =>
        Assert.Equal(12.5, Table.Read($"{Short},{csv}", "!").ApproachOf("H", "C"));

    [Theory]
    [InlineData("Soft\nExhaust,150,50,1,yes\nAir,20,90,1,")]
    [InlineData("Type\nExhaust,150,50,1,hot (soft)\nAir,20,90,1,cold")]
    public void A_soft_stream_needs_no_cooling(string csv) =>
        Assert.Equal("0 / 0", Table.Targets("", Table.Csv($"{Short},{csv}")));

    [Theory]
    [InlineData("From,To\nH,140,40,5,20:00,04:00\nC,20,110,5,00:00,08:00")]
    [InlineData("Start [min],End [min]\nH,140,40,5,0,120\nC,20,110,5,60,180")]
    [InlineData("t_start [h],t_stop [h]\nH,140,40,5,0,2\nC,20,110,5,1,2\nC,20,110,5,2,3")]
    [InlineData("Start time [h],Duration [min]\nH,140,40,5,0,120\nC,20,110,5,1,120")]
    [InlineData("\nH,140,40,5\nC,20,110,5\nMode,H,C\nfill,on,off\nreact,on,on\ndrain,off,on")]
    [InlineData("\nH,140,40,5\nC,20,110,5\nMode,H,C\nfill,x,\nreact,x,x\ndrain,,x")]
    [InlineData("Schedule\nH,140,40,5,06:00-14:00\nC,20,110,5,10:00 – 18:00")]
    [InlineData("Spring,Summer,Winter\nH,140,40,5,1,1,0\nC,20,110,5,0,1,1")]
    public void A_schedule_in_any_layout_makes_periods(string csv)
    {
        var file = Table.Csv($"{Short},{csv}");

        Assert.Equal(["0 / 50", "0 / 500", "450 / 0"], Table.Targets("", file).Split("; ")
            .Order(StringComparer.Ordinal));
        Assert.Single(Table.Import("", file).ToCase(CaseUse.Targets).PeriodWeights().Distinct());
    }

    [Theory]
    [InlineData("Name,Period,Ts [°C],Tt [°C],CP\nFlue,a,240,70,9\n,b,225,70,2\nBrine,a,30,160,4\n,b,35,160,8")]
    [InlineData(
        "Name,Ts 1 [°C],Ts 2 [°C],Tt [°C],CP (1) [kW/K],CP (2) [kW/K]\nFlue,240,225,70,9,2\nBrine,30,35,160,4,8")]
    [InlineData(",Summer,,Winter\nName,Ts [°C],CP,Ts [°C],CP,Tt [°C]\nFlue,240,9,225,2,70\nBrine,30,4,35,8,160")]
    public void Periods_may_stand_under_merged_names_or_in_headings(string csv) =>
        Assert.Equal("0 / 1010; 690 / 0", Table.Targets("", Table.Csv(csv)));

    [Theory]
    [InlineData("Time,KeroTin [°C],flow of kero [t/h]\n1,191,30\n2,171,36", "")]
    [InlineData("Month,Kero inlet [°C],Kero [t/h]\nJan,191,30\nFeb,171,36\nMaximum,191,36", "")]
    [InlineData("Zeit,Kero supply,Kero flow\n01.03.2025,191,30\n02.03.2025,171,36\nHöchstwert,191,36\n,181,33", "")]
    [InlineData("DateTime,TI-104,FI-105,PI-106\n,Kero draw,Kero product,Column\n,degC,t/h,bar\n"
        + "2025-03-01,191,30,2\n2025-03-02,171,36,2", "--column TI-104=Kero.supply --column FI-105=kero.flow")]
    [InlineData("Timestamp,TI-104,FI-105\n1,191,30\n2,I/O Timeout,30\n3,-9999,30\n4,191,-1\n5,20,30\n6,,30\n7,171,36",
        "--column TI-104=Kero.supply --column \"C=Kero.mass-flow [t/h]\" --bad-rows skip")]
    [InlineData("Timestamp,Tag,Value\n1,TI-104,191\n1,FI-105,30\n1,PI-106,2\n2,TI-104,171\n2,FI-105,36",
        "--column TI-104=Kero.supply --column FI-105=Kero.mass-flow")]
    [InlineData("Tag,Time,Value,Unit,Quality\nT,1,375.8,°F,Good\nT,2,100,°F,Bad\nT,3,339.8,°F,Good\nT,4,350,°F,Good\n"
        + "F,1,30,t/h,Good\nF,2,30,t/h,Good\nF,3,36,t/h,Good",
            "--column T=Kero.supply --column F=Kero.flow --bad-rows skip")]
    [InlineData("Date,Stream,Variable,Value\n1,Kero,supply,191\n1,Kero,flow,30\n2,Kero,supply,171\n2,Kero,flow,36", "")]
    [InlineData("Tag,Stream,Role,Unit\nTI-1,Kero,supply,°C\nFI-2,Kero,mass flow,kg/h\nTI-9,Crude,supply,\n\n"
        + "Time,TI-1,FI-2\n1,191,30000\n2,171,36000", "")]
    [InlineData("Date,Kero supply,Kero flow\nStDev,14,4\nP95,190,35\n01-Mar-25,191,30\n02-Mar-25,171,36\n"
        + "03-Mar-25,Bad,36\n04-Mar-25,Bad,36\nN,2,4", "--bad-rows skip")]
    [InlineData("Time,Kero supply [°C],Production of kero [kg/h]\n1,191,30000\n2,171,36000", "")]
    public void A_time_series_in_any_layout(string csv, string flags) =>
        Assert.Equal("1130 / 0; 1086 / 0", Table.Targets(flags, Table.Csv(Crude), Table.Csv(csv, "log.csv")));

    [Fact]
    public void Periods_called_max_and_min_are_kept_where_they_sum_up_nothing() => Assert.Equal(
        ["Min", "Normal", "Max"],
        Table.Read(Crude + "Case,Kero flow [t/h]\nMin,20\nNormal,30\nMax,40").Periods.Select(period => period.Name));

    [Fact]
    public void A_stream_is_off_below_its_usual_flow_whatever_its_other_readings_and_however_often() => Assert.Equal(
        "3750 / 0; 3750 / 0; 3750 / 0; 1130 / 0",
        Table.Targets("--off-below 0.1", Table.Csv(
            Crude + "Time,Kero supply [°C],Kero flow [t/h]\n1,20,0.2\n2,Bad,-0.1\n3,25,0.3\n4,191,30")));

    [Fact]
    public void A_measured_flow_scales_segments_and_streams_without_a_specific_heat() => Assert.Equal(
        ["1: V 150 50 700", "1: C 20 120 400", "2: V off", "2: C 30 120 180"],
        Table.States(Table.Read("Name,Ts [°C],Tt [°C],Duty [kW],Flow [t/h]\nV,150,100,1000,8\n,100,50,400,\n"
            + "C,20,120,200,5\nTime,V flow [t/h],C flow [t/h],C supply [°C]\n1,4,10,20\n2,0,5,30")));
}
