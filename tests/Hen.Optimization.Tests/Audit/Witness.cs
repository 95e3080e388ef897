using Hen.Optimization.Bounds;
using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Tests;

/// <summary>A valid network as the verifier sees it. No proof may cut it off, or cost it too high.</summary>
internal sealed class Witness
{
    private readonly DesignSpace space;

    public Witness(DesignSpace space, Design design)
    {
        var layout = new NetworkLayout(space.Case, design.Network);
        (this.space, Design, Costs) = (space, design, Costs.Of(space.Case, design));
        var profiles = space.Case.Periods
            .Select((period, p) =>
                layout.ProfilesAt(space.Case.StreamsIn(period), design.Duties[p], design.Fractions?[p]))
            .ToArray();
        Units = [.. design.Network.Exchangers.Select((exchanger, e) => new Unit(
            space.MatchOf(exchanger), layout.Hardware[e], exchanger.Area!.Value,
            [.. design.Duties.Select(duties => duties[e] > Tolerance.Kilowatt ? duties[e] : 0)],
            [.. profiles.Select(all => all[e])]))];
    }

    public Design Design { get; }

    public Costs Costs { get; }

    public Unit[] Units { get; }

    /// <summary>What removals cost it.</summary>
    public double Removals => space.Case.AnnualRemovalCost * space.Case.RemovedIn(Design.Network).Count();

    /// <summary>Weighted.</summary>
    public double UtilitiesIn(int period) =>
        Units.Sum(unit => space.Weights[period] * space.PriceOf(unit.Match, period) * unit.Duties[period]);

    /// <summary>The least usable m² for each kW that the verifier passes.</summary>
    public static double AreaPerKw(Case plant, ExchangerProfile profile) =>
        profile.AreaPerKilowatt(plant.MeanTemperatureDifference, Tolerance.Generous) / (1 + Tolerance.Relative);

    public double AreaNeeded(Unit unit, int period) =>
        unit.Duties[period] > 0 ? unit.Duties[period] * AreaPerKw(space.Case, unit.Profiles[period]!.Value) : 0;

    /// <summary>Its exchangers that are candidates, each with the number of the one that it is.</summary>
    public (Unit Unit, int Number)[] Among(Candidates candidates) =>
    [
        .. from unit in Units
           from candidate in candidates.All.Index()
           where Is(unit, candidate.Item)
           select (unit, candidate.Index),
    ];

    /// <summary>Whether it is in a node of the whole-exchanger bound.</summary>
    public bool Meets(Candidates candidates, IEnumerable<CountRow> rows, int period = 0)
    {
        var units = Among(candidates);
        return rows.All(row => row.Sign * row.Count <= row.Sign * units.Count(one =>
            row.Group.Holds(candidates.All[one.Number]) && (!row.OnlyRunning || space.Runs(one.Unit.Match, period))));
    }

    private bool Is(Unit unit, Candidate candidate)
    {
        if (!candidate.Match.JoinsSameSidesAs(unit.Match) || candidate.Existing != unit.Match.Tag - 1)
            return false;
        if (unit.Hardware.Today is not { } today)
            return unit.Usable <= candidate.MostArea && (unit.Usable > candidate.LeastArea || candidate.LeastArea == 0);

        // A move along its own streams counts only if it sheds a measured coefficient.
        var isElsewhere = !space.MatchOf(today).JoinsSameSidesAs(unit.Match);
        var isChange = unit.Hardware.IsMoved && (today.U is not null || isElsewhere);
        return candidate.IsChange == isChange && candidate.BuysArea == unit.Hardware.AddedArea(unit.Area) > 0;
    }

    /// <param name="Area">m², installed.</param>
    /// <param name="Duties">By period, like its profiles.</param>
    internal sealed record Unit(
        Match Match, Hardware Hardware, double Area, double[] Duties, ExchangerProfile?[] Profiles)
    {
        public double Cost => Hardware.Cost(Area);

        public double AreaCost => Cost - Hardware.Law.Fixed;

        public double Usable => Hardware.UsableArea(Area);
    }
}
