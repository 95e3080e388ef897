using Hen.Optimization.Bounds.Columns.Proof;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>Asks the local search for columns that some duals overpay.</summary>
/// <param name="Starts">Known columns to climb from, beside those that it draws.</param>
/// <param name="AllowedLoss">Money: what the excesses that it passes over may take off the estimate.</param>
internal sealed record ColumnQuery(Duals Duals, Column[] Starts, double AllowedLoss)
{
    /// <summary>It covers every so many candidates, from the one with this number.</summary>
    public int Part { get; init; }

    public int Parts { get; init; } = 1;

    /// <summary>How often it draws new starts for each candidate.</summary>
    public int Draws { get; init; } = 1;

    public IEnumerable<ColumnQuery> Split(int parts) => Enumerable.Range(0, parts).Select(part => this with
    {
        Starts = Array.FindAll(Starts, column => column.Candidate % parts == part),
        Part = part,
        Parts = parts,
    });

    /// <param name="problem">Priced at the duals.</param>
    public FoundColumns Solve(ScaledRelaxation problem, Random random, CancellationToken cancellation)
    {
        var (starts, margins) = (Starts.ToLookup(column => column.Candidate), problem.Margins(AllowedLoss));
        var (found, excesses) = (new List<Column>(), new double[problem.Pricings.Length]);
        Array.Fill(excesses, double.NegativeInfinity);
        foreach (var pricing in problem.Undominated())
        {
            cancellation.ThrowIfCancellationRequested();
            var (c, first) = (pricing.Number, found.Count);
            if (c % Parts != Part || pricing.MeanPrice(pricing.High) * pricing.MostDuty <= pricing.Charge)
                continue;
            foreach (var column in starts[c])
                ClimbFrom(column);
            for (var draw = 0; draw < Draws; draw++)
            {
                if (double.IsFinite(ColumnSearch.Sample(pricing, random, 16, out var sampled)))
                    ClimbFrom(sampled);
                if (double.IsFinite(ColumnSearch.SampleAtKnots(pricing, random, 12, out sampled)))
                    ClimbFrom(sampled);
            }

            void ClimbFrom(Column column)
            {
                var excess = ColumnSearch.Climb(pricing, ref column);
                excesses[c] = Math.Max(excesses[c], excess);
                if (excess > pricing.SumOf(margins) && found.FindIndex(first, other => AreAlike(other, column)) < 0)
                    found.Add(column);
            }
        }
        return new([.. found], excesses);
    }

    private static bool AreAlike(Column a, Column b) => (a.Ends - b.Ends).Dot(a.Ends - b.Ends) < 1e-4 * a.Duty * a.Duty;
}

/// <param name="Excesses">By candidate, the most per kW that was met.</param>
internal sealed record FoundColumns(Column[] Columns, double[] Excesses) : SolverAnswer;

/// <summary>A part of one query, for column generation that runs in the design loop. It proves nothing.</summary>
internal sealed record ColumnQueryTask(
    int Period, double[] Shares, CountRow[] Branchings, double ChargeHeldBack, ColumnQuery Query, int Seed)
    : SolverTask<FoundColumns>
{
    protected override FoundColumns Solve(SolverContext context, CancellationToken cancellation)
    {
        var problem = new ScaledRelaxation(context, Period, Shares, Branchings) { ChargeHeldBack = ChargeHeldBack };
        problem.Price(Query.Duals);
        return Query.Solve(problem, new Random(Seed), cancellation);
    }
}
