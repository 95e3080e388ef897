using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Search;

/// <summary>Structures that wait to be sized for all periods, each of them once.</summary>
/// <param name="sample">Null if one task can size a structure for all periods.</param>
/// <param name="learn">Is told what is found for a structure.</param>
internal sealed class SizingQueue(
    DesignSpace space, Ledger ledger, SizingSample? sample, Action<Match[], SizeAnswer> learn)
{
    /// <summary>A sizing for all periods keeps about so many threads busy.</summary>
    private const int ThreadsOfATurn = 100;

    private readonly Dictionary<Match[], HashSet<double?>> seen = new(Structures.Comparer);
    private readonly Queue<(Match[] Structure, Func<double> Cutoff, double? Investment)> waiting = [];
    private readonly List<SplitSizing> split = [];
    private int whole;

    /// <summary>Structures that wait or are being sized.</summary>
    public int Count => waiting.Count + whole + split.Count(sizing => !sizing.IsDone);

    /// <summary>The work that its tasks have taken.</summary>
    public double Spent { get; private set; }

    /// <param name="cutoff">The cost to beat, which may fall meanwhile.</param>
    /// <param name="investment">See <see cref="SizeTask.Investment"/>.</param>
    public void Add(Match[] structure, Func<double> cutoff, double? investment = null)
    {
        if (seen.TryAdd(structure, [investment]) || seen[structure].Add(investment))
            waiting.Enqueue((structure, cutoff, investment));
    }

    public Order? Next() => (sample is null ? NextWhole() : NextPart(sample))?.Then(answer => Spent += answer.Work);

    private Order? NextWhole()
    {
        if (!waiting.TryDequeue(out var next))
            return null;
        whole++;
        return Order.Of(new SizeTask([next.Structure], next.Cutoff()) { Investment = next.Investment }, answer =>
        {
            whole--;
            learn(next.Structure, answer);
        });
    }

    /// <summary>
    /// All are sized for the sample first, and then the cheapest for all periods. That lowers the cutoff and widens the
    /// sample for the next, so few have their turn side by side.
    /// </summary>
    private Order? NextPart(SizingSample periods)
    {
        while (waiting.TryDequeue(out var next))
        {
            var (structure, cutoff, investment) = next;
            split.Add(new(new(space, structure), periods, ledger.Width, cutoff, answer => learn(structure, answer))
            {
                Investment = investment,
            });
        }
        while (true)
        {
            split.RemoveAll(sizing => sizing.IsDone);
            if (split.Select(sizing => sizing.Next()).FirstOrDefault(work => work is not null) is { } part)
                return part;
            if (split.Count(sizing => sizing.HasTurn) > ledger.Width / ThreadsOfATurn
                || split.MinBy(sizing => sizing.Estimate) is not { Estimate: not null } cheapest)
            {
                return null;
            }
            cheapest.TakeTurn();
        }
    }
}
