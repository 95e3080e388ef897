using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Sizing;

/// <summary>
/// Runs some periods, one by one, with given areas. A period that cannot make do with them enlarges what is cheapest to
/// enlarge, so the largest areas of any such tasks serve the periods of them all. Periods that share a tank or an
/// allowance of CO2 are run together.
/// </summary>
/// <param name="Needs">See <see cref="Sizer.Needs"/>.</param>
internal sealed record RunPeriodsTask(Match[] Structure, Mixing Mixing, double[] Needs, TieTerms Ties, int[] Periods)
    : SolverTask<PeriodsRun>
{
    /// <summary>Relative to a period's own operating cost.</summary>
    private const double Accuracy = 1e-4;

    protected override PeriodsRun Solve(SolverContext context, CancellationToken cancellation)
    {
        var piping = new Piping(DesignSpace.Of(context), Structure);
        var (space, units) = (piping.Space, Enumerable.Range(0, piping.Count).ToArray());
        var (sizer, needs, ties) = (new Sizer(space), Needs.ToArray(), Ties with { Capacities = [.. Ties.Capacities] });
        var (areas, peaks) = (new double[units.Length], new int[units.Length]);
        var (duties, fractions) = (new List<double[]>(), new List<double[]>());
        var isTied = Ties.Co2Allowance is not null || Array.Exists(space.InUse, offer => offer.Stores);
        foreach (var own in Periods.Chunk(isTied ? Periods.Length : 1))
        {
            if (!Sizer.WaysToMix(piping).OrderBy(way => way != Mixing)
                .Any(way => sizer.RunWith(needs, ties, piping, own, way, Accuracy, cancellation)))
            {
                return new(areas, peaks, [], []) { FailedPeriod = sizer.FailedPeriod };
            }
            foreach (var (e, need) in sizer.Needs().Index())
            {
                needs[e] = Math.Max(needs[e], need);
                if (sizer.Area(e) is var area && (area > areas[e] || duties.Count == 0))
                    (areas[e], peaks[e]) = (area, own[sizer.PeakOf(e)]);
            }
            foreach (var (o, capacity) in space.InUse.Length > 0 ? sizer.Ties().Capacities.Index() : [])
                ties.Capacities[o] = Math.Max(ties.Capacities[o], capacity);
            duties.AddRange(own.Select((_, p) => Array.ConvertAll(units, e => sizer.Duty(p, e))));
            fractions.AddRange(space.IsFree ? own.Select((_, p) => sizer.Fractions(p)) : []);
        }

        Work.Add(Step.VerifiedExchanger, Periods.Length * piping.Count);
        var design = Structures.ToDesign(piping, Periods, e => areas[e], (p, e) => duties[p][e], p => fractions[p]);
        var part = space.Case with { Periods = [.. Periods.Select(period => space.Case.Periods[period])] };
        return new(areas, peaks, [.. duties], [.. fractions])
        {
            IsVerified = Verifier.PeriodFaults(part, design).Count == 0,
            Co2 = Periods.Select((period, p) => space.Weights[period]
                * piping.Matches.Select((match, e) => duties[p][e] * space.TariffOf(match, period).Co2).Sum()).Sum(),
        };
    }
}

/// <param name="Areas">By exchanger, the largest that any of the periods needs.</param>
/// <param name="Peaks">By exchanger, which period that is.</param>
/// <param name="Fractions">Empty in a stage-wise case.</param>
internal sealed record PeriodsRun(double[] Areas, int[] Peaks, double[][] Duties, double[][] Fractions) : SolverAnswer
{
    /// <summary>One in which no way was found to run the structure, with any areas.</summary>
    public int? FailedPeriod { get; init; }

    /// <summary>Whether the verifier has passed these areas and duties.</summary>
    public bool IsVerified { get; init; }

    /// <summary>The tonnes that these periods add to a year's.</summary>
    public double Co2 { get; init; }
}
