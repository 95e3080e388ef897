using Hen.Optimization.Bounds.Columns.Proof;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>Solves pricing problems globally: in each of some periods, those of every so many candidates.</summary>
/// <param name="Part">From 0 to below <paramref name="Parts"/>. A period's bound needs every part.</param>
internal sealed record ProofTask(ProofPeriod[] Periods, CountRow[] Branchings, int Part, int Parts)
    : SolverTask<ProofAnswer>
{
    protected override ProofAnswer Solve(SolverContext context, CancellationToken cancellation)
    {
        var search = new BoxSearch();
        return new([.. Periods.Select(Prove)]);

        ProvenPeriod Prove(ProofPeriod period)
        {
            var problem = new ScaledRelaxation(context, period.Period, period.Shares, Branchings);
            var value = problem.Value(problem.Admissible(period.Duals));
            var loss = problem.Resolvable(period.AllowedLoss);
            if (value > Runaway * problem.Scale && search.ProvesEmpty(
                new(context, period.Period, period.Shares, Branchings, isCostFree: true), period.Duals,
                problem.Margins(LossOfRay * value), cancellation))
                return new(new(double.PositiveInfinity, problem.Margins(0)), [], loss);
            search.Found.Clear();
            var proof = search.Prove(problem, period.Duals, problem.Margins(loss), Part, Parts, cancellation);
            return new(proof, [.. search.Found.Values.Select(found => found.Column)], loss);
        }
    }
}

/// <param name="AllowedLoss">Money: what the proof may take off the bound for what it does not rule out.</param>
internal sealed record ProofPeriod(int Period, double[] Shares, Duals Duals, double AllowedLoss);

/// <param name="Columns">Those that were found to have an excess.</param>
/// <param name="AllowedLoss">Money: what the proof would take off if there were none.</param>
internal sealed record ProvenPeriod(PeriodProof Proof, Column[] Columns, double AllowedLoss)
{
    public ProvenPeriod And(ProvenPeriod other) =>
        new(Proof.And(other.Proof), [.. Columns, .. other.Columns], AllowedLoss);
}

internal sealed record ProofAnswer(ProvenPeriod[] Periods) : SolverAnswer;
