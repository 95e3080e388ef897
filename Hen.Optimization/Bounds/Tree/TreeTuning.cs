namespace Hen.Optimization.Bounds.Tree;

/// <summary>What steers the tree. Whatever these are, what it proves holds.</summary>
internal static class TreeTuning
{
    // Tasks.
    /// <summary>Open nodes, and periods of those that have shares. These hold the tree to a few hundred MB.</summary>
    public const int MostOpenNodes = 500_000, MostPricedPeriods = 1_000_000;

    /// <summary>A tree over so few places is expected to close, until it has had so much work.</summary>
    public const int FewPlaces = 20, WorkToClose = 4;

    /// <summary>The work in a task: long against a message, short against the run.</summary>
    public const double TaskWork = 0.01;

    /// <summary>Over all of its structures.</summary>
    public const int PeriodsSizedInATask = 32;

    // Nodes.
    /// <summary>For a settled structure: splits on area, rounds in each, and doublings of effort.</summary>
    public const int DeepestSplit = 60, MostRounds = 30, MostEffort = 8;

    /// <summary>The boxes that a period may open: in screening a case of one period, and in pricing at first.</summary>
    public const int ScreeningBoxes = 8, PricingBoxes = 200;

    /// <summary>The allowed loss of screening, as a part of the best network's cost.</summary>
    public const double ScreeningLoss = 0.002;

    /// <summary>The allowed loss of pricing, as a part of what the structure seems to cost above the target.</summary>
    public const double PricingLoss = 0.5;

    /// <summary>No structure is taken to cost more than this part above the best network.</summary>
    public const double DearestGuess = 0.1;

    /// <summary>Shares get another round while they promise this part of what the node lacks.</summary>
    public const double WorthARound = 0.15;

    /// <summary>Proofs are tightened if what the node still lacks is within this part of their looseness.</summary>
    public const double WorthTighterProofs = 0.3;

    /// <summary>The part of the sizer's shares that is spread evenly, so that every period has a say.</summary>
    public const double FirstShareFloor = 0.03;

    /// <summary>The part of what a node lacks that each step of its shares aims for.</summary>
    public const double Ambition = 0.4;

    // A period.
    /// <summary>
    /// Relative. A solution this far over an area ceiling still serves as a subgradient; no bound rests on it.
    /// </summary>
    public const double CeilingSlack = 1e-4;

    /// <summary>Rounds of planes in a box.</summary>
    public const int MostCutRounds = 2;

    /// <summary>A plane must gain this part of the allowed loss, or cut off this part of the slack.</summary>
    public const double WorthACut = 0.2, WorthALimit = 0.3;

    /// <summary>Shrinking is tried on the exchangers that are undercharged by this part of the worst.</summary>
    public const double WorthShrinking = 0.3;

    /// <summary>A box that shrinks to this part of its width is solved again instead of being split.</summary>
    public const double ShrunkEnough = 0.5;
}
