using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;
using Hen.Optimization.Sizing.Quick;

namespace Hen.Optimization.Search;

/// <summary>
/// Decides where each walk starts, how long and how hot it is, and which sizer it uses. Where the quick sizer suits the
/// case, most walks are quick. Full ones go beside them, since only they put exchangers in series on a branch or shut
/// one in a period.
/// </summary>
internal sealed class WalkPlanner
{
    /// <summary>How much longer each walk is than the last, if two run side by side.</summary>
    private const double Growth = 1.3;

    /// <summary>
    /// That a walk starts from scratch though good structures are known, and the same for a deep one: a quick walk over
    /// several periods. Those join most streams in one subnetwork, so recombination gains little from fresh starts.
    /// </summary>
    private const double FreshChance = 0.4, DeepFreshChance = 0.15;

    /// <summary>
    /// That a walk from a good free structure chooses branch fractions. The others mix evenly, which is quicker.
    /// </summary>
    private const double ReleaseChance = 0.6, DeepReleaseChance = 0.9;

    /// <summary>
    /// Beside quick walks, full ones get this over the number of streams of the work, and at most half.
    /// </summary>
    private const double FullShare = 4;

    /// <summary>
    /// Factors on the temperatures. A deep walk starts hotter and freezes colder. A full one that is
    /// too short to find a structure only polishes a good one.
    /// </summary>
    private const double DeepStart = 1.4, DeepFreezing = 0.6, Polishing = 0.6;

    private readonly DesignSpace space;
    private readonly Random random;
    private readonly double firstMoves;

    /// <summary>Of the next walk, and of the next full one beside quick ones.</summary>
    private double moves, fullMoves;

    private double workOfFullMove, workOfQuickMove, fullWork, fixedPart;
    private bool hasFullWalk;

    public WalkPlanner(DesignSpace space, Random random, int sampled)
    {
        var streams = Math.Max(1, space.Running.Length);
        (this.space, this.random, IsPlain) = (space, random, QuickSizer.Suits(space));
        moves = fullMoves = firstMoves = 12.0 * streams * streams;
        (workOfFullMove, workOfQuickMove) = (2e-5 * streams * Math.Min(space.Periods, sampled), 1e-6 * streams);
    }

    /// <summary>Whether the <see cref="QuickSizer"/> suits the case.</summary>
    public bool IsPlain { get; }

    /// <summary>How many times as long as the first the next walk is.</summary>
    public double Length => moves / firstMoves;

    public double WorkOfMove(Walk walk) => walk.IsQuick ? workOfQuickMove : workOfFullMove;

    /// <param name="seed">A structure that it must start from.</param>
    /// <param name="spent">The work of the whole search so far.</param>
    /// <param name="walks">How many run side by side.</param>
    public Walk Start(Match[]? seed, Elite elite, double spent, int walks)
    {
        var isQuick = IsPlain && seed is null
            && (hasFullWalk || elite.Count < 2 || fullWork > spent * Math.Min(0.5, FullShare / space.Running.Length));
        var length = TakeLength(isBeside: IsPlain && !isQuick, walks);
        if (seed is not null)
            return new Walk(seed, length, Walk.Warm, space.IsFree ? Mixing.Free : Mixing.Even);

        var releases = space.IsFree
            && random.NextDouble() < (IsPlain && space.Periods > 1 ? DeepReleaseChance : ReleaseChance);
        var (isDeep, polishes) = (isQuick && space.Periods > 1, IsPlain && !isQuick && length < firstMoves);
        var usual = Walk.FreezingFor(fixedPart) * (polishes ? Polishing : 1);
        var (start, freezing) = isDeep ? (DeepStart * usual, DeepFreezing * usual) : (usual, usual);
        if (!polishes && (elite.Count < 2 || random.NextDouble() < (isDeep ? DeepFreshChance : FreshChance)))
        {
            return new Walk(Structures.Start(space), length, Math.Max(Walk.Hot, 2.5 * start), Mixing.Even)
            {
                Freezing = freezing,
                IsQuick = isQuick,
            };
        }
        var warm = Math.Max(Walk.Warm, start * (1 + random.NextDouble()));
        return new Walk(elite.Draw(random), length, warm, releases ? Mixing.Free : Mixing.Even)
        {
            Freezing = freezing,
            IsQuick = isQuick,
        };
    }

    public void Hear(AnnealTask stretch, AnnealAnswer answer)
    {
        ref var workOfMove = ref stretch.IsQuick ? ref workOfQuickMove : ref workOfFullMove;
        workOfMove = double.Lerp(workOfMove, Math.Max(1e-7, answer.Work / (stretch.Moves + 1)), 0.3);
        fullWork += stretch.IsQuick ? 0 : answer.Work;
        fixedPart = double.Lerp(fixedPart, answer.FixedPart ?? fixedPart, 0.3);
    }

    public void End(Walk walk) => hasFullWalk &= walk.IsQuick;

    /// <param name="isBeside">
    /// Whether it is a full walk beside quick ones, which may take twice the work of those.
    /// </param>
    private int TakeLength(bool isBeside, int walks)
    {
        var length = Math.Max(50, isBeside ? Math.Min(fullMoves, 2 * moves * workOfQuickMove / workOfFullMove) : moves);
        if (isBeside)
            (fullMoves, hasFullWalk) = (Math.Max(firstMoves, Growth * length), true);
        else
            moves = Math.Min(1e9, moves * Math.Pow(Growth, 2.0 / walks));
        return (int)Math.Min(1e9, length);
    }
}
