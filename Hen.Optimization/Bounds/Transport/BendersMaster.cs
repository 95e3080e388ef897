using Hen.Optimization.Bounds.Transport.Proof;
using Hen.Optimization.Linear;
using static Hen.Optimization.Bounds.Transport.TransportTuning;

namespace Hen.Optimization.Bounds.Transport;

/// <summary>Chooses the area costs to try next, and the cuts to keep.</summary>
internal sealed class BendersMaster(int blocks, TransportPairs terms) : CutPool(blocks, terms)
{
    private readonly double[] steps = [.. Enumerable.Repeat(FirstStep, terms.All.Length)];
    private readonly int[] lastMoves = new int[terms.All.Length];
    private double leastBudget;

    /// <summary>By pair: the area costs to try next. The array never changes.</summary>
    public double[] Budgets { get; private set; } = new double[terms.All.Length];

    public void Add(int block, BendersCut cut)
    {
        if (Cuts[block].Count == MostCuts)
            Cuts[block].Remove(Cuts[block].MinBy(old => old.At(Budgets))!);
        Cuts[block].Add(cut);
    }

    public void Start(double[] budgets)
    {
        leastBudget = LeastBudget * budgets.DefaultIfEmpty().Average();
        Budgets = [.. budgets.Select((budget, e) => Math.Max(LeastOf(e), budget))];
    }

    /// <summary>
    /// The whole cost at the budgets, as far as the cuts tell. Blocks with cuts stand for those without.
    /// </summary>
    public double Estimate() => Budgets.Sum() - PaidFor
        + (Cuts.Length * Cuts.Where(own => own.Count > 0).Average(own => own.Max(cut => cut.At(Budgets))));

    /// <summary>Moves the budgets within a trust region, which grows for a pair that keeps its direction.</summary>
    public void Step()
    {
        var floor = StepFloor / LeastBudget * leastBudget;
        double[] reach = [.. Budgets.Zip(steps, (budget, step) => step * (budget + floor))];
        var scale = Formulate(
            e => (Math.Max(LeastOf(e), Budgets[e] - reach[e]), Budgets[e] + reach[e]), extrapolates: true);
        if (Lp.Solve() != LpStatus.Optimal)
            return;
        var next = new double[Budgets.Length];
        for (var e = 0; e < next.Length; e++)
        {
            next[e] = Math.Max(LeastOf(e), scale * Lp.Value(e));
            var move = Math.Abs(next[e] - Budgets[e]) > 0.99 * reach[e] ? Math.Sign(next[e] - Budgets[e]) : 0;
            var growth = move * lastMoves[e] > 0 ? 1.3 : move * lastMoves[e] < 0 ? 0.6 : move == 0 ? 0.9 : 1;
            (steps[e], lastMoves[e]) = (Math.Clamp(steps[e] * growth, ShortestStep, LongestStep), move);
        }
        Budgets = next;
    }

    private double LeastOf(int pair) => Math.Max(leastBudget, Owned[pair]);
}
