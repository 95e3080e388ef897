using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Bounds.Multipliers;

/// <summary>
/// The Lagrangean driver behind the tree and the whole-exchanger bound. It proposes shares, hears every period's answer
/// under exactly those shares, and keeps the best sum. Only that sum is a proof; the solutions merely steer.
/// </summary>
internal abstract class DualAscent
{
    private readonly int mostCuts;
    private bool tightened;

    protected DualAscent(double[][] shares)
    {
        Current = Best = shares;
        Cuts = Array.ConvertAll(shares, _ => new List<Cut>());
        mostCuts = Math.Clamp(20_000 / shares.Length, 8, 30);
    }

    /// <summary>The shares to solve the periods with next. The arrays never change.</summary>
    public double[][] Current { get; private set; }

    public double[][] Best { get; private set; }

    /// <summary>The best sum of the periods' bounds. It is proven if they are.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>
    /// The best sum of the periods' solutions: what <see cref="Bound"/> would be if they were proven optimal.
    /// </summary>
    public double Value { get; private set; } = double.NegativeInfinity;

    /// <summary>An estimate of what further rounds can add.</summary>
    public double Promise { get; protected set; } = double.PositiveInfinity;

    public int Rounds { get; private set; }

    protected List<Cut>[] Cuts { get; }

    protected int Exchangers => Current[0].Length;

    /// <param name="ambition">The part of the way to the goal that a bundle step should promise, if it can.</param>
    public static DualAscent Start(DualMethod method, double[][] shares, double ambition = 0) =>
        method == DualMethod.Bundle ? new BundleAscent(shares, ambition) : new SubgradientAscent(shares);

    /// <summary>Takes a whole round and moves <see cref="Current"/> on.</summary>
    /// <param name="goal">A value that the sum cannot pass, such as the cost of a known network.</param>
    public void Hear(PeriodBound[] periods, double goal)
    {
        Rounds++;
        var value = 0.0;
        for (var p = 0; p < periods.Length; p++)
        {
            if (periods[p].Needs is { } needs)
            {
                var cut = new Cut(periods[p].OwnCost, needs);
                if (double.IsNegativeInfinity(Value) && tightened && Cuts[p].Count > 0)
                {
                    var rise = cut.At(Current[p]) - Lowest(p, Current[p]);
                    Cuts[p] = Cuts[p].ConvertAll(old => old with { OwnCost = old.OwnCost + rise });
                }
                Remember(p, cut);
            }
            value += Cuts[p].Count > 0 ? Lowest(p, Current[p]) : periods[p].Bound;
        }
        Bound = Math.Max(Bound, periods.Sum(period => period.Bound));
        var gain = value - Value;
        if (gain > 0)
            (Value, Best) = (value, Current);
        if (periods.Length == 1 || !double.IsFinite(Bound) || Array.Exists(Cuts, cuts => cuts.Count == 0))
            Promise = 0;
        else
            Current = Step(value, gain, goal);
    }

    /// <summary>
    /// The subproblems have become tighter. The next round, at the best shares, shows how far each rose.
    /// </summary>
    public void Tighten() => (Current, Value, tightened) = (Best, double.NegativeInfinity, true);

    /// <summary>Starts from the solutions of a wider problem, as far as they still hold.</summary>
    public void Inherit(DualAscent parent, double[] floors, double[] ceilings)
    {
        for (var p = 0; p < Cuts.Length; p++)
        {
            Cuts[p].AddRange(parent.Cuts[p]
                .Where(cut => cut.Needs.Zip(ceilings).All(pair => pair.First <= pair.Second))
                .Select(cut => new Cut(cut.OwnCost, [.. cut.Needs.Zip(floors, Math.Max)])));
        }
    }

    /// <summary>
    /// The exchanger on whose area cost the periods' solutions disagree most, with the cost that they centre on.
    /// </summary>
    public (int Exchanger, double Centre, double Spread) WidestDisagreement()
    {
        return Enumerable.Range(0, Exchangers).Select(e =>
        {
            var centre = Average(e, need => need);
            return (Exchanger: e, Centre: centre, Spread: Average(e, need => Math.Abs(need - centre)));
        }).MaxBy(disagreement => disagreement.Spread);

        double Average(int e, Func<double, double> of) => Cuts
            .Select((cuts, p) => Best[p][e] * cuts.Sum(cut => cut.Weight * of(cut.Needs[e]))
                / Math.Max(1e-12, cuts.Sum(cut => cut.Weight)))
            .Sum();
    }

    /// <summary>The next shares. The last cut of each period is this round's.</summary>
    /// <param name="gain">How far this round's value passed the best before it.</param>
    protected abstract double[][] Step(double value, double gain, double goal);

    /// <summary>The least that a period's known solutions cost under some shares.</summary>
    protected double Lowest(int period, double[] shares)
    {
        var lowest = double.PositiveInfinity;
        foreach (var cut in Cuts[period])
            lowest = Math.Min(lowest, cut.At(shares));
        return lowest;
    }

    private void Remember(int period, Cut cut)
    {
        var cuts = Cuts[period];
        if (cuts.Count >= mostCuts)
        {
            // An idle solution is forgotten; two that are in use are blended, which loses nothing of the last step.
            var idle = cuts.FindIndex(old => old.Weight == 0);
            if (idle < 0)
                cuts[1] = cuts[0].BlendedWith(cuts[1]);
            cuts.RemoveAt(Math.Max(idle, 0));
        }
        cut.Weight = cuts.Exists(old => old.Weight > 0) ? 0 : 1;
        cuts.Add(cut);
    }

    /// <summary>A solution of one period, whose cost is linear in that period's shares.</summary>
    protected sealed record Cut(double OwnCost, double[] Needs)
    {
        /// <summary>Its part in the period's blended solution.</summary>
        public double Weight { get; set; }

        public double At(double[] shares) => OwnCost + Shares.Price(shares, Needs);

        public Cut BlendedWith(Cut other)
        {
            var part = Weight / (Weight + other.Weight);
            double Blend(double own, double others) => (part * own) + ((1 - part) * others);
            double[] needs = [.. Needs.Zip(other.Needs, Blend)];
            return new Cut(Blend(OwnCost, other.OwnCost), needs) { Weight = Weight + other.Weight };
        }
    }
}
