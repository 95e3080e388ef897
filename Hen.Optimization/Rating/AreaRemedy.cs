namespace Hen.Optimization.Rating;

/// <summary>Says how much more area, in which exchangers, would let a network run its failing periods.</summary>
internal sealed class AreaRemedy(Rater rater, List<Period> failing)
{
    private const int MostChoices = 4;

    /// <summary>So many periods join those that a remedy is worked out for, each time that it misses some.</summary>
    private const int PeriodsARound = 12;

    /// <summary>No exchanger is told to grow to more than this many times its area.</summary>
    private const double LargestGrowth = 100;

    /// <summary>Relative, of the area that is added.</summary>
    private const double Accuracy = 2e-4;

    private readonly RatedNetwork network = rater.Network;

    /// <summary>
    /// A sentence; null if more area is not found to be enough. Few periods decide it, so it is worked out for some,
    /// tried in all, and worked out again with those that it misses by most.
    /// </summary>
    public static string? For(Rater rater, List<Period> failing)
    {
        var step = (failing.Count + PeriodsARound - 1) / PeriodsARound;
        List<Period> deciding = [.. failing.Where((_, p) => p % step == 0)], missed = [];
        while (new AreaRemedy(rater, deciding).Describe() is var (words, choices))
        {
            missed = Missed(choices, missed) is [_, ..] still ? still : Missed(choices, failing);
            if (missed.Count == 0)
                return words;
            deciding.InsertRange(0, missed.Take(PeriodsARound));
        }
        return null;

        List<Period> Missed(List<double[]> choices, List<Period> periods)
        {
            var trials = choices.ConvertAll(rater.With);
            return
            [
                .. from period in periods.ExceptBy(deciding.Select(known => known.Name), period => period.Name)
                   let miss = trials.Max(trial => trial.MissIn(period))
                   where miss > 0
                   orderby miss descending
                   select period,
            ];
        }
    }

    /// <summary>With the usable areas of each choice that it names.</summary>
    private (string Words, List<double[]> Choices)? Describe()
    {
        int[] limited =
            [.. Enumerable.Range(0, network.Areas.Length).Where(e => network.Areas[e] is > 0 and < double.MaxValue)];
        if (limited.Length == 0 || !Runs(Grown(network.Areas, limited, LargestGrowth)))
            return null;
        var choices = limited.Where(e => Runs(Grown(network.Areas, [e], LargestGrowth)))
            .Select(e => (Exchanger: e, Areas: Least(network.Areas, [e])))
            .OrderBy(one => one.Areas[one.Exchanger] - network.Areas[one.Exchanger]).Take(MostChoices).ToList();
        if (choices.Count > 0)
        {
            var each = choices.Select(one => Addition(one.Exchanger, one.Areas[one.Exchanger]));
            return ($"It would run every period with {string.Join(", or with ", each)}.",
                choices.ConvertAll(one => one.Areas));
        }

        var needed = limited;
        foreach (var e in limited)
        {
            int[] others = [.. needed.Except([e])];
            needed = Runs(Grown(network.Areas, others, LargestGrowth)) ? others : needed;
        }
        var areas = Least(network.Areas, needed);
        foreach (var e in needed)
            areas = Least([.. areas[..e], network.Areas[e], .. areas[(e + 1)..]], [e], areas[e] / network.Areas[e]);
        return ("No one exchanger can make up for it. It would run every period with "
            + $"{Words.List(needed.Select(e => Addition(e, areas[e])))}.", [areas]);
    }

    private static double[] Grown(double[] areas, int[] exchangers, double factor) =>
        [.. areas.Select((area, e) => exchangers.Contains(e) ? factor * area : area)];

    /// <summary>The period that fails goes to the front, since it is likely to be the one that decides.</summary>
    private bool Runs(double[] areas)
    {
        var trial = rater.With(areas);
        var hardest = failing.FindIndex(period => !trial.Runs(period));
        if (hardest > 0)
            (failing[0], failing[hardest]) = (failing[hardest], failing[0]);
        return hardest < 0;
    }

    /// <summary>Grows some areas by the least common factor that will do, which is at most a given one.</summary>
    private double[] Least(double[] areas, int[] exchangers, double most = LargestGrowth)
    {
        // Bisects for the hardest period alone, and only then asks the others.
        for (var tooLittle = Tolerance.Relative; ;)
        {
            var enough = most - 1;
            while (enough > tooLittle * (1 + Accuracy))
            {
                var growth = Math.Sqrt(tooLittle * enough);
                var runs = rater.With(Grown(areas, exchangers, 1 + growth)).Runs(failing[0]);
                (tooLittle, enough) = runs ? (tooLittle, growth) : (growth, enough);
            }
            if (Grown(areas, exchangers, 1 + enough) is var grown && (enough >= most - 1 || Runs(grown)))
                return grown;
            tooLittle = enough;
        }
    }

    /// <summary>Rounded up to three digits, so that what is printed will do.</summary>
    private string Addition(int e, double usable)
    {
        var (exchanger, hardware) = (network.Network.Exchangers[e], network.Hardware[e]);
        var today = exchanger.Area ?? hardware.MostArea;
        var added = hardware.AreaFor(usable) - today;
        var digit = Math.Pow(10, Math.Floor(Math.Log10(added)) - 2);
        added = Math.Ceiling(added / digit) * digit;
        return $"{Words.Number(added)} m² more in {exchanger.Name} ({LimitWords.Rounded(100 * added / today, 2)} %"
            + (hardware.Today is { Locked: true } ? ", but it is locked)"
                : today + added > (hardware.Shells ?? Limits.Shells) * hardware.LargestShell ? ", in more shells)"
                : today + added > hardware.MostArea ? ", which is past \"maxAddedArea\")" : ")");
    }
}
