using System.Text.Json.Serialization;

namespace Hen.Model.Results;

/// <summary>
/// What a design means beyond its annual cost. A figure is null where the case lacks the data for it. The baseline is
/// today's network run at least cost or, without one, utilities alone; there is none if that misses a target.
/// </summary>
public sealed record EconomicsResult
{
    public string? Currency { get; init; }

    /// <summary>The installed cost of all that is bought.</summary>
    public double? Investment { get; init; }

    /// <summary>In a new design, that of the heaters and coolers which utilities alone would need.</summary>
    public double? BaselineInvestment { get; init; }

    public double? BaselineOperatingCost { get; init; }

    /// <summary>What the utilities cost less than the baseline's in a year, before any capital.</summary>
    public double? Saving { get; init; }

    /// <summary>
    /// The investment beyond the baseline's, over the saving and without interest. Null if none is saved.
    /// </summary>
    public double? PaybackYears { get; init; }

    /// <summary>Tonnes a year, from the utilities and the power that give a figure.</summary>
    public double? Co2 { get; init; }

    public double? BaselineCo2 { get; init; }

    /// <summary>From all hot utilities, in a year.</summary>
    public double? HeatingMWh { get; init; }

    public double? BaselineHeatingMWh { get; init; }

    /// <summary>Into all cold utilities, in a year.</summary>
    public double? CoolingMWh { get; init; }

    public double? BaselineCoolingMWh { get; init; }

    /// <summary>Drawn by heat pumps, in a year; null in a case without any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? ElectricityMWh { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? BaselineElectricityMWh { get; init; }

    /// <param name="uses">Each period with its weight, by utility its kW, and the kW of electricity.</param>
    internal static EconomicsResult Of(
        Case plant, double capital, IReadOnlyList<(Period Period, double Weight, double[] Duties, double Power)> uses)
    {
        double? Yearly(Func<Utility, double?> perMWh) => plant.Economics.MWhPerKilowatt * uses.Sum(use =>
            use.Weight * plant.UtilitiesIn(use.Period).Zip(use.Duties, (utility, duty) =>
                perMWh(utility) * duty).Sum());
        var hasCo2 = uses.Any(use => plant.CountsCo2In(use.Period));
        var ofPower = uses.Sum(use => use.Power == 0 ? 0 : use.Weight * use.Power * plant.PowerIn(use.Period).Co2);
        return new()
        {
            Currency = plant.Economics.Currency,
            Investment = plant.Economics.InvestmentOf(capital),
            Co2 = hasCo2 ? Yearly(utility => utility.Co2 / utility.Efficiency) + ofPower : null,
            ElectricityMWh = plant.HeatPumps.Count == 0
                ? null
                : plant.Economics.MWhPerKilowatt * uses.Sum(use => use.Weight * use.Power),
            HeatingMWh = Yearly(utility => utility.Kind == Side.Hot ? 1 : 0),
            CoolingMWh = Yearly(utility => utility.Kind == Side.Cold ? 1 : 0),
        };
    }

    /// <param name="cost">What the baseline's utilities cost in a year.</param>
    /// <param name="own">What this design's do.</param>
    /// <param name="baseline">The baseline's own figures.</param>
    internal EconomicsResult Against(double? cost, double own, EconomicsResult? baseline = null)
    {
        // Two solutions of the same operation differ by the solvers' tolerance, which is no saving.
        var saving = Math.Abs(cost - own ?? double.NaN) <= Tolerance.Bound * Math.Abs(own) ? 0 : cost - own;
        return this with
        {
            BaselineOperatingCost = cost,
            Saving = saving,
            PaybackYears = saving > 0 && Investment - (BaselineInvestment ?? 0) is { } extra
                ? Math.Max(0, extra) / saving
                : null,
            BaselineCo2 = baseline?.Co2,
            BaselineHeatingMWh = baseline?.HeatingMWh,
            BaselineCoolingMWh = baseline?.CoolingMWh,
            BaselineElectricityMWh = baseline?.ElectricityMWh,
        };
    }
}
