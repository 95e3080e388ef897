using Hen.Optimization.Problem;

namespace Hen.Optimization.Bounds.Columns.Proof;

/// <summary>The candidates that have all of the marks given; a null mark fits any.</summary>
internal sealed record Group
{
    /// <summary>A stream or utility that they are on.</summary>
    public int? Stream { get; init; }

    public int? Pair { get; init; }

    /// <summary>See <see cref="Candidate.Existing"/>.</summary>
    public int? Existing { get; init; }

    public bool? IsChange { get; init; }

    public bool? BuysArea { get; init; }

    /// <summary>Money: the least fixed charge.</summary>
    public double? Charged { get; init; }

    /// <summary>The candidates must have been cut there, so that it holds the same exchangers for good.</summary>
    public ClassCut? Beyond { get; init; }

    public bool Holds(Candidate candidate) =>
        (Stream is null || candidate.Match.Touches(Stream.Value))
        && (Pair ?? candidate.Pair) == candidate.Pair
        && (Existing ?? candidate.Existing) == candidate.Existing
        && (IsChange ?? candidate.IsChange) == candidate.IsChange
        && (BuysArea ?? candidate.BuysArea) == candidate.BuysArea
        && (Charged ?? 0) <= candidate.Law.Fixed
        && (Beyond is not { } cut || (candidate.IsOf(cut) && candidate.IsBeyond(cut) == true));
}

/// <summary>What a row adds up over a network's exchangers.</summary>
internal enum Measure
{
    Exchangers,

    /// <summary>What a year bears of their cost.</summary>
    Capital,

    /// <summary>The tonnes of a year. They go with the duties, and not with what is installed.</summary>
    Co2,
}

/// <summary>
/// A network has at least, or at most, so many exchangers of a group; or at most so much of a measure.
/// </summary>
internal sealed record CountRow(Group Group, bool AtLeast, double Count)
{
    public Measure Measure { get; init; }

    /// <summary>What a network pays for each exchanger that it is short. No price is higher.</summary>
    public double? Penalty { get; init; }

    /// <summary>Of its dual price in the bound.</summary>
    public int Sign => AtLeast ? 1 : -1;

    public bool Forbids => !AtLeast && Count == 0 && Measure == Measure.Exchangers;

    /// <summary>A count is whole, so every network keeps one of these two.</summary>
    public static CountRow[] Either(Group group, int count) =>
        [new(group, AtLeast: false, count), new(group, AtLeast: true, count + 1)];
}
