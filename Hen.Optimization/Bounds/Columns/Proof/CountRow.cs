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

    /// <summary>m², installed. It comes with a pair, and only for new exchangers.</summary>
    public double? LargerThan { get; init; }

    public bool Holds(Candidate candidate) =>
        (Stream is null || candidate.Match.Touches(Stream.Value))
        && (Pair ?? candidate.Pair) == candidate.Pair
        && (Existing ?? candidate.Existing) == candidate.Existing
        && (IsChange ?? candidate.IsChange) == candidate.IsChange
        && (BuysArea ?? candidate.BuysArea) == candidate.BuysArea
        && (Charged ?? 0) <= candidate.Law.Fixed
        && (LargerThan ?? 0) <= candidate.LeastArea;
}

/// <summary>What a row adds up over a period's exchangers.</summary>
internal enum Measure
{
    Exchangers,

    /// <summary>The kW of those on one utility.</summary>
    Duty,

    /// <summary>What a year bears of all that the period needs. What is installed costs no less.</summary>
    Capital,
}

/// <summary>
/// A network has at least, or at most, so many exchangers of a group; or at most so much of a measure.
/// </summary>
/// <param name="OnlyRunning">Whether it counts only those whose streams both run in the period.</param>
internal sealed record CountRow(Group Group, bool AtLeast, double Count, bool OnlyRunning = false)
{
    public Measure Measure { get; init; }

    /// <summary>What a network pays in the period for each exchanger that it is short. No price is higher.</summary>
    public double? Penalty { get; init; }

    /// <summary>Of its dual price in the bound.</summary>
    public int Sign => AtLeast ? 1 : -1;

    public bool Forbids => !AtLeast && Count == 0 && Measure == Measure.Exchangers;

    /// <summary>A count is whole, so every network keeps one of these two.</summary>
    public static CountRow[] Either(Group group, int count) =>
        [new(group, AtLeast: false, count), new(group, AtLeast: true, count + 1)];

    /// <summary>Where the candidates must be cut into size classes for some rows to count them.</summary>
    public static IEnumerable<(int Pair, double Area)> SizeCuts(CountRow[] rows) =>
        rows.Where(row => row.Group.LargerThan is not null)
            .Select(row => (row.Group.Pair!.Value, row.Group.LargerThan!.Value));
}
