using Hen.Optimization.Problem;

namespace Hen.Optimization.Flowsheet;

/// <summary>
/// The balances of heat pumps and loops. Their sides belong to the node of the utilities, so each balance is one more
/// equation, which takes one chord's freedom: heat is shifted around that chord's loop until it holds.
/// </summary>
internal sealed partial class HeatBalance
{
    /// <summary>kW per kW. A chord that changes a gain by less cannot keep that balance.</summary>
    private const double LeastEffect = 1e-9;

    private readonly List<(Chosen Offer, double Gain, double[] Shift)> tied = [];
    private readonly Forms loops = new(), excess = new();

    /// <summary>The offers whose gains no free duty can change, with those that they must have.</summary>
    public List<(Chosen Offer, double Gain)> Loose { get; } = [];

    /// <summary>
    /// Shuts the exchangers of an offer that must balance and has only one side at work. They could have no duty, and
    /// would leave no room inside the limits.
    /// </summary>
    public static void ShutOneSided(Piping piping, Period period, Span<bool> carries)
    {
        for (var isShutting = piping.Space.InUse.Length > 0; isShutting;)
        {
            isShutting = false;
            foreach (var offer in piping.Space.InUse)
            {
                var (takes, gives) = (false, false);
                for (var e = 0; e < piping.Count; e++)
                {
                    var gain = carries[e] ? offer.GainBy(piping.Matches[e]) : 0;
                    (takes, gives) = (takes || gain > 0, gives || gain < 0);
                }
                for (var e = 0; e < piping.Count && takes != gives && offer.GainIn(period) == 0; e++)
                {
                    isShutting = true;
                    carries[e] &= offer.GainBy(piping.Matches[e]) == 0;
                }
            }
        }
    }

    /// <summary>Sets a row of another table to the kW that an offer gains.</summary>
    public void SumGain(Chosen offer, Forms duties, Forms sums, int row)
    {
        sums.SetConstant(row, 0);
        for (var e = 0; e < piping.Count; e++)
        {
            if (offer.GainBy(piping.Matches[e]) is var gain and not 0)
                sums.Add(row, gain, duties, e);
        }
    }

    private void TieOffers(Period period)
    {
        tied.Clear();
        Loose.Clear();
        var count = Chords.Count;
        foreach (var offer in piping.Space.InUse)
        {
            if (offer.GainIn(period) is not { } gain)
                continue;
            loops.Reset(Edges, count);
            for (var j = 0; j < Chords.Count; j++)
                loops.Slopes(Chords[j])[j] = 1;
            Close(loops);
            excess.Resize(1, count);
            SumGain(offer, loops, excess, 0);

            // The largest chord, as on the tree.
            var (pivot, most) = (-1, 0.0);
            for (var j = 0; j < Chords.Count; j++)
            {
                var effect = Math.Abs(excess.Slopes(0)[j]);
                if (effect > LeastEffect && effect * SizeOf(Chords[j]) > most)
                    (pivot, most) = (j, effect * SizeOf(Chords[j]));
            }
            if (pivot < 0)
            {
                Loose.Add((offer, gain));
                continue;
            }
            var shift = new double[Edges];
            for (var edge = 0; edge < Edges; edge++)
                shift[edge] = loops.Slopes(edge)[pivot] / excess.Slopes(0)[pivot];
            tied.Add((offer, gain, shift));
            Chords.RemoveAt(pivot);
        }
    }

    /// <summary>Each shift keeps the balances before it.</summary>
    private void CloseOffers(Forms duties)
    {
        foreach (var (offer, gain, shift) in tied)
        {
            excess.Resize(1, duties.Stride);
            SumGain(offer, duties, excess, 0);
            excess.Value(0) -= gain;
            for (var edge = 0; edge < Edges; edge++)
            {
                if (shift[edge] != 0)
                    duties.Add(edge, -shift[edge], excess, 0);
            }
        }
    }
}
