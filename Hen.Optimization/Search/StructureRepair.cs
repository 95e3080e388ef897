using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;

namespace Hen.Optimization.Search;

/// <summary>Walks from a structure that cannot run to one that can, by lowering the duty that streams miss.</summary>
internal sealed class StructureRepair(PeriodSample sample, Neighbourhood neighbourhood, Judge judge, Random random)
{
    /// <summary>Relative worsening that the walk accepts, and the same again for each exchanger that it adds.</summary>
    private const double Restlessness = 0.15, Bloat = 0.02;

    public Match[] Last { get; private set; } = [];

    public Match[] Nearest { get; private set; } = [];

    public NearMiss? NearestMiss { get; private set; }

    public int MovesUsed { get; private set; }

    /// <summary>Null if the moves ran out first.</summary>
    public Priced? Run(Match[] start, int moves, CancellationToken cancellation)
    {
        var (proposal, missed) = (start, double.PositiveInfinity);
        for (Last = start; MovesUsed < Math.Max(1, moves); MovesUsed++)
        {
            cancellation.ThrowIfCancellationRequested();
            Match[]? repaired = null;
            if (proposal is not null)
            {
                if (judge.Price(proposal, double.PositiveInfinity, int.MaxValue, out _) is { } priced)
                    return priced;
                var (miss, missing) = Measure(proposal);
                if (miss.Total < (NearestMiss?.Total ?? double.PositiveInfinity))
                    (Nearest, NearestMiss) = (proposal, miss);
                var leeway = (-Restlessness * Math.Log(1 - random.NextDouble()))
                    - (Bloat * (proposal.Length - Last.Length));
                if (miss.Total <= missed * (1 + leeway) + Shortfall.Negligible)
                {
                    (Last, missed) = (proposal, miss.Total);
                    repaired = neighbourhood.WithUtilitiesFor(proposal, missing);
                }
            }
            proposal = repaired ?? neighbourhood.Propose(Last, null);
        }
        return null;
    }

    private (NearMiss Miss, double[] WorstPeriod) Measure(Match[] structure)
    {
        var periods = Array.ConvertAll(sample.Periods, period => judge.Missing(structure, period));
        var worst = periods.MaxBy(missing => missing.Max())!;
        var fraction = worst.Max();
        var period = sample.Periods[Array.IndexOf(periods, worst)];
        var total = periods.Sum(missing => missing.Sum());
        return (new NearMiss(total, period, Array.IndexOf(worst, fraction), fraction), worst);
    }
}
