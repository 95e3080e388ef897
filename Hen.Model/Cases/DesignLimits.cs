namespace Hen.Model.Cases;

/// <summary>The most that a design may have of each of <see cref="NetworkCounts"/>. Null is no limit.</summary>
public sealed record DesignLimits(int? Units = null, int? Splits = null, int? Changes = null)
{
    public static DesignLimits None { get; } = new();

    /// <summary>The budget: the installed cost of all that is bought.</summary>
    public double? Investment { get; init; }

    /// <summary>Tonnes a year.</summary>
    public double? Co2 { get; init; }

    public bool Allow(NetworkCounts counts) =>
        !(counts.Units > Units || counts.Splits > Splits || counts.Changes > Changes);
}
