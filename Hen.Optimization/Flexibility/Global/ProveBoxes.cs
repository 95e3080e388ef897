using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Rating;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Flexibility.Global;

/// <summary>A part of the ranges around a period.</summary>
/// <param name="Part">Null for the whole of the ranges.</param>
internal sealed record RangeBox(int Period, Box? Part = null);

/// <param name="Open">Boxes that are left to prove.</param>
/// <param name="Failing">A point that misses the margin, if one turned up.</param>
/// <param name="Stuck">Whether a box could be neither proven nor split.</param>
internal sealed record BoxesProven(RangeBox[] Open, RatedPoint? Failing, bool Stuck) : SolverAnswer;

/// <summary>Proves boxes operable by finding a control rule for each, and splits those that have none.</summary>
/// <param name="Size">Of the ranges that the boxes are part of.</param>
/// <param name="Violation">By how much limits may be missed; 0 to prove that the network can be run.</param>
/// <param name="Budget">How many boxes to try before answering.</param>
internal sealed record ProveBoxes(
    Network Network, AreaMode Areas, double Size, double Violation, RangeBox[] Boxes, int Budget)
    : SolverTask<BoxesProven>
{
    protected override BoxesProven Solve(SolverContext context, CancellationToken cancellation)
    {
        var (network, open) = (new RatedNetwork(context.Case, Network, Areas), new Stack<RangeBox>(Boxes));
        PeriodStudy? study = null;
        for (var tried = 0; tried < Budget && open.TryPop(out var box); tried++)
        {
            if (study?.Period != box.Period)
                study = new PeriodStudy(network, box.Period, cancellation);
            var part = box.Part ?? study.BoxOf(Size, dutiesHold: Violation == 0 && study.IsConvex);
            var attempt = new BoxAttempt(study, part, study.LeastMargin - Violation, cancellation);
            if (attempt.Prove())
                continue;
            if (attempt.Failing is { } failing)
                return new([.. open, box], failing, Stuck: false);
            if (attempt.Halves() is not { Length: > 0 } halves)
                return new([.. open, box], null, Stuck: true);
            foreach (var half in halves)
                open.Push(box with { Part = half });
        }
        return new([.. open], null, Stuck: false);
    }
}
