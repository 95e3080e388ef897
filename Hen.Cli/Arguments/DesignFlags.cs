using System.CommandLine;
using Hen.Optimization.Synthesis;

namespace Hen.Cli.Arguments;

/// <summary>The options of a design run, for <c>solve</c>, <c>sweep</c> and <c>submit</c>.</summary>
internal sealed class DesignFlags
{
    private static readonly DesignOptions Defaults = new();

    private readonly Option<double?> timeLimit = Flags.TimeLimit(), workLimit = Flags.WorkLimit();

    private readonly Option<double?> gap = Flags.Number(
        "--gap", "G", $"Stop once (cost − bound) / cost is proven to be at most this. [default: {Defaults.Gap}]",
        "a fraction from 0 to 1, such as 0.01 for 1 %", fraction => fraction is >= 0 and <= 1);

    private readonly Option<DualMethod?> dual = Flags.Choice<DualMethod>(
        "--dual", $"How the multipliers are updated. [default: {Defaults.Dual.ToString().ToLowerInvariant()}]");

    private readonly Option<AreaMode?> areas = Flags.Areas();

    private readonly Option<bool> averageCriticalPoints = new("--average-critical-points")
    {
        Description = "Count the critical points of the flexibility test in the operating cost.",
    };

    private readonly Option<CostBasis?> operatingCost = Flags.OperatingCost();

    private readonly Option<int?> seed = Flags.Integer(
        "--seed", "N", $"Seeds the search for networks. [default: {Defaults.Seed}]", 0, int.MaxValue);

    private readonly Option<int?> units = Limit("units", "exchangers, heaters and coolers");
    private readonly Option<int?> splits = Limit("splits", "branches beyond the first of each split");
    private readonly Option<int?> changes = Limit("changes", "new and moved exchangers");

    private readonly Option<double?> investment = Flags.Number(
        "--max-investment", "M", "The budget: at most so much installed cost.",
        "an amount of 0 or more, such as 2000000", amount => amount >= 0);

    private readonly Option<double?> co2 = Flags.Number(
        "--max-co2", "T", "At most so many tonnes of CO2 a year.", "tonnes a year, 0 or more", tonnes => tonnes >= 0);

    public DesignFlags(Command command)
    {
        Option[] options =
        [
            timeLimit, workLimit, gap, dual, areas, averageCriticalPoints, operatingCost, seed, units, splits, changes,
            investment, co2,
        ];
        Array.ForEach(options, command.Add);
    }

    /// <summary>The case with the limits of the command line in place of its own.</summary>
    public Case WithLimits(ParseResult parse, Case plant)
    {
        var limits = plant.Limits with
        {
            Units = parse.GetValue(units) ?? plant.Limits.Units,
            Splits = parse.GetValue(splits) ?? plant.Limits.Splits,
            Changes = parse.GetValue(changes) ?? plant.Limits.Changes,
        };
        return (plant with { Limits = limits }).WithBudget(parse.GetValue(investment), investment.Name)
            .WithCo2Cap(parse.GetValue(co2), co2.Name);
    }

    public DesignOptions Read(ParseResult parse) => new()
    {
        TimeLimitSeconds = parse.GetValue(timeLimit),
        WorkLimit = parse.GetValue(workLimit),
        Gap = parse.GetValue(gap) ?? Defaults.Gap,
        Dual = parse.GetValue(dual) ?? Defaults.Dual,
        Areas = parse.GetValue(areas) ?? Defaults.Areas,
        AverageCriticalPoints = parse.GetValue(averageCriticalPoints),
        OperatingCost = parse.GetValue(operatingCost) is CostBasis.Expected && parse.GetValue(averageCriticalPoints)
            ? throw new InputException(operatingCost.Name, $"{averageCriticalPoints.Name} costs the utilities at the "
                + "critical points, not at their expectation. Leave one of the two out.")
            : parse.GetValue(operatingCost) ?? Defaults.OperatingCost,
        Seed = parse.GetValue(seed) ?? Defaults.Seed,
    };

    private static Option<int?> Limit(string name, string what) =>
        Flags.Integer($"--max-{name}", "N", $"At most so many {what}.", 0, Limits.Exchangers);
}
