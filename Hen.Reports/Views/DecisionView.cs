using System.Xml.Linq;
using Hen.Reports.Drawing;

namespace Hen.Reports.Views;

/// <summary>What to build or change, what that costs and saves, and how sure it is.</summary>
internal sealed class DecisionView(ReportData data)
{
    private readonly DesignResult result = data.Result;
    private readonly Case plant = data.Plant;
    private readonly Bill bill = data.Bill;

    private bool IsValid => result.Status is DesignStatus.Optimal or DesignStatus.Feasible;

    private bool IsRated => result.StopReason == StopReason.Rated;

    private string WithinBudget => plant.Limits.Investment is null ? "" : " within the budget";

    public XElement Draw() => Html.Tag(
        IsValid ? "section.card.decision" : "section.card.decision.trouble",
        Html.Tag("p.lead", IsValid && !IsRated ? Work() : Verdict.Of(plant, result)),
        Keys(),
        Html.List(data.Messages),
        Shortfall(),
        WorkOrder(),
        Circuits(),
        Html.Tag("div.pair", HeaterInlets(), Utilities()),
        IsValid ? Part("How sure this is", Html.List([.. Certainty()])) : null);

    /// <summary>The work in a sentence, and another for heat pumps and loops.</summary>
    public string Work()
    {
        if (plant.Existing is not null)
            return result.Changes.Count > 0
                ? $"{Changes()} {Purchases()}".Trim()
                : $"Change nothing: no change{WithinBudget} was found to pay.";
        var units = data.Layout.Sides.GroupBy(sides => sides.Utility?.Kind).OrderBy(kind => kind.Key).Select(kind =>
            Figures.Count(kind.Count(), kind.Key switch { null => "exchanger", Side.Hot => "heater", _ => "cooler" }));
        return data.Layout.Sides.Length == 0
            ? "Build nothing."
            : $"Build {Words.List(units)}, with {Figures.Amount(data.TotalArea)} m² in all. {Purchases()}".Trim();
    }

    public XElement Keys()
    {
        var money = result.Economics ?? new();
        var compares = money.Saving is not null && (plant.Existing is null || result.Changes.Count > 0);
        var baseline = plant.Existing is null ? "with utilities alone" : "today";
        string? Money(double? value) => value is null ? null : Figures.Money(bill.Text(value), plant);
        var lacksLifetime = plant.Existing is not null && plant.Economics.Years is null;
        var budget = money.Investment is null ? null : plant.Limits.Investment;
        var counted = money.BaselineInvestment > 0
            ? $"on what exceeds {data.Money(money.BaselineInvestment)} for utilities alone, without interest"
            : "without interest";
        var emissions = string.Join("; ", new[]
        {
            compares && money.BaselineCo2 is { } co2 ? $"{Figures.Amount(co2)} t {baseline}" : null,
            plant.Limits.Co2 is { } cap ? $"the cap is {Figures.Amount(cap)} t" : null,
        }.OfType<string>());
        var power = bill.Power.Length > 0 ? $"power {bill.Text(bill.Power.Sum())}, " : "";
        return Html.Keys(
            ("Investment", money.Investment > 0 || budget is not null ? data.Money(money.Investment) : null,
                budget is null ? "installed" : $"of a budget of {data.Money(budget)}"),
            (Expectation.Label(result, "Saving per year"), compares ? Money(bill.Saving) : null,
                $"of {Money(bill.Baseline)} {baseline}"),
            ("Payback", compares && money.Investment > 0 ? Payback(money) : null, counted),
            ("Payback", compares && lacksLifetime ? "unknown" : null, "the case has no lifetime, so costs are yearly"),
            (Expectation.Label(result, "CO₂ per year"), money.Co2 is null ? null : $"{Figures.Amount(money.Co2)} t",
                emissions.Length > 0 ? emissions : null),
            (Expectation.Label(result, "Total annual cost"), Money(bill.Total),
                $"utilities {bill.Text(bill.Operating - bill.Power.Sum())}, {power}capital {bill.Text(bill.Capital)}"),
            ("At nominal values", Money(Expectation.Nominal(result)), "if the ranges were ignored"),
            ("Over the ranges",
                Expectation.Band(result) is var (low, high) ? $"{bill.Text(low)} to {Money(high)}" : null,
                "at 90 % of the fresh points"),
            ($"Proven lower bound{Expectation.ForSample(result)}",
                data.Bound == result.LowerBound ? Money(data.Bound) : Figures.NoUsefulBound,
                data.Bound is null ? null
                    : (result.Gap is null ? "" : $"gap {Figures.Gap(result.Gap)}") + Figures.Among(plant)));
    }

    /// <summary>What fails, and what the other periods come to. All views below it are of those.</summary>
    public XElement? Shortfall()
    {
        if (data.Shortfall is not { } facts)
            return null;
        return Part(
            "The periods that run",
            Html.Keys(facts.Costs.Select(cost => (cost.Label, (string?)data.Money(cost.Amount), (string?)cost.Remark))),
            Html.List(facts.Remarks),
            data.Stated.Periods.Count > PartialFacts.MostPeriodsListed ? null : Html.Table(
                "What runs", 3, facts.Periods,
                ("Period", one => one.Name), ("Duration", one => Figures.Duration(one.Share, plant)),
                ("Outcome", one => one.Outcome), ("Heating kW", one => Figures.Amount(one.Heating)),
                ("Cooling kW", one => Figures.Amount(one.Cooling)),
                (data.PerYear($"{Figures.Operating(plant)} at this rate"), one => Figures.Amount(one.Cost))));
    }

    public XElement? WorkOrder() => result.Changes.Count == 0 ? null : Part("Work order", Html.Table(
        "Work order", 1, result.Changes.Zip(bill.Changes),
        ("What to do", line => line.First.Description),
        (result.Changes.Any(change => PipeFor(change) is not null) ? "With pipe, m" : null,
            line => Figures.Amount(PipeFor(line.First))),
        (plant.Economics.Years is null ? data.PerYear("Cost") : Figures.MoneyHeading("Installed cost", plant),
            line => line.Second)));

    private static string Payback(EconomicsResult money) =>
        money.PaybackYears is null ? "never" : Figures.Years(money.PaybackYears);

    private static XElement Part(string title, params XElement?[] content) =>
        Html.Tag("div", Html.Tag("h3", title), content);

    private double? PipeFor(Change change) => change is { Kind: ChangeKind.New or ChangeKind.Moved, Installation: null }
        ? data.PipeOf(data.Units.First(e => data.Network.Exchangers[e].Name == change.Exchanger))
        : null;

    private XElement? Circuits()
    {
        var (all, varies, left) = (data.Circuits, data.Varies, CircuitFacts.NotBought(plant, result));
        return all.Length == 0 && left is null ? null : Part(
            "Heat pumps and loops",
            all.Length == 0 ? null : Html.Table(
                "Heat pumps and loops", 2, all,
                ("Name", one => one.Name), ("What", one => one.Kind), ("Temperatures", one => one.Temperatures),
                ("Capacity", one => one.Size ?? Figures.Absent),
                (all.Any(one => one.Volume is not null) ? "Water m³" : null, one => one.Volume),
                (all.Any(one => one.IsPump) ? "COP" : null, one => one.Cop),
                (varies ? "Mean kW given" : "kW given", one => Figures.Amount(one.MeanDuty)),
                (varies ? "Peak kW" : null, one => Figures.Amount(one.PeakDuty))),
            left is null ? null : Html.Tag("p", left));
    }

    private XElement? HeaterInlets()
    {
        static string Degrees(double? value) => value is { } known ? Figures.Temperature(known) : Figures.Absent;
        var compares = result.Changes.Count > 0 && result.HeaterInlets.Any(heater => heater.Today is not null);
        return result.HeaterInlets.Count == 0 ? null : Part(
            "Heaters' inlets" + (data.IsExpected ? ", as means over the ranges"
                : plant.Periods.Count > 1 ? ", as means over the periods" : ""),
            Html.Table(
                "Heaters' inlets", 2, result.HeaterInlets,
                ("Heater", heater => heater.Exchanger), ("Stream", heater => heater.Stream),
                (compares ? $"Today {data.Degrees}" : null, heater => Degrees(heater.Today)),
                ($"{(compares ? "After" : "Inlet")} {data.Degrees}", heater => Degrees(heater.After))));
    }

    private XElement? Utilities()
    {
        var (varies, isWater) = (data.Varies, result.Utilities.Any(one => one.MeanTonnesPerHour is not null));
        var rows = result.Utilities.Select(one => (one.Name, one.MeanDuty, one.PeakDuty, Own: (UtilitySummary?)one))
            .Concat((result.HeatPumps ?? []).Select(pump =>
                ($"Power for {pump.Name}", pump.MeanPower, pump.PeakDuty / pump.Cop, (UtilitySummary?)null)))
            .ToList<(string Name, double MeanDuty, double PeakDuty, UtilitySummary? Own)>();
        return rows.Count == 0 ? null : Part(Expectation.Label(result, "Utilities"), Html.Table(
            "Utilities", 1, rows,
            ("Utility", one => one.Name),
            (varies ? "Mean kW" : "Duty kW", one => Figures.Amount(one.MeanDuty)),
            (varies ? "Peak kW" : null, one => Figures.Amount(one.PeakDuty)),
            (!isWater ? null : varies ? "Mean t/h" : "Flow t/h", one => Figures.Amount(one.Own?.MeanTonnesPerHour)),
            (isWater && varies ? "Peak t/h" : null, one => Figures.Amount(one.Own?.PeakTonnesPerHour))));
    }

    private string Changes()
    {
        string[] verbs = ["add", "enlarge", "move", "remove", "split"];
        var kinds = result.Changes.Where(change => change.Installation is null).CountBy(change => change.Kind).ToList();
        var work = Words.List(kinds.OrderBy(kind => kind.Key).Select(
            (kind, i) => $"{verbs[(int)kind.Key]} " + (kind.Key == ChangeKind.Split
                ? Figures.Count(kind.Value, "stream")
                : i == 0 ? Figures.Count(kind.Value, "exchanger") : $"{kind.Value}")));
        return kinds.Count == 0 ? "" : $"{char.ToUpperInvariant(work[0])}{work[1..]}.";
    }

    private string Purchases()
    {
        var bought = data.Circuits.Where(one => one.IsNew || one.Added is not null).Select(one => one.IsNew
            ? $"{one.Name} ({one.Description})"
            : $"{Words.Capacity(one.Circuit.Offer, one.Added!.Value)} more for {one.Name}").ToList();
        return bought.Count == 0 ? "" : $"Buy {Words.List(bought)}.";
    }

    private IEnumerable<string> Certainty()
    {
        if (!IsRated)
            yield return Verdict.Of(plant, result);
        if (data.Bound is { } bound && bill.Total - bill.Rounded(bound) is { } room)
        {
            yield return $"No other network{WithinBudget} can be more than {Figures.Money(bill.Text(room), plant)} a "
                + $"year cheaper{Expectation.ForSample(result)}{Figures.Among(plant)}"
                + (plant.IsFree ? "." : $" of {Figures.Count(plant.Stages, "stage")}.");
        }
        if (Expectation.Basis(plant, result) is { } costing)
            yield return $"{costing} {Expectation.Check(plant, result)}".TrimEnd();
        yield return result.Flexibility is { } flexibility ? $"{Verdict.Of(flexibility)} 1 covers the stated ranges."
            : plant.Uncertainty.Count > 0 ? "It was not tested over the stated ranges."
            : $"It is checked for the {(plant.Periods.Count > 1 ? "periods" : "streams")} as given. No ranges around "
                + "them were stated or tested.";
        if (plant.AllAssumptions.Count > 0)
            yield return $"It rests on {Figures.Count(plant.AllAssumptions.Count, "assumption")}, listed under Basis.";
    }
}
