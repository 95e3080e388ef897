using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Problem;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>A relaxation with the sizes that its prices may be expected to have.</summary>
internal sealed class ScaledRelaxation : Relaxation
{
    public ScaledRelaxation(SolverContext context, int period, double[] shares, CountRow[] branchings)
        : base(context, period, shares, branchings) => Scales = PriceScales();

    /// <summary>By stream, money per kW.</summary>
    public double[] Scales { get; }

    /// <summary>Of the bound.</summary>
    public double Scale => Streams.Sum(s => Scales[s] * Curves[s]!.Duty);

    /// <summary>Of a row's price.</summary>
    public double ScaleOf(CountRow row) => row.Measure switch
    {
        Measure.Duty => Scale / Streams.Sum(s => Curves[s]!.Duty),
        Measure.Capital => Shares.Plain(Space, Period),
        _ => Scale / Streams.Length,
    };

    /// <summary>A column of a wider node, moved to another size class if its own has been cut below it.</summary>
    public Column Reclassed(Column column) => Candidates.All[column.Candidate] is { Existing: < 0 } own
        && column.Area > own.MostArea * (1 + Tolerance.Rounding)
            && Candidates.SizeClassOf(own, column.Area) is >= 0 and var larger
        ? column with { Candidate = larger }
        : column;

    /// <summary>What a kW of a candidate's utility costs in this period, weighted.</summary>
    public double UtilityCost(Candidate candidate) => Space.Weights[Period] * Space.PriceOf(candidate.Match, Period);

    /// <summary>A loss in money, made no coarser than is useful and no finer than the LP can resolve.</summary>
    public double Resolvable(double loss) => Math.Clamp(loss, 1e-6 * Scale, 2e-3 * Scale);

    /// <summary>By stream and utility, the excess per kW to let pass, which takes so much off the bound.</summary>
    public double[] Margins(double loss)
    {
        var part = loss > 0 ? loss / Scale : 0;
        return [.. Curves.Select((curve, n) => curve is { IsUtility: false } ? part * Scales[n] : 0)];
    }

    /// <summary>The mean cost per kW of a stream's largest exchangers, and a part of the dearest utility.</summary>
    private double[] PriceScales()
    {
        var (costs, heats, utility) = (new double[Curves.Length], new double[Curves.Length], 0.0);
        foreach (var (candidate, duty) in Pricings.OfType<Pricing>().Select(p => (p.Candidate, p.MostDuty))
            .Where(entry => entry.Candidate.Existing >= 0 || entry.Candidate.FewestShells == 1))
        {
            var (hot, cold) = (Space[Period][candidate.Match.Hot], Space[Period][candidate.Match.Cold]);
            var area = LeastAreaCost.Of(candidate.Surface, candidate.Law, hot, cold).AreaFor(duty, TypicalDifference);
            var cost = Shares.Plain(Space, Period) * (candidate.Law.Fixed + candidate.AreaCost(area));
            foreach (var n in (ReadOnlySpan<int>)[candidate.Match.Hot, candidate.Match.Cold])
                (costs[n], heats[n]) = (costs[n] + cost, heats[n] + duty);
            utility = Math.Max(utility, Math.Abs(UtilityCost(candidate)));
        }
        return [.. costs.Zip(heats, (cost, heat) =>
            (heat > 0 ? cost / heat : 0) + (utility / 4) is > 0 and var scale ? scale : 1)];
    }
}
