using System.CommandLine;
using Hen.Optimization;

namespace Hen.Cli;

/// <summary>The options of a design run, for <c>solve</c> and <c>submit</c>.</summary>
internal sealed class DesignFlags
{
    private static readonly DesignOptions Defaults = new();

    private readonly Option<double?> timeLimit = Flags.TimeLimit(Defaults.TimeLimitSeconds);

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

    private readonly Option<int?> seed = Flags.Integer(
        "--seed", "N", $"Seeds the search for networks. [default: {Defaults.Seed}]", 0, int.MaxValue);

    public DesignFlags(Command command)
    {
        foreach (var option in new Option[] { timeLimit, gap, dual, areas, averageCriticalPoints, seed })
            command.Add(option);
    }

    public DesignOptions Read(ParseResult parse) => new()
    {
        TimeLimitSeconds = parse.GetValue(timeLimit) ?? Defaults.TimeLimitSeconds,
        Gap = parse.GetValue(gap) ?? Defaults.Gap,
        Dual = parse.GetValue(dual) ?? Defaults.Dual,
        Areas = parse.GetValue(areas) ?? Defaults.Areas,
        AverageCriticalPoints = parse.GetValue(averageCriticalPoints),
        Seed = parse.GetValue(seed) ?? Defaults.Seed,
    };
}
