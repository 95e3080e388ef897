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
                layout.ProfilesAt(space.Case.SidesIn(period), design.Duties[p], design.Fractions?[p]))
            .ToArray();
        Units = [.. design.Network.Exchangers.Select((exchanger, e) => new Unit(
            space.MatchOf(exchanger) with { Shells = Match.Open }, layout.Hardware[e], exchanger.Area!.Value,
            [.. design.Duties.Select(duties => duties[e] > Tolerance.Kilowatt ? duties[e] : 0)],
            [.. profiles.Select(all => all[e])]))];
    }

    public Design Design { get; }

    public Costs Costs { get; }

    public Unit[] Units { get; }

    /// <summary>Weighted.</summary>
    public double UtilitiesIn(int period) =>
        Units.Sum(unit => space.Weights[period] * space.PriceOf(unit.Match, period) * unit.Duties[period]);

    /// <summary>Weighted, and without that of the power.</summary>
    public double Co2In(int period) =>
        Units.Sum(unit => space.Weights[period] * space.TariffOf(unit.Match, period).Co2 * unit.Duties[period]);

    /// <summary>What it has of an offer. One that it lacks has no capacity, and its widest temperatures.</summary>
    public double ChoiceOf(int offer, Choice choice)
    {
        var own = space.Offers[offer].Offer;
        var (low, high, size) = Design.Network.Installations().FirstOrDefault(one => one.Name == own.Name)
            ?? own.Install(own.Low.Min, own.High.Max, 0);
        return choice switch { Choice.Low => low, Choice.High => high, _ => size };
    }

    /// <summary>The least usable m² for each kW that the verifier passes.</summary>
    public static double AreaPerKw(Case plant, ExchangerProfile profile) =>
        profile.AreaPerKilowatt(plant.MeanTemperatureDifference, Tolerance.Generous) / (1 + Tolerance.Relative);

    public double AreaNeeded(Unit unit, int period) =>
        unit.Duties[period] > 0 ? unit.Duties[period] * AreaPerKw(space.Case, unit.Profiles[period]!.Value) : 0;

    /// <summary>Its exchangers that are candidates, each with the number of the one that it is.</summary>
    public (Unit Unit, int Number)[] Among(Candidates candidates) =>
    [
        .. from unit in Units
           let ways = candidates.All.Index().Where(way => IsWayOf(unit, way.Item) && HasPlace(unit, way.Item)).ToList()
           let shells = ways.Select(way => way.Item.FewestShells).Where(fewest => fewest <= unit.Hardware.Shells)
           from candidate in ways
           where candidate.Item.FewestShells == shells.DefaultIfEmpty().Max() && HasSize(unit, candidate.Item, ways)
           select (unit, candidate.Index),
    ];

    /// <summary>Whether it is in a node of the whole-exchanger bound.</summary>
    public bool IsIn(Inventory inventory)
    {
        var units = Among(inventory.Candidates);
        return units.All(one => inventory.Allowed.Contains(one.Number))
            && inventory.Rows.All(row => row.Penalty is not null || row.Sign * row.Count <= row.Sign * CountOf(row))
            && inventory.System.Boxes.Select(Fits).All(fits => fits);

        double CountOf(CountRow row) => row.Measure == Measure.Co2 ? Costs.Co2Of(space.Case, Design) : units
            .Where(one => row.Group.Holds(inventory.Candidates.All[one.Number]))
            .Sum(one => row.Measure == Measure.Capital ? one.Unit.Cost : 1);
    }

    /// <summary>One that lies on a cut is in the boxes on both sides, unless it buys nothing.</summary>
    private bool Fits(OfferBox box, int offer) =>
        (!box.IsBought || ChoiceOf(offer, Choice.Capacity) > box.Terms.Owned) && Enum.GetValues<Choice>().All(choice =>
            ChoiceOf(offer, choice) is var own && own >= box[choice].Low
            && own <= box[choice].High + (choice == Choice.Capacity ? Tolerance.Rounding * own : 0));

    /// <summary>
    /// One of today's is in the smallest of its classes that has room for it, or else in the largest.
    /// </summary>
    private static bool HasSize(Unit unit, Candidate candidate, List<(int Index, Candidate Item)> ways)
    {
        if (unit.Hardware.Today is null)
            return unit.Usable <= candidate.MostArea && (unit.Usable > candidate.LeastArea || candidate.LeastArea == 0);
        var sizes = ways.Where(way => way.Item.FewestShells == candidate.FewestShells).Select(way => way.Item.MostArea);
        return candidate.MostArea == sizes.Where(most => unit.Usable <= most).DefaultIfEmpty(sizes.Max()).Min();
    }

    private static bool HasPlace(Unit unit, Candidate candidate) => candidate.Marks.All(mark =>
        mark.Cut.Nozzle!.Value is var (end, period)
        && mark.IsBeyond == (unit.Duties[period] > 0 && unit.EndsIn(period).At(end) > mark.Cut.At));

    private bool IsWayOf(Unit unit, Candidate candidate)
    {
        if (!candidate.Match.JoinsSameSidesAs(unit.Match) || candidate.Existing != unit.Match.Tag - 1)
            return false;
        if (unit.Hardware.Today is not { } today)
            return true;

        // A move along its own streams counts only if it sheds a coefficient or a fouling of its own.
        var isElsewhere = !space.MatchOf(today).JoinsSameSidesAs(unit.Match);
        var isChange = unit.Hardware.IsMoved && ((today.U ?? today.Fouling) is not null || isElsewhere);
        return candidate.IsChange == isChange && candidate.BuysArea == unit.Hardware.AddedArea(unit.Area) > 0;
    }

    /// <param name="Area">m², installed.</param>
    /// <param name="Duties">By period, like its profiles.</param>
    internal sealed record Unit(
        Match Match, Hardware Hardware, double Area, double[] Duties, ExchangerProfile?[] Profiles)
    {
        public Ends EndsIn(int period)
        {
            var (hot, cold) = (Profiles[period]!.Value.Hot, Profiles[period]!.Value.Cold);
            return new(hot.HeatIn, hot.HeatOut, cold.HeatIn, cold.HeatOut);
        }

        public double Cost => Hardware.Cost(Area);

        public double AreaCost => Cost - Hardware.Law.Fixed;

        public double Usable => Hardware.UsableArea(Area);
    }
}
