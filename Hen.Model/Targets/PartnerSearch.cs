namespace Hen.Model.Targets;

/// <summary>
/// Looks for a stream or utility that could take a stream the last step to its target. In that exchanger the stream
/// leaves at its target, and the partner enters no better than at its own supply temperature.
/// </summary>
/// <param name="states">By period, the streams and then the utilities.</param>
internal sealed class PartnerSearch(Case plant, StreamState[][] states)
{
    private readonly HashSet<ForbiddenMatch> forbidden = [.. plant.Forbidden];
    private readonly bool isFree = plant.IsFree;

    private readonly double[] contributions =
        [.. plant.Streams.Select(plant.ContributionOf), .. plant.Utilities.Select(u => plant.ContributionOf(u.Name))];

    /// <summary>
    /// By stream and partner, the first period in which the two cannot keep the approach at all; -1 if none.
    /// </summary>
    private readonly Dictionary<(int, int), int> clashes = [];

    private enum Obstacle { None, Off, Inlet, Forbidden, Outlet, OtherPeriod }

    /// <summary>Partners are numbered streams first, then utilities.</summary>
    private int Partners => plant.Streams.Count + plant.Utilities.Count;

    public bool CanFinish(int stream, int period)
    {
        if (states[period][stream].IsOff || plant.Streams[stream].Soft)
            return true;
        for (var partner = Partners - 1; partner >= 0; partner--)
        {
            if (KindOf(partner) != plant.Streams[stream].Kind && ObstacleTo(stream, partner, period) == Obstacle.None)
                return true;
        }
        return false;
    }

    public string Explain(int stream, int period)
    {
        var (own, state) = (plant.Streams[stream], states[period][stream]);
        var hot = own.Kind == Side.Hot;
        var obstacles = Enumerable.Range(0, Partners)
            .Where(partner => KindOf(partner) != own.Kind)
            .ToLookup(partner => ObstacleTo(stream, partner, period));
        List<string> causes =
        [
            .. obstacles[Obstacle.Inlet]
                .OrderBy(partner => (Sign(stream) * states[period][partner].Supply) + contributions[partner]).Take(1)
                .Select(partner => $"{NameOf(partner)} arrives at {Temperature(states[period][partner].Supply)}"),
            .. obstacles[Obstacle.Forbidden].Select(partner => $"the match with {NameOf(partner)} is forbidden"),
            .. obstacles[Obstacle.Outlet].Select(partner =>
                $"{NameOf(partner)} must leave at {Temperature(states[period][partner].Target)}, "
                + $"too {(hot ? "warm" : "cold")} for a stream that arrives at {Temperature(state.Supply)}"),
            .. obstacles[Obstacle.OtherPeriod].Select(partner => $"an exchanger with {NameOf(partner)} would break the "
                + $"minimum approach in period {plant.Periods[clashes[(stream, partner)]].Name}"),
            .. obstacles[Obstacle.Off].Select(partner => $"{NameOf(partner)} is off"),
        ];
        var approach = contributions[stream] + obstacles.SelectMany(partners => partners)
            .OrderBy(partner => (Sign(stream) * states[period][partner].Supply) + contributions[partner])
            .Select(partner => contributions[partner]).FirstOrDefault(plant.MinApproach / 2);
        var limit = Temperature(state.Target - (Sign(stream) * approach));
        var need = approach > 0
            ? $"at {limit} or {(hot ? "colder" : "hotter")}, "
                + $"to keep the minimum approach of {Words.Number(approach)} K"
            : $"{(hot ? "colder" : "hotter")} than {limit}, since an approach of 0 takes an infinite area";
        var other = hot ? "cold" : "hot";
        return $"{own.Name} cannot reach its target of {Temperature(state.Target)}. That needs a partner {need}, but "
            + (causes.Count > 0 ? Words.List(causes) : $"the case has no {other} stream or utility")
            + $". Add a {other} utility that can serve it, or change the target."
            + (hot || !obstacles[Obstacle.Outlet].Any() ? "" : " A hot utility cannot leave colder than the stream "
                + "enters. If it stands for a furnace, whose stack is cooled by air, give it a target above that, and "
                + "the furnace's \"efficiency\".");
    }

    private Obstacle ObstacleTo(int stream, int partner, int period)
    {
        var (own, other) = (states[period][stream], states[period][partner]);
        if (other.IsOff)
            return Obstacle.Off;
        var least = Math.Max(LeastApproach(stream, partner), Tolerance.LeastDifference - Tolerance.Rounding);
        if (Sign(stream) * (own.Target - other.Supply) < least)
            return Obstacle.Inlet;
        var (hot, cold) = Sign(stream) > 0 ? (stream, partner) : (partner, stream);
        if (forbidden.Count > 0 && forbidden.Contains(new(NameOf(hot), NameOf(cold))))
            return Obstacle.Forbidden;
        if (WidestEnd(stream, partner, period) < least)
            return Obstacle.Outlet;
        return isFree || FirstClash(stream, partner) < 0 ? Obstacle.None : Obstacle.OtherPeriod;
    }

    /// <summary>An exchanger in a stage keeps the minimum approach in every period, also where it is idle.</summary>
    private int FirstClash(int stream, int partner) =>
        clashes.TryGetValue((stream, partner), out var known)
            ? known
            : clashes[(stream, partner)] = Search(stream, partner);

    private int Search(int stream, int partner)
    {
        for (var p = 0; p < states.Length; p++)
        {
            if (!states[p][stream].IsOff && !states[p][partner].IsOff
                && WidestEnd(stream, partner, p) < LeastApproach(stream, partner))
                return p;
        }
        return -1;
    }

    /// <summary>
    /// The most that the end where the stream enters can be. A utility always runs all the way to its target.
    /// </summary>
    private double WidestEnd(int stream, int partner, int period)
    {
        var other = states[period][partner];
        return Sign(stream)
            * (states[period][stream].Supply - (partner < plant.Streams.Count ? other.Supply : other.Target));
    }

    private double LeastApproach(int stream, int partner) =>
        contributions[stream] + contributions[partner] - Tolerance.ShortfallAllowed;

    private int Sign(int stream) => plant.Streams[stream].Kind == Side.Hot ? 1 : -1;

    private Utility UtilityOf(int partner) => plant.Utilities[partner - plant.Streams.Count];

    private Side KindOf(int partner) =>
        partner < plant.Streams.Count ? plant.Streams[partner].Kind : UtilityOf(partner).Kind;

    private string NameOf(int partner) =>
        partner < plant.Streams.Count ? plant.Streams[partner].Name : UtilityOf(partner).Name;

    private string Temperature(double value) => Words.Temperature(value, plant.TemperatureUnit);
}
