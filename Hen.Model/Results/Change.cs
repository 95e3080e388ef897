namespace Hen.Model.Results;

public enum ChangeKind { New, Enlarged, Moved, Removed }

/// <summary>One line of a retrofit's work order.</summary>
/// <param name="Cost">
/// As the case's cost laws count it: installed where it gives a lifetime, else a year's. The cost of a new branch
/// stands with an exchanger on it.
/// </param>
/// <param name="Description">What is to be done, in words.</param>
public sealed record Change(string Exchanger, ChangeKind Kind, double Cost, string Description)
{
    /// <summary>The part of the cost that a year bears.</summary>
    public double AnnualCost { get; init; }
}
