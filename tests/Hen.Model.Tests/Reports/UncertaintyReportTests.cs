using System.Xml.Linq;
using Hen.Reports;
using static Hen.Model.Tests.Plants;

namespace Hen.Model.Tests;

/// <summary>Expected costs, the control table and partial ratings, as reports show them.</summary>
public class UncertaintyReportTests
{
    private static readonly Case Uncertain = Pair with { Uncertainty = [new("C", StreamParameter.Cp, 1, 1)] };

    /// <summary>The heater gives 800 kW in the period, and 900 and 800 kW at the two samples.</summary>
    private static readonly DesignResult Expected = DesignResults.Describe(
        Header with
        {
            LowerBound = 90_000,
            Samples = [Sample(125, 900), Sample(120, 800)],
            OperatingCostCheck = new(87_100, 240, 192)
            {
                Nominal = 82_000,
                Quantiles = [.. Enumerable.Range(0, 21).Select(k => 77_000 + (1000.0 * k))],
            },
        },
        Uncertain, ControlTests.SeasonsDesign.In(..1));

    [Fact]
    public void Means_are_those_of_the_sample_which_no_picker_lists()
    {
        var report = new Report(Uncertain, Expected);

        var rows = XElement.Parse(report.Views()).All("tr").Select(row => row.Elements().Select(cell => cell.Value));
        Assert.Contains(rows, row => row.Take(2).SequenceEqual(["Expected over the ranges", "850.0"]));
        Assert.Contains(rows, row => row.Take(2).SequenceEqual(["nominal", "800.0"]));
        Assert.Equal("900.0", report.Row("Utilities", "Steam")["Peak kW"]);
        Assert.Empty(XElement.Parse(report.Views()).All("option"));
        Assert.Contains(report.WorkbookRows(), row =>
            row.StartsWith("sample 1|0.5|Heater|900|", StringComparison.Ordinal));
    }

    [Fact]
    public void An_expected_cost_says_so_beside_its_check_its_nominal_value_and_its_spread()
    {
        var report = new Report(Uncertain, Expected);
        var views = XElement.Parse(report.Views());

        Assert.StartsWith("utilities 87,000,", views.After("Expected total annual cost")[1]);
        Assert.Equal("90,000", views.After("Proven lower bound for this sample")[0]);
        Assert.Contains(
            "come to 87,100 ± 240 a year (estimate ± standard error), against 87,000 at the sample and 82,000 at",
            views.Value);
        Assert.Equal("78,000", report.Row("Spread of the yearly cost", "5 % are below")["Utilities per year"]);
        Assert.Equal("96,000", report.Row("Spread of the yearly cost", "95 % are below")["Utilities per year"]);
        Assert.Contains("Governing perioda sample of the ranges of nominal", views.Value);
        Assert.Contains("Only A is costed at its expectation", report.Comparison(Drawn.Of(Pair, PairDesign)));
    }

    [Fact]
    public void A_cost_that_leaves_the_ranges_out_says_so() =>
        Assert.Contains("costed at the periods' own values", Drawn.Of(Uncertain, PairDesign).Views());

    [Fact]
    public void A_stored_result_without_a_control_table_gets_one()
    {
        var report = new Report(
            ControlTests.Seasons, Described(ControlTests.Seasons, ControlTests.SeasonsDesign) with { Control = null });

        var row = report.Row("Control", "C");

        Assert.Equal(("Steam valve of Heater", "0 to 85 %"), (row["Held by"], row["Travel"]));
        Assert.Equal("Shut in mild. The bypass of E1 on H takes over.", row["Where it runs out"]);
        Assert.Contains(report.WorkbookRows(), cells => cells.StartsWith("C|Steam valve of", StringComparison.Ordinal));
    }

    [Fact]
    public void A_partial_rating_shows_the_periods_that_run_and_no_total()
    {
        var plant = ControlTests.Seasons with { Periods = [.. ControlTests.Seasons.Periods, Period("frost", 4)] };
        var running = Described(PartialRating.CaseOf(plant, ControlTests.Seasons.Periods), ControlTests.SeasonsDesign);
        var report = new Report(plant, new()
        {
            Status = DesignStatus.Infeasible,
            StopReason = StopReason.Rated,
            Partial = PartialRating.Of(plant, running, new HashSet<string> { "frost" }, []),
        });
        var views = XElement.Parse(report.Views());

        // The cold period costs 82,000 a year and the mild one 4,000.
        Assert.Equal(["31,250", "in the 50 % of the year that runs"], views.After("Utilities"));
        Assert.Equal("62,500", views.After("At that rate")[0]);
        Assert.Equal("fails", report.Row("What runs", "frost")["Outcome"]);
        Assert.Equal(["cold", "mild"], views.All("option").Select(option => option.Value));
        Assert.Contains("37.5 % of the year", views.All("span").Select(span => span.Value));
        Assert.DoesNotContain("Total annual cost", views.Value);
        Assert.Contains("Share of the year that fails|0.5", report.WorkbookRows());
    }

    private static PointResult Sample(double target, double heating) => PointResult.Of(
        Pair, PairDesign.Network,
        new("nominal", new Dictionary<string, StreamOverride> { ["C"] = new(Target: target) }),
        0.5, [800, heating, 200], null);
}
