using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Search;

/// <summary>
/// Looks for the best network with each smaller number of units or, in a retrofit, of changes; under a budget, with
/// each smaller investment. A pass makes one walk under each such limit, from the networks next to it, and every pass
/// has longer walks than the last.
/// </summary>
internal sealed class AlternativeSearch(DesignSpace space, Ledger ledger, SearchSubsolver search, int seed)
{
    /// <summary>Its part of the search's work. In a retrofit the choices are much of the answer.</summary>
    private const double NewDesignShare = 0.05, RetrofitShare = 0.35;

    /// <summary>
    /// Moves of a first walk, by the square of the number of streams, and their factor with each pass.
    /// </summary>
    private const double FirstMoves = 6, Growth = 1.6;

    /// <summary>
    /// A first pass misses a retrofit's best single change as often as not. So its run waits for this many passes, or
    /// for this much of their work, even if the gap is proven.
    /// </summary>
    private const double RetrofitPasses = 7, RetrofitWork = 5;

    private readonly Random random = new(~seed);
    private readonly Queue<(Walk Walk, int Most)> resting = [];
    private int next = -1, passes, busy;
    private double spent;

    public bool HasHadItsChance => ledger.Complexity is not > 0
        || (passes > 1 && (space.Today is null || passes > RetrofitPasses || spent > RetrofitWork));

    private SizingQueue ToSize => field ??= search.NewQueue();

    /// <summary>Larger while the run waits for nothing else, and smaller once the choices have been made.</summary>
    private double Share => !HasHadItsChance && ledger.GapIsReached
        ? 0.5
        : (space.Today is null ? NewDesignShare : RetrofitShare) / (passes > RetrofitPasses ? 2 : 1);

    /// <summary>Null while it has had its share.</summary>
    public Order? Next() => spent <= Share * search.Spent ? NextOrder()?.Then(answer => spent += answer.Work) : null;

    private Order? NextOrder()
    {
        if (ToSize.Next() is { } sizing)
            return sizing;
        if (!resting.TryDequeue(out var walk))
        {
            // Each walk builds on the last one's network, so few run side by side.
            if (busy + ToSize.Count > ledger.Width / 8 || !search.CanWalk
                || ledger.Complexity is not (> 0 and var complexity))
            {
                return null;
            }
            var most = NextLimit(complexity);
            (walk, busy) = ((StartWalk(most), most), busy + 1);
        }
        return search.Stretch(walk.Walk, _ =>
        {
            if (walk.Walk.MovesLeft > 0)
            {
                resting.Enqueue(walk);
                return;
            }
            busy--;
            if (walk.Walk.Best is { } best && search.IsPromising(walk.Walk.BestCost, ledger.CostWithin(walk.Most)))
                ToSize.Add(best, () => ledger.CostWithin(walk.Most), walk.Walk.Limits!.Investment);
        });
    }

    /// <summary>
    /// A retrofit goes up from no change. A new design goes down from its units, until two limits have given nothing.
    /// </summary>
    private int NextLimit(int complexity)
    {
        next = space.Today is null ? Math.Min(next, complexity) - 1 : next + 1;
        var hasEnded = space.Today is null
            ? next < 1 || double.IsPositiveInfinity(ledger.CostWithin(next + 2))
            : next >= complexity || passes == 0;
        if (hasEnded)
            (next, passes) = (space.Today is null ? complexity - 1 : 0, passes + 1);
        return next;
    }

    private Walk StartWalk(int most)
    {
        var known = ledger.Alternatives.Select(one => one.Network).ToArray();
        var above = ledger.Alternatives.Count(one => one.CountIn(space.Case) <= most);
        var from = above == 0 || (above < known.Length && passes > 1 && random.Next(3) == 0) ? above : above - 1;
        var moves = FirstMoves * space.Running.Length * space.Running.Length * Math.Pow(Growth, passes - 1);
        var limits = Alternative.LimitsUpTo(space.Case, most);
        var mixing = space.IsFree ? Mixing.Free : Mixing.Even;
        return new Walk(Structures.Of(space, known[from]), (int)Math.Clamp(moves, 50, 1e9), Walk.Hot, mixing)
        {
            Limits = limits,
            IsQuick = search.IsPlain,
        };
    }
}
