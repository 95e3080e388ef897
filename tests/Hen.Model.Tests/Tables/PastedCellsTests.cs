using Hen.Tables;

namespace Hen.Model.Tests;

public class PastedCellsTests
{
    private const string Streams = "name supply target cp duty h kind";
    private const string Utilities = "name kind supply target h price pricePerMWh";

    /// <summary>Bars part the cells and semicolons the rows. A field with no value is cleared.</summary>
    [Theory]
    [InlineData(Streams, 1, "33;;;44;", "supply=33;supply=;supply=;supply=44")]
    [InlineData(Streams, 1, ";2,5;;", "supply=;supply=2.5;supply=")]
    [InlineData(Streams, 0, "H;C;Source", "name=H;name=C;name=Source")]
    [InlineData(Streams, 0, "Oil|150,5|60||1.315;;Air|5|40|3|", "name=Oil supply=150.5 target=60 cp= duty=1315;"
        + "name=Air supply=5 target=40 cp=3 duty=")]
    [InlineData(Streams, 0, "Plant A;Stream|Duty [MW]|T out [K]|T in [K];Oil|-1.5|333.15|423.15;Total|1.5||",
        "name=Oil duty=1500 target=60 supply=150 cp=")]
    [InlineData(Streams, 0, "NAME|TIN|TOUT|CP;|°F|°F|W/K;Oil|212|32|2500", "name=Oil supply=100 target=0 cp=2.5 duty=")]
    [InlineData(Streams, 1, "°C|°C|MW/K;150|60|2", "supply=150 target=60 cp=2000 duty=")]
    [InlineData(Streams, 0, "Name|\"Supply;[°C]\"|Target [°C]|CP [kW/K]|Duty [kW]|Note;Oil|150|50|2|200|x",
        "name=Oil supply=150 target=50 cp=2 duty=")]
    [InlineData(Utilities, 5, "Price [€/MWh];40;2", "pricePerMWh=40 price=;pricePerMWh=2 price=")]
    [InlineData(Utilities, 6, "Price;40", "pricePerMWh=40 price=")]
    [InlineData(Utilities, 0, "Utility|Type|Price [ct/kWh];Steam|HU|4", "name=Steam kind=hot pricePerMWh=40 price=")]
    [InlineData("stream parameter minus percent", 0, "H1|CP|5|yes", "stream=H1 parameter=cp minus=5 percent=True")]
    [InlineData("stream parameter minus distribution sigma", 0, "CW|Film coefficient|5|Gaussian|2",
        "stream=CW parameter=h minus=5 distribution=normal sigma=2")]
    [InlineData("name weight", 0, "Period|Hours;summer|3 000", "name=summer weight=3000")]
    [InlineData("name area u", 1, "Exchanger|Area [ft²];E1|100", "name=E1 area=9.290304")]
    [InlineData("name limit fouling flowExponent x y", 1,
        "Limit [°F]|Rf [m2K/W]|Flow exponent|X [ft];212|0.0002|0.8|10",
        "limit=100 fouling=0.2 flowExponent=0.8 x=3.048")]
    [InlineData("name saturation maxDuty efficiency", 1, "Tsat [°C]|Max duty [MW]|Efficiency [%];150|2|85",
        "saturation=150 maxDuty=2000 efficiency=0.85")]
    [InlineData("name area shells locked type fouling", 2, "2|yes|S&T|0.5",
        "shells=2 locked=True type=shell-and-tube fouling=0.5")]
    [InlineData("name area shells type", 0, "Name|Type|Shells in series;E1|Plate|1",
        "name=E1 type=counter-current shells=1")]
    public void Cells_are_read_by_their_headings_and_units_or_else_where_they_fall(
        string fields, int first, string cells, string expected) => Assert.Equal(expected, Read(fields, first, cells));

    [Theory]
    [InlineData(Streams, 4, "3.300;950", "may have decimals or thousands")]
    [InlineData(Streams, 0, "Oil|150 ± 5|60", "holds a range")]
    [InlineData(Utilities, 0, "Name|Supply|Supply ± [K];CW|20|7", "under Uncertain ranges")]
    [InlineData(Streams, 0, "Name|Target|Target ±;Oil|20|±7", "under Uncertain ranges")]
    [InlineData(Streams, 5, "1|hot|7", "room for 2 columns")]
    [InlineData(Streams, 0, "Name|Tin|Mass flow [kg/s];Oil|150|3", "no column for \"Mass flow [kg/s]\"")]
    [InlineData(Streams, 0, "Name|Tin|Cp [kJ/kg K];Oil|150|3", "(specific heat)")]
    [InlineData(Streams, 0, "Name|Tin|Foo;Oil|150|3", "no column for \"Foo\"")]
    [InlineData(Streams, 0, "Name|Tin|Type;Steam|150|HU", "\"HU\" is not a kind")]
    [InlineData(Streams, 1, "Summer|;150|60", "\"Summer\" is not a number")]
    [InlineData(Streams, 0, "|Temperature [°F];Name|In|Out;Oil|150|60", "names the unit \"°F\"")]
    [InlineData(Streams, 0, "List of streams, loads in MW;Name|Duty;Oil|1.5", "names the unit \"MW\"")]
    [InlineData(Streams, 0, "Name|Supply [K]|Target;Oil|400|350", "has no unit")]
    [InlineData("stream parameter minus plus", 2, "Minus [%];5", "cannot take")]
    public void Cells_that_could_be_misread_are_refused(string fields, int first, string cells, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Read(fields, first, cells)).Message);

    [Fact]
    public void The_decimal_mark_can_be_given() =>
        Assert.Equal("duty=3300 cp=;duty=950 cp=", Read(Streams, 4, "3.300;950", "comma"));

    [Fact]
    public void Only_a_heading_reaches_a_column_that_is_out_of_view()
    {
        PastedRows Paste(string cells) => new PastedCells(["name", "h", "fouling"], 0, null) { Shown = 2 }.Read(cells);

        Assert.Equal(0.2, Paste("Name\th\tFouling [m2K/kW]\nOil\t1\t0.2").Rows[0]["fouling"]);
        Assert.Contains("room for 2 columns", Assert.Throws<InputException>(() => Paste("Oil\t1\t0.2")).Message);
    }

    private static string Read(string fields, int first, string cells, string? mark = null) => string.Join(
        ';',
        new PastedCells(fields.Split(), first, TemperatureUnit.C)
            .Read(cells.Replace('|', '\t').Replace(";", "\r\n"), mark)
            .Rows.Select(row => string.Join(' ', row.Select(cell => $"{cell.Key}={cell.Value}"))));

    [Fact]
    public void Hours_and_prices_of_power_go_to_their_own_columns()
    {
        string[] fields = ["name", "weight", "hours", "electricity.pricePerMWh", "electricity.price"];

        var row = new Hen.Tables.PastedCells(fields, 0, null)
            .Read("Period\tHours\tElectricity price [ct/kWh]\nnight\t8\t-1.5").Rows[0];

        Assert.Equal<object?>(["night", 8.0, -15.0], [row["name"], row["hours"], row["electricity.pricePerMWh"]]);
    }
}
