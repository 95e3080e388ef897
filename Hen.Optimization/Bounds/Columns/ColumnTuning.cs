namespace Hen.Optimization.Bounds.Columns;

/// <summary>What steers the bound from whole exchangers. Whatever these are, what it proves holds.</summary>
internal static class ColumnTuning
{
    // The cases and the tree.
    /// <summary>Periods × streams, of the case and of all open nodes, and streams: a few hundred MB.</summary>
    public const int LargestCase = 150_000, LargestTree = 300_000, MostStreams = 100;

    /// <summary>It takes about so many rounds to pass the bounds whose rounds are cheaper.</summary>
    public const int RoundsToLead = 4;

    // The rounds of a node.
    /// <summary>The work in a task.</summary>
    public const double TaskWork = 0.15;

    /// <summary>The work that a run is taken to have before it, however young it is.</summary>
    public const double UsualRun = 60;

    /// <summary>What column generation and the proof may each leave, as a part of the open gap.</summary>
    public const double Accuracy = 0.03;

    /// <summary>Limits of that, as parts of the cost.</summary>
    public const double FinestAccuracy = 2e-5, CoarsestAccuracy = 3e-3;

    /// <summary>
    /// Parts of the open gap that a refinement, and a window of share rounds, must gain to be repeated.
    /// </summary>
    public const double RefiningGain = 0.03, SharesGain = 0.001;

    /// <summary>
    /// The part of the open gap that a proof must stand to gain while the root is still being improved: at any level,
    /// and once the last proof is so old that the run may well end before the next.
    /// </summary>
    public const double ProvingGain = 0.15, OverdueGain = 0.03;

    /// <summary>A proof is old after so many times its own work, and at least this part of the run's.</summary>
    public const double ProofsBetween = 3, PartOfRunBetween = 0.15;

    /// <summary>The part of a node's lead over the proven bound that a rough proof may leave.</summary>
    public const double SpareLead = 0.2;

    /// <summary>Of the root, of the knots in a period, and of the attempts at one proof.</summary>
    public const int MostRefinements = 12, MostKnots = 900, MostProofs = 5;

    /// <summary>The most rounds of the shares: on the root's first knots, on its finer ones, and in a child.</summary>
    public const int FirstRounds = 30, LaterRounds = 20, ChildRounds = 6;

    /// <summary>Rounds of the shares that are judged together.</summary>
    public const int Window = 5;

    /// <summary>
    /// The factor on the allowed loss once it would hide what is left to gain: from the root's last proof on, and after
    /// the first rounds of the shares, which could not otherwise tell a good step from a bad one.
    /// </summary>
    public const double LateFineness = 0.25;

    /// <summary>Of a spread search for columns: the candidates in a part, and the threads for each part.</summary>
    public const int LeastCandidates = 40, ThreadsForAPart = 4;

    /// <summary>With more, the master problems outweigh the search, and would hold up the design loop.</summary>
    public const int MostKnotsToSpread = 500;

    // Column generation.
    /// <summary>Of the trust region, in parts of the prices' scales.</summary>
    public const double LeastRadius = 2e-3, MostRadius = 1e3;

    /// <summary>Duals are settled when no step of this length promises a gain.</summary>
    public const double FairRadius = 0.05;

    /// <summary>For each price: the columns that go into a master problem, and those that are kept.</summary>
    public const int ColumnsInMaster = 3, ColumnsKept = 3;

    /// <summary>Searches for columns within one trust region.</summary>
    public const int MostPasses = 4;

    /// <summary>Master problems: to steer the shares, and to settle the duals.</summary>
    public const int FewSteps = 2, MostSteps = 40;

    /// <summary>Of a search that confirms settled duals. It is still cheap beside a proof.</summary>
    public const int ThoroughDraws = 20;

    /// <summary>The part of the allowed loss that such a search may find without unsettling them.</summary>
    public const double Leeway = 0.3;

    /// <summary>The part of the allowed loss that goes to <see cref="Relaxation.ChargeHeldBack"/>.</summary>
    public const double HeldBack = 0.1;

    /// <summary>K. Only scales the prices.</summary>
    public const double TypicalDifference = 30;

    // Knots.
    /// <summary>Of each stream.</summary>
    public const int FirstSlices = 3;

    /// <summary>
    /// Of a stream's duty: the slice at the pinch, across which the price may jump, and the thinnest.
    /// </summary>
    public const double ThinSlice = 2e-4;

    /// <summary>The most that one refinement adds, as a part of the knots that there are.</summary>
    public const double KnotGrowth = 0.4;

    // The local search.
    /// <summary>In one climb.</summary>
    public const int MostTrials = 400;

    /// <summary>Steps, as parts of the column's duty.</summary>
    public const double FirstStep = 0.12, LastStep = 0.004;

    /// <summary>K. Keeps a point that was moved to the approach on the right side of it.</summary>
    public const double Clearance = 1e-10;

    /// <summary>
    /// Of the smaller stream's duty. Smaller columns would give the master rows that it cannot resolve.
    /// </summary>
    public const double LeastDuty = 1e-5;

    /// <summary>The steps that bring a column back to its least F, and how close they bring it.</summary>
    public const int MostShortenings = 16;
    public const double SpareCorrection = 2e-5;

    /// <summary>An exchanger that has no least F is tried down to this one.</summary>
    public const double LowestCorrection = 0.1;

    // The proof.
    /// <summary>A proof that stops here still gives a bound: that of its worst open box.</summary>
    public const int MostBoxes = 60_000;

    /// <summary>In a box: its tangents, and the least part of its greatest duty at which they touch.</summary>
    public const int MostTangents = 12;
    public const double LeastTangentDuty = 0.05;

    /// <summary>Against the prices in the choice of an axis. Tangents follow the cost without much branching.</summary>
    public const double CostWeight = 0.3;

    /// <summary>Duals worth so many times the usual are tried as a ray, which may lose this part of them.</summary>
    public const double Runaway = 100, LossOfRay = 0.1;

    // Forks.
    /// <summary>A count that is nearer to a whole number is not forked on.</summary>
    public const double LeastFraction = 0.02;

    /// <summary>Of the mean area. Blends of sizes that are nearer to it are left alone.</summary>
    public const double LeastSpread = 0.01;

    /// <summary>What the spread of a blend's costs counts for, beside what it saves by the law's curve.</summary>
    public const double SpreadWeight = 0.1;

    /// <summary>Against a fork on a count, whose children have less room to find another blend.</summary>
    public const double SizeDiscount = 0.2;

    /// <summary>Exchangers of one pair. Without a fixed charge a solution may take any number.</summary>
    public const int MostRanks = 4;
}
