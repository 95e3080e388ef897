using Hen.Optimization.Flexibility.Periods;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility.Global;

/// <summary>An end of an arc. A control rule is given at the knots, and is linear in the flow between them.</summary>
internal readonly record struct Knot(double Supply, double Flow, StreamPoint Point);

/// <summary>
/// A place at which a control rule is checked: a knot, or the apex of the arc between two. The stream's own
/// temperatures read the rule at <paramref name="Own"/> of the way between the knots, all else at
/// <paramref name="Other"/>.
/// </summary>
internal readonly record struct Corner(
    int From, int To, double Own, double Other, double Supply, double Flow, StreamPoint Point)
{
    public bool IsApex => From != To;
}

/// <summary>
/// One stream's part of a box. Along an arc, duties are linear in the flow w, and the stream's own temperatures are
/// linear in 1/w. The curve (w, 1/w) lies within the triangle of its two ends and the apex where their tangents meet,
/// at the harmonic mean of w and of 1/w. So what is concave in that plane is least at one of these three corners.
/// </summary>
internal sealed class Patch
{
    public Patch(Ranges ranges, int stream, Arc[] arcs)
    {
        var (knots, apexes) = (new List<Knot>(), new List<Corner>());
        foreach (var (supply, from, to) in arcs)
        {
            knots.Add(new(supply, to, ranges.StreamAt(stream, supply, to)));
            if (from == to)
                continue;
            knots.Add(new(supply, from, ranges.StreamAt(stream, supply, from)));
            var middle = (from + to) / 2;
            var harmonic = (1 + from) / (2 + from + to);
            apexes.Add(new(knots.Count - 1, knots.Count - 2, 0.5, harmonic, supply, middle,
                ranges.StreamAt(stream, supply, middle)));
        }
        Knots = [.. knots];
        Corners = [.. knots.Select((knot, k) => new Corner(k, k, 0, 0, knot.Supply, knot.Flow, knot.Point)), .. apexes];
    }

    public Knot[] Knots { get; }

    /// <summary>The knots, in their order, and then the apexes.</summary>
    public Corner[] Corners { get; }
}
