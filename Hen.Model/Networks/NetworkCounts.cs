namespace Hen.Model.Networks;

/// <summary>What a case's limits count.</summary>
/// <param name="Units">Exchangers, heaters and coolers.</param>
/// <param name="Splits">Branches beyond the first of each split; in a retrofit, those that a stream gains.</param>
/// <param name="Changes">Exchangers that are new or moved.</param>
public readonly record struct NetworkCounts(int Units, int Splits, int Changes)
{
    public static NetworkCounts Of(Case plant, Network network) => new(
        network.Exchangers.Count,
        Paths.NewBranches(plant, network).Sum(),
        Hardware.Of(plant, network).Count(unit => unit.Today is null || unit.IsMoved));
}
