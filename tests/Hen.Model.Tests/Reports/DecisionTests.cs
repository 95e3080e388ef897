using System.Text;
using System.Xml.Linq;
using Hen.Reports;

namespace Hen.Model.Tests;

public class DecisionTests
{
    /// <summary>Today steam and water do all, for 170,000 a year. E1 of 33.9 m² saves 88,000 of that.</summary>
    private static readonly Case Retrofit = Plants.Pair with
    {
        Existing = Plants.Piped(Plants.Pair, "Heater Steam C, Cooler H Water, Old H C", "'H': ['Old', 'Cooler'], "
            + "'C': ['Old', 'Heater']"),
        Economics = new() { Currency = "<€>", Years = 5, HoursPerYear = 8000 },
        Assumptions = ["Column D was read as °C."],
    };

    private static readonly Design Changed = new Design(
        Plants.Piped(
            Retrofit, "E1 H C, Heater Steam C, Cooler H Water", "'H': ['E1', 'Cooler'], 'C': ['E1', 'Heater']"),
        [[800, 800, 200]]).With(0, unit => unit with { Area = Plants.PairDesign.Network.Exchangers[0].Area });

    private static readonly DesignResult Result = DesignResults.WithBaseline(
        DesignResults.Describe(Plants.Header, Retrofit, Changed),
        Plants.Header with { OperatingCost = 170_000, HeaterInlets = [new("Heater", "C", null, 40)] }, []);

    [Fact]
    public void A_retrofit_opens_with_its_work_and_money_and_then_gives_its_basis()
    {
        var page = new Report(Retrofit, Result).Text(Export.Report);

        string[] inOrder =
        [
            "Add 1 exchanger and remove 1.", "4,389 &lt;€&gt;", "88,000 &lt;€&gt;", "0.05 years",
            "New counter-current exchanger E1 of 33.892 m²", "Today °C", "<td>40.0</td><td>80.0</td>",
            "How sure this is", "8,000 running hours a year; 5 years at 0 % interest",
            "Column D was read as °C.", "Today's network", "to remove", "The new network",
        ];
        var at = 0;
        foreach (var words in inOrder)
            Assert.True((at = page.IndexOf(words, at, StringComparison.Ordinal)) > 0, words);
    }

    [Fact]
    public void The_workbook_holds_the_piping_the_work_order_and_the_assumptions()
    {
        var rows = new Report(Retrofit, Result).WorkbookRows();

        Assert.Contains(rows, row => row.StartsWith("E1|H|C|", StringComparison.Ordinal) && row.Contains("|1|1|new"));
        Assert.Contains("Old|removed|0|0|Remove Old between H and C", rows);
        Assert.Contains("Saving [<€> per year]|88000", rows);
        Assert.Contains("Assumed|Column D was read as °C.", rows);
        Assert.Contains(",2,1a2a1,", Drawn.Of(Plants.Pair, Plants.NestedDesign).Text(Export.ExchangersCsv));
    }

    [Fact]
    public void A_network_typed_back_from_the_report_runs()
    {
        var report = Drawn.Of(Plants.Pair, Plants.PairDesign);
        var typed = Plants.PairDesign;
        foreach (var (e, unit) in typed.Network.Exchangers.Index())
        {
            var area = double.Parse(report.Row("Exchangers", unit.Name)["Area m²"], provider: null);
            Assert.InRange(area, unit.Area!.Value, unit.Area.Value * 1.001);
            Assert.Contains($",{area},", report.Text(Export.ExchangersCsv));
            typed = typed.With(e, _ => unit with { Area = area });
        }

        Assert.Empty(Verifier.Faults(Plants.Pair, typed));
    }

    [Fact]
    public void An_oversized_exchanger_shows_its_true_outlet_and_approach_and_a_heater_is_throttled()
    {
        var report = Drawn.Of(Plants.Pair, Plants.PairDesign.With(0, unit => unit with { Area = 100 })
            .With(1, unit => unit with { Area = 100 }));
        var (exchanger, heater) = (report.Row("Exchangers", "E1"), report.Row("Exchangers", "Heater"));
        double Number(string heading) => double.Parse(exchanger[heading], provider: null);

        // The ends that are shown must need just the area that is installed.
        var mean = Plants.LogMean(150 - Number("Cold out °C"), Number("Hot out °C") - 40);
        Assert.Equal(100, 800 / (0.5 * mean), 2.0);
        Assert.Equal(Math.Min(150 - Number("Cold out °C"), Number("Hot out °C") - 40), Number("Approach K"), 0.1);
        Assert.EndsWith("bypassed", exchanger["Control"]);
        Assert.Equal(("throttled", "120.0"), (heater["Control"], heater["Cold out °C"]));
    }

    [Fact]
    public void A_comparison_gives_the_differences_in_money_and_in_the_cases()
    {
        var dearer = Plants.Pair with
        {
            Name = "<b>",
            Utilities = [Plants.Pair.Utilities[0] with { Price = 110 }, Plants.Pair.Utilities[1]],
        };

        var view = XElement.Parse(
            Drawn.Of(Plants.Pair, Plants.PairDesign).Comparison(Drawn.Of(dearer, Plants.PairDesign)));

        var rows = view.All("tr").Select(row => string.Join('|', row.Elements().Select(cell => cell.Value))).ToList();
        Assert.Contains("Utilities per year|82,000|90,000|+8,000", rows);
        Assert.Equal(
            "Utility Steam|hot, 200 °C; 100 per kW and year|hot, 200 °C; 110 per kW and year",
            Assert.Single(rows, row => row.Contains("°C")));
        Assert.Empty(view.All("b"));
    }

    [Fact]
    public void A_comparison_tells_every_limit_resistance_place_and_shell_apart()
    {
        var (hot, steam, old) = (Retrofit.Streams[0], Retrofit.Utilities[0], Retrofit.Existing!.Exchangers[2]);
        var shells = Retrofit.ExchangerCost with { Type = ExchangerType.ShellAndTube };
        ProcessStream[] streams =
        [
            hot with { Limit = 30 }, hot with { Fouling = 0.2 }, hot with { FlowExponent = 0.8 },
            hot with { Location = new(1, 2) }, hot with { Cp = null, Segments = [new(50, 10) { Fouling = 0.3 }] },
        ];
        Utility[] utilities =
        [
            steam with { Limit = 150 }, steam with { Fouling = 0.2 }, steam with { Location = new(1, 2) },
            steam with { MaxDuty = 900 }, steam with { Efficiency = 0.9 }, steam with { Saturation = 200 },
            steam with { Segments = [new(200, Duty: 1)] },
        ];
        UtilityOverride[] changes =
        [
            new() { Supply = 203 }, new() { Target = 197 }, new() { MaxDuty = 800 }, new() { Co2 = 0.2 },
            new() { Fouling = 0.4 }, new() { Target = 90, Saturation = 180 }, new() { Target = 90, Saturation = 170 },
        ];
        Exchanger[] todays =
        [
            old with { Shells = 2 }, old with { Type = ExchangerType.ShellAndTube }, old with { Fouling = 1 },
            old with { Locked = true },
        ];
        CostLaw[] laws = [shells, shells with { MaxArea = 500 }, shells with { MinCorrection = 0.8 }];
        Case[] cases =
        [
            Retrofit, Retrofit with { PipeCost = 1 }, Retrofit with { Limits = new() { Investment = 1000 } },
            Retrofit with { Periods = [Plants.Period("nominal", 1, ("H", new() { Fouling = 0.7 }))] },
            .. streams.Select(stream => Retrofit with { Streams = [stream, Retrofit.Streams[1]] }),
            .. utilities.Select(utility => Retrofit with { Utilities = [utility, Retrofit.Utilities[1]] }),
            .. changes.Select(change => Retrofit with
            {
                Periods = [Period.Nominal with { Utilities = new[] { change }.ToDictionary(_ => "Steam") }],
            }),
            .. todays.Select(unit => Retrofit with
            {
                Existing = Retrofit.Existing with { Exchangers = [.. Retrofit.Existing.Exchangers.Take(2), unit] },
            }),
            .. laws.Select(law => Retrofit with { ExchangerCost = law }),
        ];

        Assert.All(cases, (one, i) => Assert.All(cases[..(i + 1)], (other, k) =>
            Assert.Equal(i != k, Differences.Of(one, other).Any())));
    }

    [Fact]
    public void Every_claim_about_a_stage_wise_case_says_so_and_none_about_a_free_one()
    {
        const string among = "among stage-wise networks";
        var free = Plants.Pair with { Structure = NetworkStructure.Free };
        var result = DesignResults.Describe(Plants.Header with { LowerBound = 9e4 }, Plants.Pair, Plants.PairDesign);
        var report = new Report(Plants.Pair, result);
        var view = XElement.Parse(report.Views());

        Assert.All(
            [DesignStatus.Optimal, DesignStatus.Feasible, DesignStatus.Infeasible],
            status => Assert.Contains(among, Verdict.Of(Plants.Pair, result with { Status = status })));
        Assert.EndsWith(among, view.After("Proven lower bound")[1]);
        Assert.Contains($"a year cheaper {among}", view.Value);
        Assert.Contains($"Proven lower bound {among} [per year]|90000", report.WorkbookRows());
        Assert.DoesNotContain("stage-wise", new Report(free, result).Views());
    }

    [Fact]
    public void With_a_budget_a_new_design_shows_what_its_payback_counts_and_what_less_would_save()
    {
        var plant = Plants.Pair with { Economics = new() { Years = 5 }, Limits = new() { Investment = 20_000 } };
        var alone = new Network(1, [new("S", "Steam", "C", Area: 28), new("K", "H", "Water", Area: 27)]);
        var header = Plants.Header with { Alternatives = [Alternative.Of(plant, alone, new(160_000, 1000))] };
        var report = new Report(plant, DesignResults.Describe(header, plant, Plants.PairDesign));
        var view = XElement.Parse(report.Views());

        // Steam's ends are 160 and 80 K, and water's 130 and 40 K.
        var baseline = 2000 + (100 * ((3200 / Plants.LogMean(160, 80)) + (2000 / Plants.LogMean(130, 40))));
        Assert.Equal("of a budget of 20,000", view.After("Investment")[1]);
        Assert.StartsWith($"on what exceeds {baseline:N0} for utilities alone", view.After("Payback")[1]);
        Assert.Contains(view.All("svg"), svg => svg.Attribute("aria-label")?.Value == "Saving against investment");
        var cheaper = report.Row("Alternatives", "2");
        Assert.Equal(("5,000", "10,000"), (cheaper["Investment"], cheaper["Saving per year"]));
    }

    [Fact]
    public void A_comparison_finds_what_differs_in_a_later_period_or_in_todays_network()
    {
        Case With(double supply, double area) => Retrofit with
        {
            Periods =
                [Period.Nominal, new("winter", 1, new Dictionary<string, StreamOverride> { ["C"] = new(supply) })],
            Existing = Retrofit.Existing! with
            {
                Exchangers = [.. Retrofit.Existing.Exchangers.SkipLast(1), new("Old", "H", "C", Area: area)],
            },
        };

        var view = XElement.Parse(
            new Report(With(30, 5), Plants.Header).Comparison(new(With(35, 6), Plants.Header)));

        Assert.Equal(
            [
                "Today's Old|H to C, 5 m², counter-current|H to C, 6 m², counter-current",
                "Stream C in winter|cold, 30 to 120 °C, 1800 kW, h 1|cold, 35 to 120 °C, 1700 kW, h 1",
            ],
            view.All("tbody").Last().Elements().Select(row => string.Join('|', row.Elements().Select(c => c.Value))));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(7.0)]
    public void Printed_prices_follow_from_printed_areas_and_add_up(double? years)
    {
        var random = new Random(1);
        var plant = Retrofit with
        {
            Economics = new() { Years = years },
            Streams =
                [Retrofit.Streams[0] with { Location = new(0, 0) }, Retrofit.Streams[1] with { Location = new(3, 4) }],
            ExchangerCost = new(8000.4, 1234.5, 0.8) { Type = ExchangerType.ShellAndTube },
            PipeCost = 100.3,
            SplitCost = 700.45,
            Retrofit = new() { RemovalCost = 300.45 },
        };
        var network = Plants.Piped(
            plant, "E1 H C, E2 H C, Heater Steam C, Cooler H Water",
            "'H': ['E1', 'E2', 'Cooler'], 'C': ['E2', 'E1', [['Heater'], []]]");
        static double Number(string text) => double.Parse(text, provider: null);
        for (var trial = 0; trial < 20; trial++)
        {
            var design = new Design(network, [[400, 400 - random.NextDouble(), 800, 200]]);
            foreach (var e in Enumerable.Range(0, 4))
                design = design.With(e, unit => unit with
                {
                    Area = 100 + (900 * random.NextDouble()),
                    Shells = e == 0 ? 3 : 1,
                });
            var view = XElement.Parse(Drawn.Of(plant, design).Views());
            List<string[]> Rows(string table) => [.. view.All("div")
                .Single(d => d.Attribute("aria-label")?.Value == table)
                .All("tr").Skip(1).Select(row => row.Elements().Select(cell => cell.Value).ToArray())];

            var (total, order) = (view.After("Total annual cost"), Rows("Work order"));
            var (utilities, capital) = (Number(total[1].Split()[1].TrimEnd(',')), Number(total[1].Split()[3]));
            Assert.Equal(Number(total[0]), utilities + capital);
            Assert.Equal(Number(total[0]), Rows("Cost breakdown").Sum(row => Number(row[2])));
            Assert.Equal(
                years is null ? capital : Number(view.After("Investment")[0]), order.Sum(row => Number(row[2])));
            Assert.Equal(
                (3 * plant.ExchangerCost.Of(Number(order[0][0].Split()[5]) / 3)) + (100.3 * Number(order[0][1])),
                Number(order[0][2]), 1.5);
            Assert.Equal("H to C, 3 shells, 5.000 m of pipe", Rows("Cost breakdown").Single(row => row[0] == "E1")[1]);
            Assert.Equal("New branch of C; for Heater beside a bypass", order[^1][0]);
            if (years is null)
                Assert.Equal(order[0][2], Rows("Cost breakdown").Single(row => row[0] == "E1")[2]);
        }
    }

    [Fact]
    public void A_bound_that_credits_have_sunk_is_not_shown_and_a_missing_payback_is_explained()
    {
        var sunk = Result with
        {
            Status = DesignStatus.Feasible,
            StopReason = StopReason.TimeLimit,
            LowerBound = -31_415,
            Gap = 1.38,
            History = [new(0.1, -99_999, null), new(1, -31_415, Result.TotalAnnualCost)],
        };

        var page = new Report(Retrofit with { Economics = new() }, sunk).Views();

        Assert.Contains("No useful bound is known yet.", page);
        Assert.DoesNotMatch("31,415|138\\.0|a year cheaper|>[-−]\\d", page);
        Assert.Contains("the case has no lifetime", page);
    }

    [Fact]
    public void Targets_are_reported_for_a_case_without_costs_or_utilities()
    {
        var plant = CaseFile.Parse(
            """
            {"temperatureUnit": "C", "minApproach": 10, "streams": [
              {"name": "H", "supply": 150, "target": 50, "cp": 10},
              {"name": "C", "supply": 40, "target": 120, "cp": 20}]}
            """u8, "case", CaseUse.Targets);
        using var file = new MemoryStream();

        Report.WriteTargets(plant, Pinch.Targets(plant), file);

        var page = Encoding.UTF8.GetString(file.ToArray());
        Assert.Contains("<dt>Least heating</dt><dd>600.0 kW</dd>", page);
        Assert.DoesNotMatch("NaN|Infinity|Grid diagram|Cost", page);
    }
}
