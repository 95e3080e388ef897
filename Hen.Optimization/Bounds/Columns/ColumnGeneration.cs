using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Linear;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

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

/// <summary>
/// Column generation for one period, stabilised by a trust region around the best duals so far. It solves the master
/// problems, and leaves the search for columns to its caller.
/// </summary>
internal sealed class ColumnGeneration
{
    private readonly ScaledRelaxation problem;
    private readonly double[] excesses;
    private readonly ColumnEffort effort;

    /// <summary>Money. It ends when the duals are within this of the master's value.</summary>
    private readonly double loss;

    private List<Column> pool = [];

    public ColumnGeneration(SolverContext context, ColumnPeriod period, CountRow[] branchings, ColumnEffort effort)
    {
        problem = new ScaledRelaxation(context, period.Period, period.Shares, branchings);
        var pinch = period.Start is null ? HeatTargets.Of(context)[period.Period].ShiftedPinch : null;
        State = period.Start ?? new(KnotPlacing.First(problem, pinch));
        State = State with
        {
            Columns = Array.ConvertAll(State.Columns, problem.Reclassed),
            Solution = Array.ConvertAll(State.Solution, used => used with { Column = problem.Reclassed(used.Column) }),
        };
        if (effort == ColumnEffort.Refine)
            State = State with { Duals = KnotPlacing.Refined(problem, State.Duals, State.Solution) };
        (this.effort, loss) = (effort, problem.Resolvable(period.AllowedLoss));
        problem.ChargeHeldBack = HeldBack * loss / Math.Max(1, problem.Streams.Length);
        excesses = new double[problem.Pricings.Length];
    }

    /// <summary>Priced at the duals of the latest query.</summary>
    public ScaledRelaxation Problem => problem;

    /// <summary>The result, once the last query is answered.</summary>
    public PeriodState State { get; private set; }

    /// <summary>Every part of a query must have been heard before the next is taken.</summary>
    public IEnumerable<ColumnQuery> Queries(DenseLp lp, CancellationToken cancellation)
    {
        var (centre, radius) = (problem.Admissible(State.Duals), State.Radius);
        if (problem.Streams.Length == 0)
        {
            State = State with { Duals = centre };
            yield break;
        }
        pool = [.. State.Columns.Where(column => problem.Pricings[column.Candidate] is not null)];
        var (size, trial) = (centre.Knots.Sum(knots => knots.Length) + centre.Counts.Length, centre);
        yield return QueryAt(centre, []);
        centre = Lowered(centre);
        for (var step = 0; step < (effort == ColumnEffort.Steer ? FewSteps : MostSteps); step++)
        {
            pool = Cheapest(trial, State.Solution, ColumnsInMaster * size);
            centre = Repaired(centre);
            var (master, before) = (new Master(problem, lp, centre, radius), problem.Value(centre));
            pool.ForEach(master.Add);
            var (best, ceiling, solution) = (before, before, State.Solution);
            for (var pass = 0; pass < MostPasses && master.Solve(cancellation) is { } duals; pass++)
            {
                (ceiling, solution, trial) = (master.Value, master.Solution(), duals);
                var known = pool.Count;
                yield return QueryAt(duals, solution);
                pool[known..].ForEach(master.Add);
                var found = Lowered(duals);
                if (problem.Value(found) is var value && value > best)
                    (centre, best) = (found, value);
                if (ceiling - best <= Math.Max(loss / 2, 0.25 * (ceiling - before)))
                    break;
            }
            var isSettled = ceiling - best <= loss && (ceiling - before) * FairRadius <= 2 * loss * radius;
            var kept = (best - before + (loss / 2)) / (ceiling - before);
            radius = Math.Clamp(radius * (kept > 0.6 ? 2 : kept > 0.2 ? 1 : 0.5), LeastRadius, MostRadius);
            if (isSettled && effort == ColumnEffort.Confirm)
            {
                yield return QueryAt(centre, solution) with { Draws = ThoroughDraws };
                centre = Lowered(centre);
                best = problem.Value(centre);
                isSettled = ceiling - best <= (1 + Leeway) * loss;
            }
            State = new(centre) { Solution = solution, Radius = radius, Estimate = best, Ceiling = ceiling };
            if (isSettled)
                break;
        }
        State = State with { Columns = [.. Cheapest(centre, State.Solution, ColumnsKept * size)] };
    }

    public void Hear(FoundColumns found)
    {
        pool.AddRange(found.Columns);
        for (var c = 0; c < excesses.Length; c++)
            excesses[c] = Math.Max(excesses[c], found.Excesses[c]);
    }

    /// <summary>The columns in use, and of the others those with the most excess.</summary>
    private List<Column> Cheapest(Duals duals, UsedColumn[] solution, int count)
    {
        problem.Price(duals);
        var margins = problem.Margins(1);
        var used = solution.Select(entry => entry.Column)
            .Where(column => column.Duty > 0 && problem.Pricings[column.Candidate] is not null);
        var ranked = pool.OrderByDescending(column =>
            problem.Pricings[column.Candidate]!.Excess(column) / problem.Pricings[column.Candidate]!.SumOf(margins));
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
        Work.Add(Step.ColumnExcess, pool.Count);
        var best = new Column[excesses.Length];
        foreach (var column in pool)
        {
            if (problem.Pricings[column.Candidate]!.Excess(column) is var excess && excess > excesses[column.Candidate])
                (excesses[column.Candidate], best[column.Candidate]) = (excess, column);
        }
        return best;
    }

    /// <summary>The search starts from the columns in use, and from each candidate's best.</summary>
    private ColumnQuery QueryAt(Duals duals, UsedColumn[] solution) => new(
        duals, [.. solution.Select(used => used.Column).Union(Scan(duals)).Where(column => column.Duty > 0)],
        loss / 10);

    /// <summary>The duals, lowered until they pay none of the excesses that were met.</summary>
    private Duals Lowered(Duals duals)
    {
        var shifts = problem.Shifts(excesses, problem.Margins(0));
        return duals with { Prices = [.. duals.Prices.Select((own, s) => Array.ConvertAll(own, p => p - shifts[s]))] };
    }
}
