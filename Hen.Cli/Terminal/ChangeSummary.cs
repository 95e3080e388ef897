using Hen.Reports;

namespace Hen.Cli.Terminal;

/// <summary>What a budget meeting asks of a result: the work, the money, and the simpler choices.</summary>
internal static class ChangeSummary
{
    public static TextTable? WorkOrder(Case plant, DesignResult result)
    {
        if (plant.Existing is null || result.Network is null)
            return null;
        if (result.Changes.Count == 0)
            return result.StopReason == StopReason.Rated ? null : new(1, "Change nothing: no change was found to pay.");
        var table = new TextTable(1, "Work order", plant.Economics.Years is null ? "Cost/year" : "Installed cost");
        foreach (var (change, cost) in result.Changes.Zip(new Bill(result).Changes))
        {
            var clauses = change.Description.Split("; ");
            table.Add(clauses[0], cost);
            foreach (var clause in clauses.Skip(1))
                table.Add($"  {clause}");
        }
        return table;
    }

    public static TextTable? HeaterInlets(Case plant, DesignResult result)
    {
        if (result.Changes.Count == 0 || result.HeaterInlets.All(heater => heater.Today is null))
            return null;
        var table = new TextTable(2, "Heater", "Stream", $"Inlet today {plant.TemperatureUnit.Symbol()}", "After");
        foreach (var (name, stream, today, after) in result.HeaterInlets)
            table.Add(name, stream, $"{today:F1}", $"{after:F1}");
        return table;
    }

    public static TextTable? Money(Case plant, DesignResult result)
    {
        if (result.Economics is not { } money || money is { Saving: null, Investment: null, HeatingMWh: null })
            return null;
        var currency = money.Currency is null ? "" : $" {Words.Plain(money.Currency)}";
        var compares = money.Saving is not null && (plant.Existing is null || result.Changes.Count > 0);
        var baseline = plant.Existing is null ? "Utilities alone" : "Today";
        var heading = result.Samples is null ? "" : "Expected over the ranges";
        var table = compares ? new TextTable(1, heading, baseline, "This network", "Saving")
            : new TextTable(1, heading.Length > 0 ? [heading] : []);
        var bill = new Bill(result);
        Row($"{Figures.Operating(plant)}{currency}/year", bill.Baseline, bill.Operating);
        Row("Heating MWh/year", money.BaselineHeatingMWh, money.HeatingMWh);
        Row("Cooling MWh/year", money.BaselineCoolingMWh, money.CoolingMWh);
        Row("Electricity MWh/year", money.BaselineElectricityMWh, money.ElectricityMWh);
        Row("CO2 t/year", money.BaselineCo2, money.Co2);
        if (plant.Limits.Co2 is { } cap)
            Add("Cap on CO2 t/year", Figures.Amount(cap));
        if (plant.Economics.Co2Price is > 0 and var price)
            Row($"Paid for CO2{currency}/year, in the costs", price * money.BaselineCo2, price * money.Co2);
        if (compares && money.BaselineInvestment is { } alone)
            table.Add($"Investment{currency}", Figures.Amount(alone), Figures.Amount(money.Investment));
        else if (money.Investment > 0)
            Add($"Investment{currency}", Figures.Amount(money.Investment));
        if (plant.Limits.Investment is { } budget)
            Add($"Budget{currency}", Figures.Amount(budget));
        if (money is { Investment: > 0, Saving: not null })
            Add("Payback years", Years(money.PaybackYears));
        if (compares && plant is { Existing: not null, Economics.Years: null })
            Add("Payback years", "unknown: the case has no lifetime");
        return table;

        void Add(string label, string own) => table.Add(compares ? [label, "", own] : [label, own]);

        void Row(string label, double? before, double? own)
        {
            if (own is not null && compares)
                table.Add(label, Figures.Amount(before), Figures.Amount(own), Figures.Amount(Saving(before, own)));
            else if (own is not null)
                table.Add(label, Figures.Amount(own));
        }
    }

    public static TextTable? Alternatives(Case plant, DesignResult result)
    {
        if (Alternative.Choices(plant, result) is not [.., var own] choices || result.Economics is not { } money)
            return null;
        (string Heading, bool Shown, Func<Alternative, string> Cell)[] all =
        [
            ("Choice", true, one => one == own ? "this network" : "alternative"),
            ("Changes", plant.Existing is not null, one => $"{one.Changes}"),
            ("Units", true, one => $"{one.Units}"),
            ("Total cost/year", true, one => Figures.Amount(one.TotalAnnualCost)),
            ("Saving/year", money.Saving is not null,
                one => Figures.Amount(one == own ? new Bill(result).Saving : one.Saving)),
            ("Investment", money.Investment is not null, one => Figures.Amount(one.Investment)),
            ("Payback years", money is { Saving: not null, Investment: not null }, one => Years(one.PaybackYears)),
        ];
        var columns = Array.FindAll(all, column => column.Shown);
        var table = new TextTable(1, [.. columns.Select(column => column.Heading)]);
        foreach (var choice in choices)
            table.Add([.. columns.Select(column => column.Cell(choice))]);
        return table;
    }

    public static string Years(double? payback) => payback is { } years ? $"{years:F2}" : Figures.Amount(null);

    /// <summary>Two sums of the same duties differ in their last digits, which is no saving.</summary>
    private static double? Saving(double? before, double? own) =>
        before - own is { } saving && Math.Abs(saving) <= 1e-9 * Math.Abs(own.GetValueOrDefault()) ? 0 : before - own;
}
