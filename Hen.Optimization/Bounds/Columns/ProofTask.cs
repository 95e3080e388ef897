using Hen.Optimization.Topology;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>Solves pricing problems globally: in each of some periods, those of every so many candidates.</summary>
/// <param name="Part">From 0 to below <paramref name="Parts"/>. A period's bound needs every part.</param>
internal sealed record ProofTask(ProofPeriod[] Periods, CountRow[] Branchings, int Part, int Parts)
    : SolverTask<ProofAnswer>
{
    /// <summary>Duals that are worth this many times the usual may show that there is no network.</summary>
    private const double Runaway = 100;

    protected override ProofAnswer Solve(SolverContext context, CancellationToken cancellation)
    {
        var proof = new PricingProof();
        return new([.. Periods.Select(Prove)]);

        PeriodProof Prove(ProofPeriod period)
        {
            var problem = new Relaxation(context, period.Period, period.Shares, Branchings);
            var value = problem.Value(problem.Admissible(period.Duals));
            if (value > Runaway * problem.Scale)
            {
                var free = new Relaxation(context, period.Period, period.Shares, Branchings, isCostFree: true);
                var ray = ProvePart(free, period.Duals, value / 10, 0, 1);
                if (ray.Bound(problem.Plant, period.Period) > 0)
                    return ray with { Value = double.PositiveInfinity, Columns = [] };
            }
            return ProvePart(problem, period.Duals, problem.Resolvable(period.Tolerance), Part, Parts);
        }

        PeriodProof ProvePart(Relaxation problem, Duals proposed, double loss, int part, int parts)
        {
            var duals = problem.Admissible(proposed);
            var allowance = problem.Allowances(loss);
            var (excesses, found) = (new double[problem.Pricings.Length], new List<Column>());
            problem.Price(duals);
            ProofStep.Referee?.Invoke(new PricesSet(problem, duals));
            foreach (var pricing in problem.Undominated().Where((_, i) => i % parts == part))
            {
                var proven = proof.Solve(pricing, allowance(pricing.Candidate), cancellation);
                excesses[pricing.Number] = proven.Excess;
                if (proven.Best is { } column)
                    found.Add(column);
            }
            return new(problem.Value(duals), problem.Shifts(excesses, loss), [.. found], loss);
        }
    }
}

/// <param name="Tolerance">Money: what the proof may take off the bound for what it does not rule out.</param>
internal sealed record ProofPeriod(int Period, double[] Shares, Duals Duals, double Tolerance);

/// <param name="Value">What the duals would prove if no exchanger had an excess.</param>
/// <param name="Shifts">By stream: lowered by this, its prices pay no excess to the candidates of this part.</param>
/// <param name="Columns">Those that were found to have an excess.</param>
/// <param name="Tolerance">Money: what the shifts would take off if there were none.</param>
internal sealed record PeriodProof(double Value, double[] Shifts, Column[] Columns, double Tolerance)
{
    /// <summary>Joins two parts of one proof.</summary>
    public PeriodProof And(PeriodProof other) =>
        this with { Shifts = [.. Shifts.Zip(other.Shifts, Math.Max)], Columns = [.. Columns, .. other.Columns] };

    /// <summary>Proven, once every part has been joined.</summary>
    public double Bound(Superstructure plant, int period) => Value
        - ((1 + Model.Checks.Tolerance.Overrun)
            * Enumerable.Range(0, plant.Streams).Sum(s => Shifts[s] * plant[period][s].Duty));
}

internal sealed record ProofAnswer(PeriodProof[] Periods) : SolverAnswer;

internal sealed record PricesSet(Relaxation Problem, Duals Duals) : ProofStep;
