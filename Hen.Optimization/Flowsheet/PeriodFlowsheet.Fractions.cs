using Hen.Optimization.Linear;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Flowsheet;

/// <summary>The branch fractions of a free network as further degrees of freedom.</summary>
internal sealed partial class PeriodFlowsheet
{
    private bool[] chosen = [];
    private int[] fractionOfOutlet = [];
    private double[] bends = [];

    /// <summary>Whether some branches mix at unequal temperatures.</summary>
    public bool IsReleased { get; private set; }

    public bool IsFraction(int quantity) =>
        quantity >= FirstLimit && Limits[quantity - FirstLimit].Kind == FurtherKind.Fraction;

    /// <summary>
    /// Makes the fractions degrees of freedom, at the values that they have under even mixing, so the point stays where
    /// it is. No duty may be negative. False if there is no split whose fractions could matter.
    /// </summary>
    public bool Release()
    {
        var space = Piping.Space;
        Vectors.Reserve(ref chosen, Piping.Branches);
        Vectors.Reserve(ref fractionOfOutlet, FirstLimit);
        Vectors.Reserve(ref bends, FirstLimit);
        chosen.AsSpan(0, Piping.Branches).Clear();
        fractionOfOutlet.AsSpan(0, FirstLimit).Fill(-1);
        for (var stream = 0; stream < space.Streams && Piping.IsFree; stream++)
        {
            var (state, trunk) = (States[stream], Piping.TrunkOf(stream));
            for (var pipe = trunk; pipe < Piping[trunk].End && state.Slope != 0; pipe++)
            {
                // Where no branch may pass the target and nothing follows, all must end on it.
                var mustMixEvenly = state.Reach == state.Duty && !space.IsSoft(stream)
                    && DutyOf(Piping.Along(stream)[(Piping[pipe].To - Piping[trunk].From)..]) == 0;
                if (Piping[pipe].Kind == PipeKind.Split && !mustMixEvenly)
                    Release(stream, pipe);
            }
        }
        IsAffine &= !IsReleased;
        return IsReleased;
    }

    /// <summary>
    /// An outlet's temperature goes with 1 / its branch's fraction. For the end difference at that outlet: the quantity
    /// that is this fraction, or −1, and the size of the second derivative by it.
    /// </summary>
    public (int Fraction, double Bend) BendOf(int quantity) =>
        IsReleased ? (fractionOfOutlet[quantity], bends[quantity]) : (-1, 0);

    /// <summary>As <see cref="Design.Fractions"/> has them for one period.</summary>
    public double[] Fractions()
    {
        var fractions = new double[Piping.Branches];
        for (var pipe = 0; pipe < Piping[Piping.TrunkOf(Piping.Space.Streams - 1)].End; pipe++)
        {
            if (Piping[pipe].Kind != PipeKind.Split)
                continue;
            var (load, branches) = (DutyOf(Piping.Within(pipe)), Piping.Children(pipe).ToList());
            foreach (var branch in branches)
                fractions[Piping[branch].Number] =
                    load > 0 ? DutyOf(Piping.Within(branch)) / load : 1.0 / branches.Count;
        }
        foreach (var (i, limit) in Limits.Index().Where(entry => entry.Item.Kind == FurtherKind.Fraction))
            fractions[limit.Number] = values[FirstLimit + i];
        return fractions;
    }

    /// <summary>A branch without a duty gets no flow: a bypass can do nothing that a smaller duty cannot.</summary>
    private void Release(int stream, int split)
    {
        var busy = Piping.Children(split).Where(branch => DutyOf(Piping.Within(branch)) > 0).ToList();
        if (busy.Count < 2)
            return;
        var (first, load, side) = (Quantities, DutyOf(Piping.Within(split)), Piping.Space.Sides[stream]);
        Limits.AddRange(busy.Select(branch => new FurtherLimit(FurtherKind.Fraction, Piping[branch].Number)));
        foreach (var e in double.IsFinite(States[stream].Reach) ? Piping.Within(split) : [])
            Limits.Add(new(FurtherKind.Reach, e, side, States[stream].Reach));
        AddQuantities(first);
        foreach (var (b, branch) in busy.Index())
        {
            (chosen[Piping[branch].Number], values[first + b]) = (true, DutyOf(Piping.Within(branch)) / load);
            foreach (var e in Piping.Within(branch))
                fractionOfOutlet[Quantity.OutletEndOf(e, side)] = first + b;
            if (b == 0)
                continue;
            (slopes[((first + b) * Stride) + Variables], slopes[(first * Stride) + Variables]) = (1, -1);
            Variables++;
        }
        IsReleased = true;
    }

    private double DutyOf(ReadOnlySpan<int> exchangers)
    {
        var load = 0.0;
        foreach (var e in exchangers)
            load += Math.Max(0, Duty(e));
        return load;
    }

    private bool HasSeriesOnBranch(int stream)
    {
        var trunk = Piping.TrunkOf(stream);
        for (var pipe = trunk + 1; pipe < Piping[trunk].End; pipe++)
        {
            if (Piping[pipe] is { Kind: PipeKind.Branch } branch && branch.To - branch.From > 1)
                return true;
        }
        return false;
    }

    private void NoteBends(int e, in ExchangerZones zones)
    {
        for (var side = Side.Hot; side <= Side.Cold; side++)
        {
            var end = Quantity.OutletEndOf(e, side);
            if (fractionOfOutlet[end] is >= 0 and var fraction)
                bends[end] = 2 * zones.Change(side) / (values[fraction] * values[fraction]);
        }
    }
}
