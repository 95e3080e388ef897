using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hen.Optimization.Linear;

/// <summary>The highest of many scores and its place, found four at a time and without a branch.</summary>
internal struct Highest
{
    private Vector256<double> scores;
    private Vector256<long> places;

    /// <summary>0 if none was positive.</summary>
    public readonly double Score
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vectors.Largest(scores);
    }

    public readonly int Place
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var lane = Vector256.IndexOf(scores, Score);
            return (int)places[lane] + lane;
        }
    }

    /// <param name="first">The place of the first of the four.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(Vector256<double> four, int first)
    {
        var isHigher = Vector256.GreaterThan(four, scores).AsInt64();
        places = Vector256.ConditionalSelect(isHigher, Vector256.Create((long)first), places);
        scores = Vector256.ConditionalSelect(isHigher.AsDouble(), four, scores);
    }
}
