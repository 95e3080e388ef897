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

    public double? BaselineOperatingCost { get; init; }

    /// <summary>What the utilities cost less than the baseline's in a year, before any capital.</summary>
    public double? Saving { get; init; }

    /// <summary>The investment over the saving, without interest. Null unless something is saved.</summary>
    public double? PaybackYears { get; init; }

    /// <summary>Tonnes a year, from the utilities that give a figure.</summary>
    public double? Co2 { get; init; }

    public double? BaselineCo2 { get; init; }

    /// <summary>From all hot utilities, in a year.</summary>
    public double? HeatingMWh { get; init; }

    public double? BaselineHeatingMWh { get; init; }

    /// <summary>Into all cold utilities, in a year.</summary>
    public double? CoolingMWh { get; init; }

    public double? BaselineCoolingMWh { get; init; }

    /// <param name="duties">By utility, the mean kW.</param>
    internal static EconomicsResult Of(Case plant, double capital, IReadOnlyList<double> duties)
    {
        double? Yearly(Func<Utility, double?> perMWh) => plant.Economics.MWhPerKilowatt
            * plant.Utilities.Zip(duties, (utility, duty) => perMWh(utility) * duty).Sum();
        return new()
        {
            Currency = plant.Economics.Currency,
            Investment = plant.Economics.InvestmentOf(capital),
            Co2 = plant.Utilities.All(utility => utility.Co2 is null) ? null : Yearly(utility => utility.Co2),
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
            PaybackYears = saving > 0 ? Investment / saving : null,
            BaselineCo2 = baseline?.Co2,
            BaselineHeatingMWh = baseline?.HeatingMWh,
            BaselineCoolingMWh = baseline?.CoolingMWh,
        };
    }
}
