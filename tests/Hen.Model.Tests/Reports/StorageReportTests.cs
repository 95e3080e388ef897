using System.Globalization;
using System.Xml.Linq;
using Hen.Reports;
using Hen.Reports.Grid;

namespace Hen.Model.Tests;

public class StorageReportTests
{
    private static readonly Case Plant = StoragePlant.Case;
    private static readonly DesignResult Result = Plants.Described(Plant, StoragePlant.Design);
    private static readonly Report Report = new(Plant, Result);

    [Fact]
    public void The_grid_says_what_the_pump_and_the_tank_do_in_each_period()
    {
        Assert.Subset(Report.Diagram(0).Labels(), new HashSet<string>
        {
            "heat pump of 400 kW", "COP 4.00", "evaporator takes 300.0 kW", "draws 100.0 kW", "takes 400.0 kW",
            "ends with 3,200 kWh", "70.8 m³ of water",
        });
        Assert.Subset(Report.Diagram(1).Labels(), new HashSet<string> { "gives 800.0 kW", "ends with 0 kWh" });
    }

    [Fact]
    public void An_exchanger_without_a_stream_is_named_above_its_upper_ring()
    {
        var network = StoragePlant.Design.Network;
        network = network with
        {
            Exchangers = [.. network.Exchangers, new("Up", "Tank", "HP"), new("Boiler", "Steam", "Tank")],
        };

        var grid = new GridDiagram(ReportData.Unrun(Plant, network));

        Assert.Subset(grid.Still().Labels(), new HashSet<string> { "Up", "Boiler · Steam" });
        Assert.Same(grid.Piping.ColdNodes[4], grid.Piping.Labelled(4));
        Assert.Same(grid.Piping.HotNodes[1], grid.Piping.Labelled(1));
    }

    [Fact]
    public void The_costs_with_power_and_the_tank_add_up_to_the_total()
    {
        var views = XElement.Parse(Report.Views());
        var rows = Region(views, "Cost breakdown").All("tbody").Single().Elements()
            .ToDictionary(row => row.Elements().First().Value, row => Number(row.Elements().ElementAt(2).Value));

        // 100 kW for 4,000 h at -20 € and 0.1 t of 50 € for each MWh.
        Assert.Equal(-6000, rows["Electricity"]);
        Assert.Equal(27_901, rows["HP"] + rows["Tank"]);
        Assert.DoesNotContain("Piping", rows.Keys);
        Assert.Equal("93,901 €", views.After("Total annual cost")[0]);
        Assert.Equal(93_901, rows.Values.Sum());
    }

    [Fact]
    public void The_report_names_what_was_not_bought_and_what_the_targets_leave_out()
    {
        var text = XElement.Parse(new Report(Plant.WithCo2Cap(150, ""), Result).Views()).Value;

        Assert.Contains("On offer and not bought: heat pump Spare.", text);
        Assert.Contains("at the minimum approach without heat pumps and storage.", text);
        Assert.Contains("-20 to 100 € per MWh, by period", text);
        Assert.Contains("the cap is 150.0 t", text);
    }

    [Fact]
    public void Heat_that_a_pump_lifts_is_recovered_once_and_crosses_the_pinch_in_no_exchanger()
    {
        // The pinch is at 50 / 40 °C. W gives 300 kW below it, and C takes 400 kW above it.
        var plant = Plant with
        {
            Streams = [Plant.Streams[0], new("C", Side.Cold, 40, 60, 1, Cp: 20)],
            Periods = [Period.Nominal with { Hours = 1 }],
        };
        var design = StoragePlant.Design with { Duties = [[300, 400, 400, 0]] };
        design = design with
        {
            Network = design.Network.With([new InstalledPump("HP", 20, 90, 400), new InstalledLoop("Tank", 80, 55, 0)]),
        };

        var point = new ReportData(plant, DesignResults.Describe(Plants.Header, plant, design)).Points[0];

        Assert.Equal(400, point.Recovery);
        Assert.Equal([0, 0, 0, 0], point.Crossing!.Heat);
    }

    [Fact]
    public void A_retrofit_orders_a_new_tank_and_more_of_a_pump_at_their_own_prices()
    {
        var today = new Network(null, []) { Paths = new Dictionary<string, IReadOnlyList<PathStep>>() };
        var plant = Plant with { Existing = today.With([new InstalledPump("HP", 20, 90, 300)]) };

        var report = Drawn.Of(plant, StoragePlant.Design);

        Assert.Contains("6,00", report.Row("Work order", "Add 100 kW to HP, which has 300 kW today").Values.Last());
        const string tank = "New loop Tank from 40 °C to 80 °C, with a tank of 3,200 kWh (70.8 m³ of water)";
        Assert.Contains("6,90", report.Row("Work order", tank).Values.Last());
        Assert.Contains("Add 4 exchangers. Buy 100 kW more for HP and Tank (tank of", report.Views());
    }

    [Fact]
    public void The_workbook_has_their_datasheets_and_their_cycle()
    {
        var rows = Report.WorkbookRows();

        Assert.Contains("Fluid, hot side|W|HP (condenser)|Tank (cooling)|Steam", rows);
        Assert.Contains("Most heat taken|kW|300|400", rows);
        Assert.Contains("night|8|HP|300|400|100|-20", rows);
        Assert.Contains(rows, row => row.StartsWith("night|8|Tank|400|0|3200", StringComparison.Ordinal));
    }

    [Fact]
    public void The_level_rises_through_the_night_and_is_back_at_the_end_of_the_day()
    {
        var level = Region(XElement.Parse(Report.Views()), "The cycle").All("svg").First().All("path")
            .Last(path => path.Attribute("stroke")?.Value == Reports.Drawing.Palette.Loop);

        var corners = level.Attribute("d")!.Value[1..].Split('L').Distinct()
            .Select(corner => Array.ConvertAll(corner.Split(' '), Number)).ToList();

        Assert.Equal(3, corners.Count);
        Assert.Equal(corners[0][1], corners[2][1]);
        Assert.True(corners[1][1] < corners[0][1]);
        Assert.Equal(8.0 / 12, (corners[1][0] - corners[0][0]) / (corners[2][0] - corners[0][0]), 3);
    }

    [Fact]
    public void A_longer_cycle_takes_no_more_room_and_has_a_part_in_detail()
    {
        static int Size(int days)
        {
            var (plant, design) = StoragePlant.Hourly(days);
            var data = new ReportData(plant, DesignResults.Describe(Plants.Header, plant, design));
            var view = new Reports.Views.CycleView(data, new(data.Points, 200, switchable: false)).Draw()!;
            Assert.Contains("In detail, from hour 169 to hour 336", view.Value);
            return view.ToString().Length;
        }

        Assert.InRange(Size(122), 0, 1.05 * Size(61));
    }

    [Theory]
    [InlineData("co2", 1000, 900, 800, 600)]
    [InlineData("co2-price", 0, 10, 30, 200)]
    public void A_sweep_gives_the_cost_of_each_tonne_avoided_without_its_price(
        string vary, double first, double second, double third, double fourth)
    {
        SweepPoint Point(double value, double tonnes, double cost) => new(value, Result with
        {
            TotalAnnualCost = cost + (tonnes * (vary == "co2" ? 50 : value)),
            Economics = new() { Co2 = tonnes },
        });
        var sweep = new SweepResult
        {
            Vary = vary,
            Unit = "",
            Points =
            [
                Point(fourth, 600, 27_000), Point(first, 900, 5000), Point(second, 899.9999, 5010),
                Point(third, 800, 7000),
            ],
        };

        Assert.Equal(
            [
                new(first, 0, null, null), new(second, 0, null, null), new(third, 100, 20, 20),
                new(fourth, 300, 22_000 / 300.0, 100),
            ],
            Abatement.Of(Plant, sweep));
        Assert.Contains("Cost of each tonne of CO₂ avoided", new SweepReport(Plant, sweep).Views());
    }

    private static XElement Region(XElement views, string label) =>
        views.All("div").Single(div => div.Attribute("aria-label")?.Value == label);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
