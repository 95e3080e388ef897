using Hen.Reports;

namespace Hen.Cli.Terminal;

/// <summary>How likely a network is to run, as the terminal shows it.</summary>
internal static class ProbabilitySummary
{
    private const int MostLimitsShown = 8;

    public static void Print(TextWriter output, FlexibilityResult result)
    {
        if (result.Probability is not { } probability)
            return;
        output.WriteLine();
        output.WriteLine(Odds.Of(probability, result.AreasIgnored));
        foreach (var (limit, failed, doubtful) in probability.Limits.Take(MostLimitsShown))
        {
            var doubt = doubtful > 0 ? $" ({(failed > 0 ? $"{Odds.Share(doubtful, probability)} " : "")}doubtful)" : "";
            output.WriteLine($"  In {Odds.Share(failed + doubtful, probability)}{doubt}, {Words.Plain(limit)}.");
        }
        if (probability.Limits.Count - MostLimitsShown is > 0 and var more)
            output.WriteLine($"  ({more} more with --out)");
        foreach (var remark in Odds.Remarks(probability))
            output.WriteLine($"  {remark}");
    }
}
