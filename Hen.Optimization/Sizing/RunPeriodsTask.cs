using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Sizing;

/// <summary>
/// Runs some periods, one by one, with given areas. A period that cannot make do with them enlarges what is cheapest to
/// enlarge, so the largest areas of any such tasks serve the periods of them all.
/// </summary>
/// <param name="Needs">See <see cref="Sizer.Needs"/>.</param>
internal sealed record RunPeriodsTask(Match[] Structure, Mixing Mixing, double[] Needs, int From, int Count)
    : SolverTask<PeriodsRun>
{
    /// <summary>Relative to a period's own operating cost.</summary>
    private const double Accuracy = 1e-4;

    protected override PeriodsRun Solve(SolverContext context, CancellationToken cancellation)
    {
        var piping = new Piping(DesignSpace.Of(context), Structure);
        var (space, units) = (piping.Space, Enumerable.Range(0, piping.Count).ToArray());
        var (sizer, needs) = (new Sizer(space), Needs.ToArray());
        var run = new PeriodsRun(new double[units.Length], new int[units.Length], new double[Count][], []);
        var fractions = new List<double[]>();
        for (var period = From; period < From + Count; period++)
        {
            if (!Sizer.WaysToMix(piping).OrderBy(way => way != Mixing)
                .Any(way => sizer.RunWith(needs, piping, period, way, Accuracy, cancellation)))
            {
                return run with { Duties = [], FailedPeriod = period };
            }
            foreach (var (e, need) in sizer.Needs().Index())
            {
                needs[e] = Math.Max(needs[e], need);
                if (sizer.Area(e) is var area && (area > run.Areas[e] || period == From))
                    (run.Areas[e], run.Peaks[e]) = (area, period);
            }
            run.Duties[period - From] = Array.ConvertAll(units, e => sizer.Duty(0, e));
            if (space.IsFree)
                fractions.Add(sizer.Fractions(0));
        }

        Work.Add(Step.VerifiedExchanger, Count * piping.Count);
        var design = Structures.ToDesign(
            piping, Count, e => run.Areas[e], (p, e) => run.Duties[p][e], p => fractions[p]);
        var own = space.Case with { Periods = [.. space.Case.Periods.Skip(From).Take(Count)] };
        return run with { Fractions = [.. fractions], IsVerified = Verifier.Faults(own, design).Count == 0 };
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
}
