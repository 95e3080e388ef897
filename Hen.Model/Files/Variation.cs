using System.Globalization;
using System.Text;

namespace Hen.Model.Files;

/// <summary>What a sweep varies in a case, and the values that it takes.</summary>
public sealed class Variation
{
    private const string Source = "--vary", MinApproach = "min-approach", Flexibility = "flexibility", Price = "price:";
    private const string Investment = "investment", Co2 = "co2", Co2Price = "co2-price", Power = Price + "electricity";
    private const int MostValues = 100;

    private readonly Func<double, Case> change;

    private Variation(string name, string unit, double[] values, Func<double, Case> change) =>
        (Name, Unit, Values, this.change) = (name, unit, values, change);

    /// <summary>
    /// <c>min-approach</c>, <c>flexibility</c>, <c>investment</c>, <c>co2</c>, <c>co2-price</c>, <c>price:UTILITY</c>
    /// or <c>price:electricity</c>.
    /// </summary>
    public string Name { get; }

    /// <summary>Whether its least value is the strictest.</summary>
    public bool IsLimit => Name is Investment or Co2;

    public string Unit { get; }

    public IReadOnlyList<double> Values { get; }

    /// <summary>Reads NAME=V1,V2,... and checks the case at every value.</summary>
    public static Variation Parse(string text, Case plant)
    {
        var equals = text.LastIndexOf('=');
        if (equals < 0)
            throw Fault($"{Words.Quote(text)} gives no values. Write NAME=V1,V2,..., such as {MinApproach}=5,10,20.");
        var (name, values) = (text[..equals].Trim(), Array.ConvertAll(text[(equals + 1)..].Split(','), Value));
        if (values.Length > MostValues)
            throw Fault($"There are {values.Length} values, and the limit is {MostValues}. Use fewer.");
        if (values.CountBy(value => value).FirstOrDefault(entry => entry.Value > 1) is { Value: > 1 } twice)
            throw Fault($"The value {Words.Number(twice.Key)} is given twice. Keep one; commas part the values.");

        var variation = name switch
        {
            MinApproach => OfApproach(plant, values),
            Flexibility => OfRanges(plant, values),
            Investment => new(
                Investment, plant.Economics.Currency ?? "", values, value => plant.WithBudget(value, Source)),
            Co2 => new(Co2, "tonnes a year", values, value => plant.WithCo2Cap(value, Source)),
            Co2Price => new(Co2Price, $"{plant.Economics.Currency} per tonne".Trim(), values, value =>
                plant with { Economics = plant.Economics with { Co2Price = value } }),
            _ when plant.Utilities.FirstOrDefault(utility => Price + utility.Name == name) is { } utility =>
                OfPrice(plant, utility, values),
            Power => OfPower(plant, values),
            _ => throw Fault($"{Words.Quote(name)} cannot be varied. " + Words.Suggest(
                name,
                [
                    MinApproach, Flexibility, Investment, Co2, Co2Price, Power,
                    .. plant.Utilities.Select(utility => Price + utility.Name),
                ])),
        };
        Array.ForEach(values, variation.Check);
        return variation;
    }

    public Case CaseAt(double value) => change(value);

    private void Check(double value)
    {
        try
        {
            CaseFile.Parse(Encoding.UTF8.GetBytes(CaseFile.ToJson(CaseAt(value))), Source);
        }
        catch (InputException error)
        {
            throw Fault($"At {Words.Excerpt(Name)}={Words.Number(value)}: {error.Faults[0].Message}");
        }
    }

    private static Variation OfApproach(Case plant, double[] values) =>
        plant.Streams.Any(stream => stream.Contribution is null) || plant.Utilities.Any(one => one.Contribution is null)
            ? new(MinApproach, "K", values, value => plant with { MinApproach = value })
            : throw Fault("Every stream and utility has its own \"contribution\", so the minimum approach has no "
                + "effect. Remove the contributions that should follow it.");

    private static Variation OfRanges(Case plant, double[] values) => plant.Uncertainty.Count > 0
        ? new(Flexibility, "times the ranges", values, value => plant with
        {
            Uncertainty = value == 0
                ? []
                : [.. plant.Uncertainty.Select(one =>
                    one with { Minus = value * one.Minus, Plus = value * one.Plus, Sigma = value * one.Sigma })],
        })
        : throw Fault("The case has no ranges to multiply. Add \"uncertainty\" to it.");

    /// <summary>A period's own price keeps its ratio to the usual one.</summary>
    private static Variation OfPrice(Case plant, Utility utility, double[] values)
    {
        var usual = utility.Price.Amount;
        if (usual == 0
            && plant.Periods.Any(period => period.Utilities.GetValueOrDefault(utility.Name)?.Price is not null))
            throw Fault($"The periods' prices of {Words.Excerpt(utility.Name)} would be scaled with its own, which is "
                + "0. Give it its usual price.");
        var unit = $"{plant.Economics.Currency} per {utility.Price.Per}".Trim();
        return new(Price + utility.Name, unit, values, value => plant with
        {
            Utilities = [.. plant.Utilities.Select(other =>
                other == utility ? utility with { Price = utility.Price with { Amount = value } } : other)],
            Periods = [.. plant.Periods.Select(period => Scaled(period, utility.Name, value / usual))],
        });
    }

    private static Variation OfPower(Case plant, double[] values)
    {
        if (plant is not { HeatPumps.Count: > 0, Electricity.Price: { } usual })
            throw Fault("Only heat pumps draw electricity, and the case has none. Add \"heatPumps\" to it.");
        if (usual.Amount == 0 && plant.Periods.Any(period => period.Electricity?.Price is not null))
            throw Fault("The periods' prices of power would be scaled with its own, which is 0. Give it its usual "
                + "price.");
        return new(Power, $"{plant.Economics.Currency} per {usual.Per}".Trim(), values, value => plant with
        {
            Electricity = plant.Electricity with { Price = usual with { Amount = value } },
            Periods = [.. plant.Periods.Select(period => period.Electricity is { Price: { } price } own
                ? period with { Electricity = own with { Price = value / usual.Amount * price } }
                : period)],
        });
    }

    private static Period Scaled(Period period, string utility, double factor) =>
        period.Utilities.GetValueOrDefault(utility) is not { Price: { } price } own ? period : period with
        {
            Utilities = new Dictionary<string, UtilityOverride>(period.Utilities)
            {
                [utility] = own with { Price = factor * price },
            },
        };

    private static double Value(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value + 0.0
            : throw Fault($"{Words.Quote(text)} is not a number. Put commas between the values, as in 5,7.5,10.");

    private static InputException Fault(string message) => new(Source, message);
}
