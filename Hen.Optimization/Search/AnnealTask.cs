using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;
using Hen.Optimization.Sizing.Quick;

namespace Hen.Optimization.Search;

/// <summary>A stretch of simulated annealing over structures, each sized for a sample of the periods.</summary>
/// <param name="FirstTemperature">Relative to the cost of an average exchanger.</param>
internal sealed record AnnealTask(
    Match[] Start, PeriodSample Sample, int Moves, double FirstTemperature, double LastTemperature, int Seed)
    : SolverTask<AnnealAnswer>
{
    /// <summary>
    /// That a proposal which cannot run is tried again with heaters and coolers where it falls short.
    /// </summary>
    private const double RepairChance = 0.03;

    public Mixing Mixing { get; init; }

    /// <summary>Whether it keeps to structures whose costs the <see cref="QuickSizer"/> can estimate.</summary>
    public bool IsQuick { get; init; }

    /// <summary>In place of the case's.</summary>
    public DesignLimits? Limits { get; init; }

    /// <summary>Pairs that the edits try more often than the others.</summary>
    public Match[] Favoured { get; init; } = [];

    /// <summary>Null unless subnetworks are wanted. See <see cref="Subnetwork.MostPromising"/>.</summary>
    public double[]? StreamPrices { get; init; }

    /// <summary>A best structure that costs less gets a <see cref="TemperatureSearch"/> at the end.</summary>
    public double? TunesBelow { get; init; }

    protected override AnnealAnswer Solve(SolverContext context, CancellationToken cancellation)
    {
        var space = DesignSpace.Of(context);
        var random = new Random(Seed);
        var neighbourhood = new Neighbourhood(space, Sample.Periods[0], random)
        {
            Favoured = Favoured,
            IsPlain = IsQuick,
        };
        var judge = new Judge(space, Sample, Mixing, Limits ?? space.Case.Limits, IsQuick, cancellation);
        var repair = new StructureRepair(Sample, neighbourhood, judge, random);
        var current = repair.Run(Start, Moves, cancellation);
        if (current is null)
            return new AnnealAnswer(repair.Last, repair.Nearest, null, repair.NearestMiss);

        var best = current;
        for (var move = repair.MovesUsed; move < Moves; move++)
        {
            cancellation.ThrowIfCancellationRequested();
            Work.Add(Step.Move, current.Structure.Length);
            if (neighbourhood.Propose(current.Structure, current.Duties, current.Areas) is not { } proposal)
                continue;
            var temperature = FirstTemperature * Math.Pow(LastTemperature / FirstTemperature, (double)move / Moves);
            var cutoff = current.Cost - (temperature * current.CostOfUnit * Math.Log(1 - random.NextDouble()));
            var priced = judge.Price(proposal, cutoff, current.Violations, out var failedPeriod);
            if (failedPeriod >= 0 && random.NextDouble() < RepairChance
                && neighbourhood.WithUtilitiesFor(proposal, judge.Missing(proposal, failedPeriod)) is { } repaired)
            {
                priced = judge.Price(repaired, cutoff, current.Violations, out _);
            }
            current = priced ?? current;
            best = current.IsBetterThan(best) ? current : best;
        }
        if (best.Cost < TunesBelow)
            best = TemperatureSearch.Run(space, best, judge, cancellation);
        return new AnnealAnswer(current.Structure, best.Structure, best.Violations == 0 ? best.Cost : null, null)
        {
            FixedPart = best.CostOfUnit > 0 ? judge.FixedCharge / best.CostOfUnit : null,
            Subnetworks = StreamPrices is null
                ? []
                : Subnetwork.MostPromising(space, [.. judge.SubnetworksMet()], best.Structure, StreamPrices),
        };
    }
}

/// <param name="Last">Where the walk ended, and the next stretch goes on.</param>
/// <param name="BestCost">
/// On the sample. Null if nothing ran there and kept the case's rules; <paramref name="Best"/> then came nearest.
/// </param>
internal sealed record AnnealAnswer(Match[] Last, Match[] Best, double? BestCost, NearMiss? Miss) : SolverAnswer
{
    /// <summary>The fixed charge, as a part of <see cref="Priced.CostOfUnit"/>. Null if nothing ran.</summary>
    public double? FixedPart { get; init; }

    /// <summary>The most promising of those met on the way, with their costs on the sample.</summary>
    public Subnetwork[] Subnetworks { get; init; } = [];
}

/// <summary>What keeps a structure from running.</summary>
/// <param name="Total">Missed fractions of duty, summed over streams and sampled periods.</param>
/// <param name="Fraction">
/// The largest of them, which <paramref name="Stream"/> misses in <paramref name="Period"/>.
/// </param>
internal sealed record NearMiss(double Total, int Period, int Stream, double Fraction);
