namespace Hen.Optimization.Synthesis;

/// <summary>
/// The rule that shares the work: the next task goes to the subsolver that has lately gained most for its work. Each
/// gains about as much with every doubling of its work, so "lately" is its last two doublings.
/// </summary>
internal sealed class Allotment(IReadOnlyList<Subsolver> subsolvers)
{
    /// <summary>Factors on a subsolver's work: over which its gain is taken, and between two notes of it.</summary>
    private const double Lately = 4, Spacing = 1.1;

    /// <summary>
    /// What is presumed of one that gains nothing, so that none starves: if it holds an end of the gap, and if not.
    /// </summary>
    private const double LeaderFloor = 0.1, FollowerFloor = 0.02;

    /// <summary>A bound that trails by more than so many of its gains is unlikely ever to lead.</summary>
    private const double GainsToCatchUp = 3;

    /// <summary>Of the best bound. One whose first estimate trails by more gets no benefit of the doubt.</summary>
    private const double FarBehind = 0.08;

    private readonly Dictionary<Subsolver, List<(double Spent, double Standing)>> courses =
        subsolvers.ToDictionary(subsolver => subsolver, subsolver => new List<(double, double)>());

    /// <summary>To be told whenever a subsolver has had an answer.</summary>
    public void Note(Subsolver subsolver)
    {
        var course = courses[subsolver];
        if (course.Count == 0 || subsolver.Spent > Spacing * course[^1].Spent)
            course.Add((subsolver.Spent, subsolver.Standing));
    }

    /// <summary>Gain for each unit of work. It is infinite for one that has not been tried.</summary>
    /// <param name="pending">The work of its tasks that are under way.</param>
    public double ClaimOf(Subsolver subsolver, double pending) => subsolver.Spent + pending == 0
        ? double.PositiveInfinity
        : GainOf(subsolver) / Math.Max(subsolver.Spent + pending, subsolver.Outlay);

    private static bool IsOutOfReach(Subsolver subsolver, double bound) =>
        subsolver is { IsBound: true, Standing: double.NegativeInfinity, Estimate: > 0 }
        && bound - subsolver.Estimate > FarBehind * bound;

    /// <summary>The root of the part of its gap that it has closed, so that small gains still count.</summary>
    private double GainOf(Subsolver subsolver)
    {
        var (cost, bound) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var other in subsolvers)
        {
            if (other.IsBound)
                bound = Math.Max(bound, other.Estimate);
            else
                cost = other.Estimate;
        }
        var course = courses[subsolver];
        var then = course.FindLastIndex(point => point.Spent <= subsolver.Spent / Lately);
        if (then < 0 || !double.IsFinite(cost - bound))
            return 1;
        if (!double.IsFinite(course[then].Standing - subsolver.Estimate))
            return IsOutOfReach(subsolver, bound) ? FollowerFloor : 1;

        var gain = Math.Abs(subsolver.Estimate - course[then].Standing);
        var behind = subsolver.IsBound ? bound - subsolver.Estimate : 0;
        var closed = gain > 0 ? gain / (gain + behind + Math.Max(0, cost - bound)) : 0;
        return behind == 0
            ? LeaderFloor + Math.Sqrt(closed)
            : FollowerFloor + (Math.Sqrt(closed) * Math.Pow(Math.Min(1, GainsToCatchUp * gain / behind), 2));
    }
}
