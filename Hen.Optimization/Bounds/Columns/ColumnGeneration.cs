using Hen.Optimization.Linear;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>Where column generation stands in one period. Nothing in it is proven.</summary>
/// <param name="Duals">Admissible, and feasible as far as the local search can tell.</param>
internal sealed record PeriodState(Duals Duals)
{
    /// <summary>Those worth keeping.</summary>
    public Column[] Columns { get; init; } = [];

    /// <summary>Of the last master problem.</summary>
    public UsedColumn[] Solution { get; init; } = [];

    /// <summary>Of the trust region: see <see cref="Master"/>.</summary>
    public double Radius { get; init; } = 0.5;

    /// <summary>What the duals would prove if the local search had missed nothing.</summary>
    public double Estimate { get; init; }

    /// <summary>The value of the last master problem.</summary>
    public double Ceiling { get; init; }
}

/// <summary>Column generation for one period, stabilised by a trust region around the best duals so far.</summary>
internal sealed class ColumnGeneration(Relaxation problem, DenseLp lp, Random random, CancellationToken cancellation)
{
    private const double LeastRadius = 2e-3, MostRadius = 1e3;

    /// <summary>Duals are settled when no step of this length promises a gain.</summary>
    private const double FairRadius = 0.05;

    /// <summary>For each price: the columns that go into a master problem, and those that are kept.</summary>
    private const int ColumnsInMaster = 3, ColumnsKept = 3;

    /// <summary>Searches for columns within one trust region.</summary>
    private const int MostPasses = 4;

    private readonly double[] excesses = new double[problem.Pricings.Length];
    private List<Column> pool = [];

    /// <param name="tolerance">Money. It ends when the duals are within this of the master's value.</param>
    /// <param name="steps">The most master problems to set up.</param>
    public PeriodState Improve(PeriodState start, double tolerance, int steps)
    {
        if (problem.Streams.Length == 0)
            return start with { Duals = problem.Admissible(start.Duals) };
        pool = [.. start.Columns.Where(column => problem.Pricings[column.Candidate] is not null)];
        var (centre, radius) = (problem.Admissible(start.Duals), start.Radius);
        var (size, state) = (centre.Knots.Sum(knots => knots.Length) + centre.Counts.Length, start);
        var trial = centre;
        centre = Search(centre, tolerance, null);
        for (var step = 0; step < steps; step++)
        {
            pool = Cheapest(trial, state.Solution, ColumnsInMaster * size);
            centre = Repaired(centre);
            var (master, before) = (new Master(problem, lp, centre, radius), problem.Value(centre));
            pool.ForEach(master.Add);
            var (best, ceiling, solution) = (before, before, state.Solution);
            for (var pass = 0; pass < MostPasses && master.Solve(cancellation) is { } duals; pass++)
            {
                (ceiling, solution, trial) = (master.Value, master.Solution(), duals);
                var found = Search(duals, tolerance, master, solution);
                if (problem.Value(found) is var value && value > best)
                    (centre, best) = (found, value);
                if (ceiling - best <= Math.Max(tolerance / 2, 0.25 * (ceiling - before)))
                    break;
            }
            var isSettled = ceiling - best <= tolerance && (ceiling - before) * FairRadius <= 2 * tolerance * radius;
            var kept = (best - before + (tolerance / 2)) / (ceiling - before);
            radius = Math.Clamp(radius * (kept > 0.6 ? 2 : kept > 0.2 ? 1 : 0.5), LeastRadius, MostRadius);
            state = new(centre) { Solution = solution, Radius = radius, Estimate = best, Ceiling = ceiling };
            if (isSettled)
                break;
        }
        return state with { Columns = [.. Cheapest(centre, state.Solution, ColumnsKept * size)] };
    }

    /// <summary>The columns in use, and of the others those with the most excess.</summary>
    private List<Column> Cheapest(Duals duals, UsedColumn[] solution, int count)
    {
        problem.Price(duals);
        var allowance = problem.Allowances(1);
        var used = solution.Select(entry => entry.Column)
            .Where(column => column.Duty > 0 && problem.Pricings[column.Candidate] is not null);
        var ranked = pool.OrderByDescending(column =>
            problem.Pricings[column.Candidate]!.Excess(column) / allowance(problem.Candidates.All[column.Candidate]));
        return [.. used.Union(ranked.Take(count))];
    }

    /// <summary>The duals, lowered until no known column has an excess.</summary>
    private Duals Repaired(Duals duals)
    {
        Scan(duals);
        return Lowered(duals);
    }

    /// <summary>By candidate, its best known column.</summary>
    private Column[] Scan(Duals duals)
    {
        problem.Price(duals);
        Array.Fill(excesses, double.NegativeInfinity);
        var best = new Column[excesses.Length];
        foreach (var column in pool)
        {
            if (problem.Pricings[column.Candidate]!.Excess(column) is var excess && excess > excesses[column.Candidate])
                (excesses[column.Candidate], best[column.Candidate]) = (excess, column);
        }
        return best;
    }

    /// <summary>Looks for columns with an excess, and returns the duals lowered until those have none.</summary>
    private Duals Search(Duals duals, double tolerance, Master? master, UsedColumn[]? solution = null)
    {
        var (known, allowance) = (Scan(duals), problem.Allowances(tolerance / 10));
        var inUse = (solution ?? []).Select(used => used.Column).Where(column => column.Duty > 0)
            .ToLookup(column => column.Candidate);
        var found = new List<Column>();
        foreach (var pricing in problem.Undominated())
        {
            cancellation.ThrowIfCancellationRequested();
            var c = pricing.Number;
            found.Clear();
            if (pricing.MeanPrice(pricing.High) * pricing.MostDuty <= pricing.Charge)
                continue;
            foreach (var column in inUse[c])
                ClimbFrom(column);
            if (known[c].Duty > 0 && !inUse[c].Contains(known[c]))
                ClimbFrom(known[c]);
            if (double.IsFinite(ColumnSearch.Sample(pricing, random, 16, out var sampled)))
                ClimbFrom(sampled);
            if (double.IsFinite(ColumnSearch.SampleAtKnots(pricing, random, 12, out sampled)))
                ClimbFrom(sampled);

            void ClimbFrom(Column column)
            {
                var excess = ColumnSearch.Climb(pricing, ref column);
                excesses[c] = Math.Max(excesses[c], excess);
                if (excess <= allowance(pricing.Candidate) || found.Exists(other => AreAlike(other, column)))
                    return;
                found.Add(column);
                pool.Add(column);
                master?.Add(column);
            }
        }
        return Lowered(duals);
    }

    private Duals Lowered(Duals duals)
    {
        var shifts = problem.Shifts(excesses, 0);
        return duals with { Prices = [.. duals.Prices.Select((own, s) => Array.ConvertAll(own, p => p - shifts[s]))] };
    }

    private static bool AreAlike(Column a, Column b) => (a.Ends - b.Ends).Dot(a.Ends - b.Ends) < 1e-4 * a.Duty * a.Duty;
}
