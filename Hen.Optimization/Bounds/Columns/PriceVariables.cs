using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Linear;
using Hen.Optimization.Problem;
using static Hen.Optimization.Bounds.Columns.ColumnTuning;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// One group's prices in the master problem. A side's variables are the rise across each slice, and last how far its
/// highest price is below 0, so that all rules on prices are plain bounds.
/// </summary>
internal sealed class PriceVariables
{
    private readonly BlockLp lp;
    private readonly ScaledGroup group;
    private readonly double[][] knots;
    private readonly int[][] variables;
    private readonly Front[] blocks;

    public PriceVariables(BlockLp lp, Front parent, DesignSpace space, ScaledGroup group, GroupDuals duals)
    {
        // Streams of one kind never meet, so those of the kind with more knots are eliminated one by one.
        var apart = Enum.GetValues<Side>()
            .MaxBy(kind => duals.Knots.Where((_, n) => space.Sides[n] == kind).Sum(k => k.Length));
        var common = BlockLp.AddBlock(parent);
        blocks = [.. space.Sides.Select((kind, n) =>
            kind == apart && duals.Knots[n].Length > 1 && n < space.FirstOffer ? BlockLp.AddBlock(common) : common)];
        (this.lp, this.group, knots, Common) = (lp, group, duals.Knots, common);
        variables = [.. duals.Knots.Select((knots, side) =>
        {
            var (gains, prices, unit) = (new double[knots.Length], duals.Prices[side], group.Scales[side]);
            Work.Add(Step.FrontEntry, group.Periods.Length * knots.Length / 4);
            foreach (var (range, heat) in group.Heats[side] > 0 ? group.Demands(side) : [])
                AddPay(knots, range.From, range.To, heat, gains);
            var weight =
                unit * (side < space.FirstOffer ? Math.Min(group.Heats[side], group.Scale / unit) : group.UsualDuty);
            return gains.Select((gain, k) => k + 1 < knots.Length
                ? lp.AddVariable(blocks[side], gain, prices[k + 1] - prices[k], RiseUnit * unit, RiseWeight * weight)
                : lp.AddVariable(blocks[side], gain, -prices[k], unit, weight, !group.IsOptional(side))).ToArray();
        })];
    }

    /// <summary>The block of the prices on offer.</summary>
    public Front Common { get; }

    /// <summary>Adds what each variable of a side pays an exchanger of so many kW between two ends.</summary>
    public void AddPay(int side, double from, double to, double heat, Span<double> pay)
    {
        if (group.OutletPart(side) is not { } part)
        {
            AddPay(knots[side], from, to, heat, pay);
            return;
        }
        AddPayAt(side, from, (1 - part) * heat, pay);
        AddPayAt(side, to, part * heat, pay);
    }

    /// <summary>The same at one heat.</summary>
    public void AddPayAt(int side, double at, double heat, Span<double> pay)
    {
        var own = knots[side];
        for (var k = 1; k < own.Length; k++)
            pay[k - 1] -= heat * Math.Clamp((own[k] - at) / (own[k] - own[k - 1]), 0, 1);
        pay[own.Length - 1] -= heat;
    }

    private static void AddPay(double[] knots, double from, double to, double heat, Span<double> pay)
    {
        for (var k = 1; k < knots.Length; k++)
        {
            // A rise lowers all prices before its slice, and those within it by a part.
            var (start, end) = (knots[k - 1], knots[k]);
            var (first, last) = (double.MaxNative(from, start), double.MinNative(to, end));
            var before = double.MaxNative(0, double.MinNative(to, start) - from);
            var within = last > first ? (last - first) * (end - ((first + last) / 2)) / (end - start) : 0;
            pay[k - 1] -= heat * (before + within) / (to - from);
        }
        if (knots.Length > 0)
            pay[knots.Length - 1] -= heat;
    }

    public int[] Of(int side) => variables[side];

    /// <summary>The one of a pair's blocks that is eliminated first.</summary>
    public Front BlockOf(Match pair) =>
        blocks[pair.Hot].Depth > blocks[pair.Cold].Depth ? blocks[pair.Hot] : blocks[pair.Cold];

    /// <summary>By side and knot.</summary>
    public double[][] Solution() => Array.ConvertAll(variables, own =>
    {
        var (prices, price) = (new double[own.Length], 0.0);
        for (var k = own.Length - 1; k >= 0; k--)
            prices[k] = price -= lp.Value(own[k]);
        return prices;
    });
}
