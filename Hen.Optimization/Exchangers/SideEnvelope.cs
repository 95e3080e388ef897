namespace Hen.Optimization.Exchangers;

/// <summary>Where one period's side lies on an envelope.</summary>
/// <param name="From">The envelope's heat at that side's supply.</param>
/// <param name="Flow">The side's, as a part of the envelope's; 0 for a utility, which limits no duty.</param>
internal readonly record struct Placement(double From, double To, double Flow);

/// <summary>
/// A side that can do whatever it does in any of some periods: with the largest flow, the widest range and the best
/// films. Their curves have one <see cref="ShapeOf">shape</see>, so each is a stretch of it at a part of its flow.
/// </summary>
internal sealed class SideEnvelope
{
    public SideEnvelope(SideCurve[] members, Side side)
    {
        if (members.Length == 1 || members[0].IsOff)
        {
            Curve = members[0];
            Placements = Array.ConvertAll(members, one => one.IsUtility ? new(0, 1, 0) : new Placement(0, one.Duty, 1));
            return;
        }

        var chains = Array.ConvertAll(members, member => member.Pieces);
        var largest = members.MaxBy(FlowOf);
        var sign = side == Side.Hot ? 1 : -1;
        var supply = sign * members.Max(member => sign * member.Supply);
        var bestTarget = sign * members.Max(member => sign * member.Target);
        var furthestTarget = sign * members.Min(member => sign * member.Target);
        var target = IsPinned(largest) ? bestTarget : furthestTarget;
        KeepsTemperatures = !IsPinned(largest)
            || Array.TrueForAll(members, member => (member.Supply, member.Target) == (supply, target));

        var (pieces, start) = (new Piece[chains[0].Length], 0.0);
        foreach (var (i, piece) in largest.Pieces.Index())
        {
            var (from, to) = (i == 0 ? supply : piece.Supply, i == pieces.Length - 1 ? target : piece.Target);
            var duty = IsPinned(largest) || piece.Slope == 0 ? piece.Duty : (to - from) / piece.Slope;
            var film = new Film(chains.Min(own => own[i].Film.Clean), chains.Min(own => own[i].Film.Fouled));
            pieces[i] = new(start, duty, from, to, film);
            start += duty;
        }
        Placements = Array.ConvertAll(members, member =>
        {
            var flow = FlowOf(member) / FlowOf(largest);
            var from = IsPinned(largest) || pieces[0].Slope == 0 ? 0 : (member.Supply - supply) / pieces[0].Slope;
            return member.IsUtility ? new(0, 1, 0) : new Placement(from, from + (member.Duty / flow), flow);
        });
        var reach = members.Zip(Placements, (member, place) => place.From + (member.Reach / place.Flow)).Max();
        Curve = largest.Along(pieces, largest.IsUtility ? start : Math.Max(start, reach));
    }

    public SideCurve Curve { get; }

    /// <summary>By member.</summary>
    public Placement[] Placements { get; }

    /// <summary>False if a utility, or a stream at one temperature, is better than in some period.</summary>
    public bool KeepsTemperatures { get; } = true;

    /// <summary>
    /// What sides must share to have an envelope: the temperatures of their kinks and phase changes, and the
    /// proportions
    /// of their pieces. Thirteen digits keep them within what proofs allow for rounding.
    /// </summary>
    public static string ShapeOf(SideCurve curve) =>
        curve.IsOff ? "off"
        : !curve.HasKinks ? IsPinned(curve) ? "pinned" : "straight"
        : string.Join(' ', curve.Pieces.Select((piece, i) =>
        {
            var from = i > 0 || piece.Slope == 0 || curve.IsUtility ? piece.Supply : double.NaN;
            var to = curve.IsUtility ? piece.Target : double.NaN;
            var (slope, duty) = (piece.Slope * FlowOf(curve), piece.Slope == 0 ? piece.Duty / FlowOf(curve) : 0);
            return FormattableString.Invariant($"{from:R} {to:R} {slope:G13} {duty:G13}");
        }));

    private static bool IsPinned(SideCurve curve) => curve.IsUtility || (!curve.HasKinks && curve.Slope == 0);

    /// <summary>
    /// In proportion to its flow: the heat capacity flow of its first sloping piece, or else its duty.
    /// </summary>
    private static double FlowOf(SideCurve curve)
    {
        if (curve.IsUtility)
            return 1;
        foreach (var piece in curve.Pieces)
        {
            if (piece.Slope != 0)
                return 1 / Math.Abs(piece.Slope);
        }
        return curve.Duty;
    }
}
