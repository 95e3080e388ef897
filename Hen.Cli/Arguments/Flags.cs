using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Hen.Optimization.Flexibility;
using Hen.Optimization.Synthesis;
using Hen.Optimization.Tasks;

namespace Hen.Cli.Arguments;

/// <summary>Options that several commands share, and the kinds of option that they are made of.</summary>
internal static class Flags
{
    private const int MostThreads = 1024;

    public static Option<string?> Out(string description) => File("--out", "F", description, "-o");

    /// <summary>Null stands for all cores.</summary>
    public static Option<int?> Threads(int least = 1) =>
        Integer("--threads", "N", "Solver threads. [default: all cores]", least, MostThreads);

    public static Option<double?> TimeLimit() => Number(
        "--time-limit", "S",
        $"Stop after this many seconds. [default: {RunLimits.UsualSeconds}, or none with a work limit]",
        $"seconds above 0 and up to {RunLimits.LongestSeconds}",
        seconds => seconds is > 0 and <= RunLimits.LongestSeconds);

    public static Option<double?> WorkLimit() => Number(
        "--work-limit", "W", "Stop after this much counted work, a unit being about a second of one thread. The result "
            + "is then the same on any number of threads.",
        "a number above 0", work => work > 0);

    public static Option<AreaMode?> Areas() => Choice<AreaMode>(
        "--areas", "Whether flexibility counts the installed areas or the structure alone. [default: installed]");

    public static Option<CostBasis?> OperatingCost() => Choice<CostBasis>(
        "--operating-cost",
        "With uncertainty: cost the utilities over the ranges, or at the periods' own values. [default: expected]");

    public static Option<int?> Samples() => Integer(
        "--samples", "N", "Samples for the probability that a tested network can be run; 0 for none, and up to "
            + $"{FlexibilityOptions.MostSamples}. "
            + $"[default: {FlexibilityOptions.UsualSamples}, or fewer if they are slow]",
        0, FlexibilityOptions.MostSamples);

    public static Option<string?> Report() =>
        File("--report", "F.html", "Write a printable report with every picture.");

    public static Option<string?> File(string name, string helpName, string description, params string[] aliases)
    {
        var option = new Option<string?>(name, aliases) { HelpName = helpName, Description = description };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: var value }] && (value.Length == 0 || value.StartsWith('-')))
                result.AddError($"{name} needs the name of a file, not \"{value}\".");
        });
        return option;
    }

    /// <param name="wanted">The valid values in words, such as "seconds above 0".</param>
    public static Option<double?> Number(
        string name, string helpName, string description, string wanted, Func<double, bool> isValid) =>
        Parsed<double>(name, helpName, description, wanted, text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value) && isValid(value) ? value : null);

    public static Option<int?> Integer(string name, string helpName, string description, int least, int most) =>
        Parsed<int>(name, helpName, description, $"a whole number from {least} to {most}", text =>
            int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most
                ? value
                : null);

    /// <summary>One member of an enum, spelt like <c>active-set-lp</c>.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        var words = Array.ConvertAll(
            Enum.GetNames<T>(),
            member => member.Length == 1 ? member : JsonNamingPolicy.KebabCaseLower.ConvertName(member));
        return Parsed<T>(name, string.Join('|', words), description, string.Join(" or ", words), text =>
            Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
                ? Enum.GetValues<T>()[index]
                : null);
    }

    private static Option<T?> Parsed<T>(
        string name, string helpName, string description, string wanted, Func<string, T?> parse)
        where T : struct => new(name)
        {
            HelpName = helpName,
            Description = description,
            CustomParser = result =>
            {
                var value = parse(result.Tokens[0].Value);
                if (value is null)
                    result.AddError($"{name} takes {wanted}, not \"{result.Tokens[0].Value}\".");
                return value;
            },
        };
}
