using System.Text.RegularExpressions;
using Hen.Tables.Columns;
using Hen.Tables.Rows;

namespace Hen.Tables.Equipment;

/// <summary>Reads the price and CO2 of electricity: as settings, among the utilities or in a time series.</summary>
internal sealed partial class PowerBuilder(Import import, PeriodBuilder periods)
{
    private readonly ImportLog log = import.Log;

    public static bool IsPower(string name) => PowerName().IsMatch(name);

    public Case AddTo(Case plant)
    {
        var flag = import.Options.Settings.ContainsKey(Role.PowerPrice);
        var price = import.Setting(Role.PowerPrice) is { } setting ? PriceOf(setting.Value, setting.Unit) : null;
        var usual = new Electricity(price, import.Setting(Role.PowerCo2)?.Value);
        var byPeriod = new Dictionary<string, Electricity>(StringComparer.OrdinalIgnoreCase);
        var known = plant.Periods.Select(period => period.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var row in periods.Power)
        {
            row.Pass(Role.Kind, Role.Weight);
            var own = new Electricity(
                row.Measure(Role.Price) is ({ } value, var unit) ? PriceOf(value, unit) : null, row[Role.Co2]);
            if (row.Period is null)
            {
                own = flag ? own with { Price = null } : own;
                if (usual.With(own) != own.With(usual))
                    log.Fault(row.Row.First, "The power has another price or CO2 already. Keep one.");
                usual = usual.With(own);
            }
            else if (known.Contains(row.Period))
            {
                byPeriod[row.Period] = own.With(byPeriod.GetValueOrDefault(row.Period));
            }
            else
            {
                log.Fault(row.Row.First, $"This row is for period {Words.Quote(row.Period)}, which the streams do not "
                    + $"have. {Words.Suggest(row.Period, known)}");
                break;
            }
        }
        return plant with
        {
            Electricity = MeanOf(byPeriod.Values, usual, plant.Periods.Count).With(usual),
            Periods = [.. plant.Periods.Select(period => byPeriod.GetValueOrDefault(period.Name) is { } own
                && own != new Electricity() ? period with { Electricity = own } : period)],
        };
    }

    /// <summary>What stands for the usual values where only periods give any.</summary>
    private Electricity MeanOf(IEnumerable<Electricity> byPeriod, Electricity usual, int count)
    {
        var prices = byPeriod.Select(own => own.Price).OfType<UtilityPrice>().ToList();
        var emissions = byPeriod.Select(own => own.Co2).OfType<double>().ToList();
        if ((usual.Price is null && prices.Count > 0 && prices.Count < count)
            || (usual.Co2 is null && emissions.Count > 0 && emissions.Count < count))
            log.Assume("In periods that give it no price or CO2, the power has the mean of the others.");
        return new(
            prices.GroupBy(price => price.IsPerMWh, (isPerMWh, alike) =>
                new UtilityPrice(CellValues.Tidy(alike.Average(price => price.Amount)), isPerMWh)).FirstOrDefault(),
            emissions.Count > 0 ? CellValues.Tidy(emissions.Average()) : null);
    }

    /// <param name="unit">Null for a flag's, which is per MWh.</param>
    private static UtilityPrice PriceOf(double value, Unit? unit) =>
        new(value, IsPerMWh: unit is null || unit.Dimension == Dimension.PricePerEnergy);

    [GeneratedRegex("^(of )?(grid|strom|(grid |electric(al)? )?power|(grid )?electricity)$", RegexOptions.IgnoreCase)]
    private static partial Regex PowerName();
}
