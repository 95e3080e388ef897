using System.Runtime.Intrinsics;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Flowsheet;

/// <summary>
/// The loads of a given network as functions of its free duties, which are the controls, and of its streams' duties.
/// At fixed branch fractions they are linear in both. A control is a duty in per cent of its smaller stream's.
/// </summary>
internal sealed class LoadMap
{
    /// <summary>The fraction of a branch that takes its share of the duty, and so mixes at one temperature.</summary>
    public const double Even = double.NaN;

    [ThreadStatic]
    private static Nozzles? nozzles;

    private readonly Piping piping;
    private readonly HeatBalance balance = new();

    /// <param name="carries">By exchanger, whether it may have a duty.</param>
    public LoadMap(Piping piping, SideCurve[] states, bool[] carries, Period period)
    {
        this.piping = piping;
        balance.Grow(piping, states, carries, period);
        Remainders = [.. balance.Tree.Select(node => node.Edge).Concat(Controls).Where(edge => edge >= piping.Count)];
    }

    /// <summary>The edges of the <see cref="HeatBalance"/> whose duties are free.</summary>
    public List<int> Controls => balance.Chords;

    /// <summary>The edges that are a soft stream's vent, or the imbalance of a group that has no utility.</summary>
    public int[] Remainders { get; }

    /// <inheritdoc cref="HeatBalance.Loose"/>
    public List<(Chosen Offer, double Gain)> Loose => balance.Loose;

    /// <summary>One per cent of the most that an edge could carry, in kW.</summary>
    public double PercentOf(int edge) => balance.SizeOf(edge) / 100;

    /// <summary>
    /// After those of the <see cref="HeatBalance"/>, each utility has an edge for all its duty. That of an offer's cold
    /// side is for what the offer gains.
    /// </summary>
    public int EdgeOf(int utility) => piping.Count + utility;

    /// <summary>
    /// For each of some edges: its loads per unit of each control, then per kW of each stream, and last those that the
    /// tanks' gains cause.
    /// </summary>
    /// <param name="fractions">By branch. <see cref="Even"/> only where <see cref="Split.MayMixEvenly"/>.</param>
    public ExchangerLoad[][] Slopes(int[] edges, double[] fractions)
    {
        var (follower, variables) = (nozzles ??= new(), Controls.Count + piping.Space.Streams + 1);
        follower.Reset(piping, variables);
        foreach (var (j, edge) in Controls.Index())
            follower.Duties.Slopes(edge)[j] = PercentOf(edge);
        foreach (var (stream, edge) in balance.Tree)
            follower.Duties.Slopes(edge)[Controls.Count + stream] = 1;
        balance.Close(follower.Duties);
        for (var edge = 0; edge < balance.Edges; edge++)
            (follower.Duties.Slopes(edge)[variables - 1], follower.Duties.Value(edge)) =
                (follower.Duties.Value(edge), 0);
        Follow(follower, fractions);
        return Array.ConvertAll(edges, edge =>
        {
            var slopes = Read(follower, edge, variables);
            for (var side = Side.Hot; side <= Side.Cold && edge < piping.Count; side++)
            {
                if (piping.Matches[edge].On(side) is var stream && !piping.Space.IsUtility(stream))
                    slopes[Controls.Count + stream] -= (LoadForm.Inlet(side) + LoadForm.Outlet(side)).Weights;
            }
            return slopes;
        });
    }

    /// <summary>
    /// For each of some edges, at given duties: the slopes of its loads by the logarithm of some branches' flows, with
    /// the other branches of their splits making room.
    /// </summary>
    /// <param name="duties">By edge.</param>
    public ExchangerLoad[][] FlowSlopes(int[] edges, double[] duties, double[] fractions, (Split, int Branch)[] varied)
    {
        var follower = nozzles ??= new();
        follower.Reset(piping, varied.Length);
        for (var e = 0; e < piping.Count; e++)
            follower.Duties.Value(e) = duties[e];
        foreach (var (j, (split, branch)) in varied.Index())
        {
            foreach (var other in split.Branches)
                follower.Fractions.Slopes(other)[j] = -fractions[other] * fractions[branch];
            follower.Fractions.Slopes(branch)[j] += fractions[branch];
        }
        Follow(follower, fractions);
        return Array.ConvertAll(edges, edge => Read(follower, edge, varied.Length));
    }

    private static void Follow(Nozzles follower, double[] fractions)
    {
        var chosen = Array.ConvertAll(fractions, fraction => !double.IsNaN(fraction));
        for (var branch = 0; branch < fractions.Length; branch++)
            follower.Fractions.Value(branch) = chosen[branch] ? fractions[branch] : 0;
        follower.Follow(chosen);
    }

    /// <summary>What a kW of an exchanger adds to the edge of a side.</summary>
    private double PartOf(Match match, int side) =>
        Array.Find(piping.Space.InUse, offer => offer.Terms.Cold == side)?.GainBy(match)
            ?? (match.Touches(side) ? 1 : 0);

    private ExchangerLoad[] Read(Nozzles follower, int edge, int variables)
    {
        var (slopes, heats, first) = (new ExchangerLoad[variables], follower.Heats, Nozzles.Inlet(edge, Side.Hot));
        for (var j = 0; j < variables; j++)
        {
            var passed = edge >= piping.Count ? default : Vector256.Create(
                heats.Slopes(first)[j], heats.Slopes(first + 1)[j], heats.Slopes(first + 2)[j],
                heats.Slopes(first + 3)[j]);
            var duty = edge < balance.Edges ? follower.Duties.Slopes(edge)[j] : 0;
            for (var e = 0; e < piping.Count && edge >= balance.Edges; e++)
                duty += PartOf(piping.Matches[e], edge - piping.Count) * follower.Duties.Slopes(e)[j];
            slopes[j] = new(passed, duty);
        }
        return slopes;
    }
}
