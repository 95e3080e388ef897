using Hen.Optimization.Linear;

namespace Hen.Optimization.Bounds.Transport;

/// <summary>
/// Chooses each pair's area cost, under the cuts that blocks of periods have sent. Every cut holds by itself, so the
/// cuts need not be of one round, and nothing waits for a slow block.
/// </summary>
internal sealed class BendersMaster(int blocks, TransportPairs terms)
{
    private const int MostCuts = 24;

    /// <summary>
    /// Of the mean: the least budget of a pair, without which its share could be anything, and its least step.
    /// </summary>
    private const double LeastBudget = 2e-3, StepFloor = 0.1;

    /// <summary>Steps, relative to the budget.</summary>
    private const double FirstStep = 0.15, ShortestStep = 0.003, LongestStep = 0.5;

    private readonly int pairs = terms.All.Length;

    /// <summary>The budgets include today's area, which costs nothing. So none need be below its pair's.</summary>
    private readonly double[] owned = Array.ConvertAll(terms.All, pair => pair.OwnedCost);

    /// <summary>What the budgets count and no network pays, less what they leave out and every network pays.</summary>
    private readonly double paidFor = terms.All.Sum(pair => pair.OwnedCost) + terms.MovableCost - terms.ForcedRemovals;

    private readonly List<BendersCut>[] cuts = [.. Enumerable.Range(0, blocks).Select(_ => new List<BendersCut>())];
    private readonly double[] steps = [.. Enumerable.Repeat(FirstStep, terms.All.Length)];
    private readonly int[] lastMoves = new int[terms.All.Length];
    private readonly DenseLp lp = new();
    private double leastBudget;

    /// <summary>By pair: the area costs to try next. The array never changes.</summary>
    public double[] Budgets { get; private set; } = new double[terms.All.Length];

    public void Add(int block, BendersCut cut)
    {
        if (cuts[block].Count == MostCuts)
            cuts[block].Remove(cuts[block].MinBy(old => old.At(Budgets))!);
        cuts[block].Add(cut);
    }

    public void Start(double[] budgets)
    {
        leastBudget = LeastBudget * budgets.DefaultIfEmpty().Average();
        Budgets = [.. budgets.Select((budget, e) => Math.Max(LeastOf(e), budget))];
    }

    /// <summary>
    /// The whole cost at the budgets, as far as the cuts tell. Blocks with cuts stand for those without.
    /// </summary>
    public double Estimate() => Budgets.Sum() - paidFor
        + (blocks * cuts.Where(own => own.Count > 0).Average(own => own.Max(cut => cut.At(Budgets))));

    /// <summary>Moves the budgets within a trust region, which grows for a pair that keeps its direction.</summary>
    public void Step()
    {
        var floor = StepFloor / LeastBudget * leastBudget;
        double[] reach = [.. Budgets.Zip(steps, (budget, step) => step * (budget + floor))];
        var scale = Formulate(
            e => (Math.Max(LeastOf(e), Budgets[e] - reach[e]), Budgets[e] + reach[e]), extrapolates: true);
        if (lp.Solve() != LpStatus.Optimal)
            return;
        var next = new double[pairs];
        for (var e = 0; e < pairs; e++)
        {
            next[e] = Math.Max(LeastOf(e), scale * lp.Value(e));
            var move = Math.Abs(next[e] - Budgets[e]) > 0.99 * reach[e] ? Math.Sign(next[e] - Budgets[e]) : 0;
            var growth = move * lastMoves[e] > 0 ? 1.3 : move * lastMoves[e] < 0 ? 0.6 : move == 0 ? 0.9 : 1;
            (steps[e], lastMoves[e]) = (Math.Clamp(steps[e] * growth, ShortestStep, LongestStep), move);
        }
        Budgets = next;
    }

    /// <summary>
    /// The least cost that the cuts allow. It is proven unless blocks with cuts stand for those without, which
    /// otherwise count as free.
    /// </summary>
    public double Least(bool extrapolates)
    {
        // No cost is negative, so a network that adds more than this to some pair costs more than this.
        var ceiling = blocks * cuts.Max(own => own.Select(cut => cut.Constant).DefaultIfEmpty().Max());
        var scale = Formulate(e => (owned[e], owned[e] + ceiling), extrapolates);
        lp.Solve();
        return Math.Min(owned.Sum() + ceiling, scale * lp.ProvenBound()) - paidFor;
    }

    /// <summary>Proven, if every cut was made under plain shares, since those sum to 1.</summary>
    public double PlainSum() => cuts.Sum(own => own.Select(cut => cut.Constant).DefaultIfEmpty().Max()) - paidFor;

    private double LeastOf(int pair) => Math.Max(leastBudget, owned[pair]);

    /// <summary>The variables are the area costs and then each block's own cost. Returns their unit.</summary>
    private double Formulate(Func<int, (double Least, double Most)> limits, bool extrapolates)
    {
        var known = Array.FindAll(cuts, own => own.Count > 0);
        var scale = Math.Max(known.Average(own => own[^1].Constant) * blocks, 1e-100);
        lp.Clear();
        for (var e = 0; e < pairs; e++)
            lp.AddVariable(limits(e).Least / scale, limits(e).Most / scale, 1);
        int[] variables = [.. Enumerable.Range(0, pairs + 1)];
        var coefficients = new double[pairs + 1];
        foreach (var own in known)
        {
            var most = Math.Max(0, own.Max(cut => cut.Constant)) * blocks / scale;
            variables[pairs] = lp.AddVariable(0, most, 1.0 / (extrapolates ? known.Length : blocks));
            foreach (var cut in own)
            {
                for (var e = 0; e < pairs; e++)
                    coefficients[e] = blocks * cut.PairShares[e];
                coefficients[pairs] = 1;
                lp.AddRow(variables, coefficients, cut.Constant * blocks / scale, double.PositiveInfinity);
            }
        }
        return scale;
    }
}
