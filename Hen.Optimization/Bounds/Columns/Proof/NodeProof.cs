namespace Hen.Optimization.Bounds.Columns.Proof;

/// <summary>Adds up what the groups prove under one set of duals.</summary>
internal sealed class NodeProof
{
    private readonly Inventory inventory;
    private readonly IReadOnlyList<PeriodGroup> groups;
    private readonly GroupProof?[] proofs;

    /// <summary>By group, the portions of its candidates that are still to come.</summary>
    private readonly int?[] missing;

    public NodeProof(Inventory inventory, IReadOnlyList<PeriodGroup> groups, Duals proposed)
    {
        (this.inventory, this.groups, Duals) = (inventory, groups, inventory.Admissible(groups, proposed));
        (proofs, missing) = (new GroupProof?[groups.Count], new int?[groups.Count]);
    }

    /// <summary>Admissible: those that the groups are to prove.</summary>
    public Duals Duals { get; }

    public bool IsCostFree => inventory.IsCostFree;

    /// <summary>−∞ until every portion of every group is there.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    public void Add(int group, GroupProof portion, int portions)
    {
        (proofs[group], missing[group]) = (proofs[group]?.And(portion) ?? portion, (missing[group] ?? portions) - 1);
        if (!Array.TrueForAll(missing, count => count == 0))
            return;
        var lowered = Duals with { Groups = [.. Duals.Groups.Zip(proofs, (own, proof) => own.Lowered(proof!.Shifts))] };
        Bound = inventory.Worth(Duals.Counts) + proofs.Select((proof, g) => proof!.Bound(groups[g])).Sum()
            + inventory.WorthOfOffers(groups, lowered);
        ProofStep.Referee?.Invoke(
            new NodeProven(inventory, groups, Duals, proofs!, Bound, [.. BoundsWithCandidates()]));
    }

    /// <summary>For each candidate, a bound on the node's networks that have one.</summary>
    public IEnumerable<(int Candidate, double Bound)> BoundsWithCandidates() =>
        inventory.Allowed.Select(c => (c, Bound + inventory.ReducedCost(c, groups, Duals)));
}

internal sealed record NodeProven(
    Inventory Inventory, IReadOnlyList<PeriodGroup> Groups, Duals Duals, GroupProof[] Proofs, double Bound,
    (int Candidate, double Bound)[] WithCandidates)
    : ProofStep;
