namespace Hen.Reports;

/// <summary>The probability that a network can be run, in words that the terminal and the reports share.</summary>
public static class Odds
{
    /// <summary>The estimate and its interval in one sentence.</summary>
    public static string Of(RunProbability probability, bool areasIgnored)
    {
        var start = areasIgnored ? "With areas ignored, the probability" : "The probability";
        return probability.Proven
            ? $"{start} that the network can be run is 100 %, proven."
            : probability.Samples == 0
            ? $"{start} that the network can be run is at least {Lowest(probability)}, proven."
            : $"{start} that the network can be run is estimated at {Estimate(probability)} "
                + $"(95 % interval {Interval(probability)}, {Figures.Count(probability.Samples, "sample")}).";
    }

    /// <summary>What the reader must know beside the figures.</summary>
    public static List<string> Remarks(RunProbability probability) => probability.Doubtful == 0
        ? [.. probability.Messages]
        :
        [
            $"{probability.Doubtful:N0} of the samples {(probability.Doubtful == 1 ? "is" : "are")} doubtful: no way "
                + "was found to run the network there, nor proof that there is none. Only the interval's upper end "
                + "counts that as running.",
            .. probability.Messages,
        ];

    /// <summary>Some of the samples, as their part of all.</summary>
    public static string Share(int count, RunProbability probability) => count == 0
        ? Figures.Absent
        : Percent((double)count / probability.Samples, probability, MidpointRounding.AwayFromZero);

    private static string Estimate(RunProbability probability) =>
        Percent(probability.Estimate, probability, MidpointRounding.AwayFromZero);

    /// <summary>Rounded outwards.</summary>
    private static string Interval(RunProbability probability) =>
        $"{Lowest(probability)} to {Percent(probability.High, probability, MidpointRounding.ToPositiveInfinity)}";

    private static string Lowest(RunProbability probability) =>
        Percent(probability.Low, probability, MidpointRounding.ToZero);

    /// <summary>With the decimals that tell one sample from none.</summary>
    private static string Percent(double fraction, RunProbability probability, MidpointRounding rounding)
    {
        var decimals = Math.Max(1, (int)Math.Ceiling(Math.Log10(Math.Max(1, probability.Samples))) - 2);
        return fraction is 0 or 1
            ? $"{100 * fraction} %"
            : $"{Math.Round(100 * (decimal)fraction, decimals, rounding).ToString($"F{decimals}", null)} %";
    }
}
