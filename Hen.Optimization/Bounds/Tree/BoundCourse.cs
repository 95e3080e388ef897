using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Bounds.Tree;

/// <summary>How the tree's bound has risen with the time spent on it. It only steers the sharing of threads.</summary>
internal sealed class BoundCourse(Ledger ledger)
{
    /// <summary>
    /// Thread seconds before the course says anything, and the growth of the time between its points.
    /// </summary>
    private const double WarmUp = 0.5, Spacing = 1.2;

    private readonly List<(double Spent, double Bound)> points = [];

    public void Note(double spent, double bound)
    {
        if (points.Count == 0 || spent > Spacing * points[^1].Spent)
            points.Add((spent, bound));
    }

    /// <summary>
    /// The part of the way to the leading bound that the tree should cover in time. Best-first bounds gain about as
    /// much with each doubling of the time, so the last two doublings give the rate.
    /// </summary>
    public double Prospect(double spent, double leading)
    {
        if (spent < WarmUp || double.IsInfinity(ledger.Target) || points[^1].Bound >= leading)
            return 1;
        var (now, earlier) = (points[^1], points.FindLast(point => point.Spent <= points[^1].Spent / 4));
        var doublingsLeft = Math.Log2(1 + (ledger.ThreadSecondsLeft / spent));
        return (now.Bound - earlier.Bound) / 2 * doublingsLeft / (leading - now.Bound);
    }
}
