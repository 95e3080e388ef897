namespace Hen.Model.Checks;

/// <summary>What a case's cost laws, prices and economics must obey. NaN passes.</summary>
internal sealed class MoneyRules(Case plant, FaultList faults, CaseUse use)
{
    public const string BudgetNeedsLifetime = "A budget needs installed costs, and without a lifetime the cost laws "
        + "are yearly. Add \"economics\": {\"years\": 10}, with your own, and give the laws as installed costs.";

    /// <summary>A chiller's COP may stand as its efficiency. Above this it is a percentage.</summary>
    public const double LargestEfficiency = 10;

    private const double HoursInLeapYear = 8784, LongestLife = 1000, LargestMargin = 10;
    private static readonly FieldPath Root = FieldPath.Root;
    private readonly ValueRules values = new(plant.TemperatureUnit, faults);

    /// <summary>Null if a price or a cap has something to act on.</summary>
    public static string? WhyCo2IsNotCounted(Case plant) =>
        plant.Economics.HoursPerYear is null
            ? "CO2 is counted by the year, and the case does not say how many hours a year has. Add \"economics\": "
                + "{\"hoursPerYear\": 8000}, with your plant's hours."
            : plant.Periods.Any(plant.CountsCo2In) ? null
            : "No utility has a \"co2\", and nor has the power. Give each its tonnes per MWh, such as 0.2 for gas.";

    public void Check()
    {
        CheckLaw(Root["exchangerCost"], "\"exchangerCost\"", plant.ExchangerCost);
        CheckLaw(Root["heaterCost"], "\"heaterCost\"", plant.HeaterCost);
        CheckLaw(Root["coolerCost"], "\"coolerCost\"", plant.CoolerCost);
        foreach (var (index, cost) in plant.MatchCosts.Index())
            CheckLaw(Root["matchCosts"][index], $"Match cost {index + 1}", cost.Law);
        values.Between(Root["splitCost"], "The case", plant.SplitCost, 0, Limits.Largest);
        values.Between(Root["pipeCost"], "The case", plant.PipeCost, 0, Limits.Largest);
        values.Between(Root["limits"]["investment"], "\"limits\"", plant.Limits.Investment, 0, Limits.Largest);
        if (plant.Limits.Investment is not null && plant.Economics.Years is null && use == CaseUse.Design)
            faults.Add(Root["limits"]["investment"], BudgetNeedsLifetime);
        if (plant.AreaMargin is < 0 or >= LargestMargin)
            faults.Add(Root["areaMargin"], $"The case has {Words.Number(plant.AreaMargin)} as its \"areaMargin\". "
                + $"Give a fraction from 0 to below {LargestMargin}, such as 0.1 for 10 %.");
        foreach (var (index, pump) in plant.HeatPumps.Index())
            CheckLaw(Root["heatPumps"][index]["cost"], $"The cost of {Words.Excerpt(pump.Name)}", pump.Cost);
        foreach (var (index, loop) in plant.Loops.Index())
            CheckLaw(Root["loops"][index]["tankCost"], $"The tank of {Words.Excerpt(loop.Name)}", loop.Cost);
        CheckCo2(Root["economics"]["co2Price"], "\"economics\"", plant.Economics.Co2Price, harmless: 0);
        CheckCo2(Root["limits"]["co2"], "\"limits\"", plant.Limits.Co2, harmless: null);
        CheckPower(Root["electricity"], "\"electricity\"", plant.Electricity);
        foreach (var (index, period) in plant.Periods.Index().Where(entry => entry.Item.Electricity is not null))
            CheckPower(
                Root["periods"][index]["electricity"], $"The power in period {Words.Excerpt(period.Name)}",
                period.Electricity!);
        CheckRetrofit(Root["retrofit"], plant.Retrofit);
        CheckEconomics(Root["economics"], plant.Economics);
        foreach (var (index, utility) in plant.Utilities.Index())
        {
            var (path, subject) = (Root["utilities"][index], $"Utility {Words.Excerpt(utility.Name)}");
            CheckPrice(path, subject, utility, utility.Price);
            values.Between(path["co2"], subject, utility.Co2, Least(utility), Limits.Largest);
            if (HasWrongEfficiency(utility))
                faults.Add(path["efficiency"], $"{subject} has {Words.Number(utility.Efficiency)} as its "
                    + "\"efficiency\". Give a fraction above 0, such as 0.85 for 85 %.");
        }
        if (CreditFault(Period.Nominal) is var (cold, fault)
            && plant.Periods.Any(period => period.Utilities.Count == 0))
            faults.Add(Root["utilities"][cold][plant.Utilities[cold].Price.Field], fault);
        foreach (var (index, period) in plant.Periods.Index().Where(entry => entry.Item.Utilities.Count > 0))
            CheckPrices(Root["periods"][index]["utilities"], period);
    }

    private void CheckLaw(FieldPath path, string subject, CostLaw? law)
    {
        values.Between(path["fixed"], subject, law?.Fixed, 0, Limits.Largest);
        values.Between(path["coefficient"], subject, law?.Coefficient, 0, Limits.Largest);
        values.Positive(path["exponent"], subject, law?.Exponent, Limits.CostExponent);
        values.Positive(path["maxArea"], subject, law?.MaxArea, Limits.Largest);
        if (law?.MinCorrection is < 0 or >= 1)
            faults.Add(path["minCorrection"], $"{subject} has {Words.Number(law.MinCorrection)} as its "
                + "\"minCorrection\". Give an F from 0 to below 1, such as 0.8.");
    }

    /// <param name="harmless">A value that asks for nothing.</param>
    private void CheckCo2(FieldPath field, string subject, double? value, double? harmless)
    {
        values.Between(field, subject, value, 0, Limits.Largest);
        if (value >= 0 && value != harmless && use == CaseUse.Design && WhyCo2IsNotCounted(plant) is { } fault)
            faults.Add(field, fault);
    }

    private void CheckPower(FieldPath path, string subject, Electricity power)
    {
        values.Between(path["co2"], subject, power.Co2, 0, Limits.Largest);
        if (power.Price is { } price)
            CheckAmount(path[price.Field], subject, price, -Limits.Largest);
    }

    private void CheckRetrofit(FieldPath path, RetrofitTerms terms)
    {
        const string subject = "\"retrofit\"";
        CheckLaw(path["addedAreaCost"], "\"addedAreaCost\"", terms.AddedAreaCost);
        values.Between(path["maxAddedArea"], subject, terms.MaxAddedArea, 0, Limits.Largest);
        values.Between(path["moveCost"], subject, terms.MoveCost, 0, Limits.Largest);
        values.Between(path["removalCost"], subject, terms.RemovalCost, 0, Limits.Largest);
    }

    private void CheckEconomics(FieldPath path, Economics economics)
    {
        const string subject = "\"economics\"";
        values.Positive(path["hoursPerYear"], subject, economics.HoursPerYear, HoursInLeapYear);
        values.Positive(path["years"], subject, economics.Years, LongestLife);
        if (economics.Interest is < 0 or >= 1)
            faults.Add(path["interest"], $"{subject} has {Words.Number(economics.Interest.Value)} as its \"interest\". "
                + "Give a fraction from 0 to below 1, such as 0.08 for 8 %.");
        else if (economics is { Interest: > 0, Years: null })
            faults.Add(path["years"], $"{subject} has an \"interest\" but no \"years\". Add the lifetime over which "
                + "installed costs are paid off or, if the cost laws are yearly already, remove the interest.");
        if (economics.Currency is { } currency)
            values.Name(path["currency"], currency, "currency", []);
    }

    private void CheckPrices(FieldPath path, Period period)
    {
        var where = $"in period {Words.Excerpt(period.Name)}";
        foreach (var utility in plant.Utilities)
        {
            var (at, subject) = (path[utility.Name], $"Utility {Words.Excerpt(utility.Name)} {where}");
            var change = period.Utilities.GetValueOrDefault(utility.Name);
            if (change?.Price is { } price)
                CheckPrice(at, subject, utility, price);
            values.Between(at["co2"], subject, change?.Co2, Least(utility), Limits.Largest);
        }
        if (CreditFault(period) is var (_, fault))
            faults.Add(path, $"In period {Words.Excerpt(period.Name)}: {fault}");
    }

    private void CheckPrice(FieldPath path, string subject, Utility utility, UtilityPrice price)
    {
        var (field, value) = (path[price.Field], price.Amount);
        if (value < 0 && utility.Kind == Side.Hot)
            faults.Add(field, $"{subject} has {Words.Number(value)} as its \"{field.Field}\". "
                + "Give 0 or more: only a cold utility, such as steam that is raised, can earn money.");
        CheckAmount(field, subject, price, Least(utility));
    }

    private void CheckAmount(FieldPath field, string subject, UtilityPrice price, double least)
    {
        values.Between(field, subject, price.Amount, least, Limits.Largest);
        if (price.IsPerMWh && plant.Economics.HoursPerYear is null)
            faults.Add(field, $"{subject} has a price per MWh, but the case does not say how many hours a year has. "
                + "Add \"economics\": {\"hoursPerYear\": 8000}, with your plant's hours.");
    }

    /// <summary>A cold utility that earns more than a hot one costs which is hot enough to raise it.</summary>
    private (int Cold, string Fault)? CreditFault(Period period)
    {
        // A case that is read for its targets has stand-ins for prices, and wrong hours or efficiencies spoil them.
        if (use == CaseUse.Targets || plant.Economics.HoursPerYear <= 0 || plant.Utilities.Any(HasWrongEfficiency))
            return null;
        var (prices, utilities) = (plant.PricesIn(period), plant.UtilitiesIn(period));
        foreach (var (c, cold) in utilities.Index().Where(entry => prices[entry.Index] < 0))
        {
            foreach (var (h, hot) in utilities.Index())
            {
                if (hot.Kind == Side.Hot && cold.Kind == Side.Cold && hot.Supply >= cold.Target && prices[h] >= 0
                    && prices[h] + prices[c] < Tolerance.Rounding * prices[c])
                    return (c, $"Raising {Words.Excerpt(cold.Name)} earns {Words.Number(-prices[c])} per kW and year, "
                        + $"more than the {Words.Number(prices[h])} that the hotter {Words.Excerpt(hot.Name)} costs, "
                        + "so it would pay to buy heat only to sell it. Lower the credit, or raise that price.");
            }
        }
        return null;
    }

    private static bool HasWrongEfficiency(Utility utility) =>
        utility.Efficiency is < Limits.Smallest or > LargestEfficiency;

    private static double Least(Utility utility) => utility.Kind == Side.Hot ? 0 : -Limits.Largest;
}
