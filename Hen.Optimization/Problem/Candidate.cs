namespace Hen.Optimization.Problem;

/// <summary>One way to have an exchanger: new on a pair, or one of today's, as it is, enlarged or moved.</summary>
/// <param name="Pair">Its number among <see cref="Candidates.Pairs"/>, whose shares it pays.</param>
/// <param name="Law">A year's cost by the area that is bought. Never convex.</param>
/// <param name="Approach">K.</param>
internal sealed record Candidate(int Pair, Match Match, Surface Surface, CostLaw Law, double Approach)
{
    /// <summary>Its number in today's network; −1 if it is new.</summary>
    public int Existing { get; init; } = -1;

    /// <summary>Whether it is new or moved.</summary>
    public bool IsChange { get; init; } = true;

    public bool BuysArea { get; init; } = true;

    /// <summary>m² that cost nothing. Every area here is usable area.</summary>
    public double FreeArea { get; init; }

    public double MostArea { get; init; } = double.PositiveInfinity;

    /// <summary>With its pair and <see cref="Existing"/>, this names its class of shells.</summary>
    public int FewestShells { get; init; } = 1;

    /// <summary>The least F in a period.</summary>
    public double LeastCorrection { get; init; }

    /// <summary>m² that are bought even where less would do: in a size class, or with added shells.</summary>
    public double LeastArea { get; private init; }

    /// <summary>What <see cref="LeastArea"/> costs. <see cref="AreaCost"/> comes on top.</summary>
    public double LeastAreaCost { get; private init; }

    /// <summary>The cuts at its ends.</summary>
    public Mark[] Marks { get; init; } = [];

    /// <summary>The number of the class from which it was cut; −1 if it is a first.</summary>
    public int CutFrom { get; init; } = -1;

    /// <summary>m² up to which <see cref="AreaCost"/> is nothing.</summary>
    public double PaidArea => FreeArea + LeastArea;

    /// <summary>Whether it is the last heater or cooler of a stage-wise stream, and so ends at the target.</summary>
    public bool EndsAtTarget { get; init; }

    public double AreaCost(double area) =>
        Law.Coefficient == 0 || area <= PaidArea ? 0 : Law.AreaCost(area - FreeArea) - LeastAreaCost;

    public double Cost(double area) => Law.Fixed + LeastAreaCost + AreaCost(area);

    public bool IsOf(ClassCut cut) => Pair == cut.Pair && Existing == cut.Existing;

    /// <summary>Whether all of its exchangers are beyond a cut of their pair, or none; null if some may be.</summary>
    public bool? IsBeyond(ClassCut cut)
    {
        if (cut.Nozzle is null)
            return cut.At <= LeastArea ? true : FreeArea + cut.At >= MostArea ? false : null;
        foreach (var (own, isBeyond) in Marks)
        {
            if (own.IsAlong(cut) && (isBeyond ? own.At >= cut.At : own.At <= cut.At))
                return isBeyond;
        }
        return null;
    }

    public (Candidate Within, Candidate Beyond) CutAt(ClassCut cut) => cut.Nozzle is null
        ? (this with { MostArea = FreeArea + cut.At }, LargerThan(cut.At))
        : (this with { Marks = [.. Marks, new(cut, false)] }, this with { Marks = [.. Marks, new(cut, true)] });

    /// <summary>Those of its sizes for which more than so many m² are bought.</summary>
    public Candidate LargerThan(double area) =>
        this with { LeastArea = area, LeastAreaCost = LeastAreaCost + AreaCost(FreeArea + area) };
}
