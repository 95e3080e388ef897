namespace Hen.Optimization.Flexibility.TwoStage;

/// <summary>
/// The room that a network is given so that it can be proven flexible. A proof that rests on fixed fractions, or on
/// bounds for segments, needs more boxes the less room there is. So a network that takes too many is sized for more
/// than the ranges, and as the run goes on and can afford more boxes, the room is taken back.
/// </summary>
internal sealed class Oversizing(Run run)
{
    /// <summary>For each period: the boxes that a proof always gets, and the most.</summary>
    private const int FewestBoxes = 40, MostBoxes = 20_000;

    /// <summary>The part of all work so far that one proof may take.</summary>
    private const double WorkShare = 0.1;

    /// <summary>A size is tried again with so many times the boxes that were too few.</summary>
    private const double Growth = 3;

    /// <summary>
    /// Wider ranges leave tight what they do not press on, or what is hardest at the nominal point, so there is also
    /// spare area: this part of as much.
    /// </summary>
    private const double SparePart = 0.2;

    private static readonly double[] Sizes = [1, 1.01, 1.04, 1.08, 1.15, 1.4];

    /// <summary>By size, the boxes for each period that were last too few.</summary>
    private readonly int[] tooFew = new int[Sizes.Length];

    private int level;

    /// <summary>Of a box in every period, as last seen.</summary>
    private double boxWork = double.PositiveInfinity;

    /// <summary>The multiple of the ranges to size for.</summary>
    public double Size => Sizes[level];

    /// <summary>Relative.</summary>
    public double SpareArea => SparePart * (Size - 1);

    /// <summary>For each period, in the next proof.</summary>
    public int Boxes => (int)Math.Clamp(WorkShare * run.Work / boxWork, FewestBoxes, MostBoxes);

    public bool MayLessen => level > 0 && Boxes >= Growth * tooFew[level - 1];

    public void LessenIfAffordable() => level -= MayLessen ? 1 : 0;

    /// <summary>After a proof that has used up its boxes. False if there is no larger size.</summary>
    public bool TryEnlarge(int boxes, double work)
    {
        (tooFew[level], boxWork) = (boxes, work > 0 ? work / boxes : boxWork);
        var isLargest = level == Sizes.Length - 1;
        level += isLargest ? 0 : 1;
        return !isLargest;
    }
}
