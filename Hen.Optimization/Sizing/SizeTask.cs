using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Sizing;

/// <summary>Sizes structures for all periods of the case.</summary>
/// <param name="Cutoff">A network is returned only if it costs less.</param>
/// <param name="WithShares">Whether each period's shares of the area costs are wanted.</param>
internal sealed record SizeTask(Match[][] Structures, double Cutoff, bool WithShares = false) : SolverTask<SizeAnswer>
{
    /// <summary>A lower budget than the case's.</summary>
    public double? Investment { get; init; }

    protected override SizeAnswer Solve(SolverContext context, CancellationToken cancellation)
    {
        var space = DesignSpace.Of(context);
        var sizer = new Sizer(space) { IsThorough = true, Budget = Investment ?? space.Case.Limits.Investment };
        var all = PeriodSample.All(space);
        var (sizings, cutoff, best) = (new List<SizedStructure>(), Cutoff, default(Design));
        foreach (var structure in Structures)
        {
            var piping = new Piping(space, structure);
            var ways = Sizer.WaysToMix(piping).Select(mixing => Size(piping, mixing));
            sizings.Add(ways.MinBy(way => way.Cost ?? double.MaxValue)!);
        }
        return new SizeAnswer([.. sizings], best, best is null ? null : cutoff);

        SizedStructure Size(Piping piping, Mixing mixing)
        {
            var structure = piping.Matches;
            var outcome = sizer.Size(piping, all, mixing, Precision.SearchCost, double.PositiveInfinity, cancellation);
            if (outcome == SizingOutcome.CannotRun)
                return new SizedStructure(null, sizer.FailedPeriod, null);
            var shares = WithShares ? Shares(space, structure, sizer) : null;
            var sized = new SizedStructure(sizer.Cost, sizer.HardestOf(all), shares);
            if (sizer.Cost - (Precision.SearchCost * sizer.Magnitude) >= cutoff)
                return sized;

            var needless = Rules.Needless(piping, sizer.IsIdle);
            var chosen = space.ChoosesHardware ? sizer.Settled() : structure;
            Match[] busy = [.. chosen.Where((match, e) => !needless[e])];
            var accuracy = Precision.ReportedCost(space.Periods);
            var (earlier, before) = (best, cutoff);
            Keep();
            if (accuracy < Precision.SearchCost)
                Polish(space.ChoosesHardware ? new(space, chosen) : piping);
            if (busy.Length < structure.Length)
            {
                // Without a fixed charge an idle exchanger costs nothing, but is still better left out.
                var (fuller, least) = (best, cutoff);
                cutoff = best == earlier ? cutoff : Math.Min(before, cutoff + (Precision.SearchCost * sizer.Magnitude));
                Polish(new Piping(space, busy));
                cutoff = best == fuller ? least : cutoff;
            }
            return sized;

            void Polish(Piping variant)
            {
                if (sizer.Size(variant, all, mixing, accuracy, cutoff, cancellation) == SizingOutcome.Sized)
                    Keep();
            }
        }

        void Keep()
        {
            var piping = sizer.Piping;
            if (!(sizer.Cost + (Precision.FinalCost * sizer.Magnitude) < cutoff))
                return;
            Work.Add(Step.VerifiedExchanger, space.Periods * piping.Count);
            var design = Flowsheet.Structures.ToDesign(piping, all.Periods, sizer.Area, sizer.Duty, sizer.Fractions);
            if (Costs.Of(space.Case, design).Total is var cost && cost < cutoff
                && Verifier.Faults(space.Case, design).Count == 0)
            {
                (best, cutoff) = (design, cost);
            }
        }
    }

    private static double[][] Shares(DesignSpace space, Match[] structure, Sizer sizer) =>
    [
        .. Enumerable.Range(0, space.Periods)
            .Select(p => Enumerable.Range(0, structure.Length).Select(e => sizer.Share(p, e)).ToArray()),
    ];
}

/// <param name="Cost">Null if the structure cannot run in <paramref name="HardestPeriod"/>.</param>
/// <param name="Shares">By period, then by exchanger.</param>
internal sealed record SizedStructure(double? Cost, int HardestPeriod, double[][]? Shares);

/// <param name="Best">The cheapest network below the cutoff, which the verifier has passed in every period.</param>
internal sealed record SizeAnswer(SizedStructure[] Sizings, Design? Best, double? BestCost) : SolverAnswer;
