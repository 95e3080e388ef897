using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Columns.Proof;

/// <summary>One whole exchanger in one period.</summary>
/// <param name="Candidate">Its number among the <see cref="Candidates"/>.</param>
/// <param name="Duty">kW.</param>
/// <param name="Area">Usable m².</param>
internal readonly record struct Column(int Candidate, Ends Ends, double Duty, double Area)
{
    /// <summary>What counts as a long way for its ends: its duty, unless neither side is a stream.</summary>
    public double Reach() => Math.Min(Duty, 2 * (Ends.HotOut + Ends.ColdOut));
}
