namespace Hen.Model.Physics;

/// <summary>A design's costs, in money per year.</summary>
public readonly record struct Costs(double Operating, double Capital)
{
    public double Total => Operating + Capital;

    /// <summary>What the utilities that earn money earn together. <see cref="Operating"/> is net of it.</summary>
    public double Credits { get; init; }

    /// <summary>
    /// The sum of the magnitudes of the capital cost and of each utility's cost. A gap is relative to this, since with
    /// credits the total may be near 0 or below.
    /// </summary>
    public double Magnitude => Total + (2 * Credits);

    /// <summary>The weighted cost of the utilities and the power, and a year's part of all that is bought.</summary>
    public static Costs Of(Case plant, Design design) =>
        Of(plant, design.Network, Array.ConvertAll(BillsOf(plant, design), bill => bill.Price));

    /// <summary>What the utilities and the power would cost if one period lasted all year.</summary>
    public static double OperatingIn(Case plant, Design design, int period) =>
        OperatingIn(plant, design.Network, plant.Periods[period], design.Duties[period]);

    internal static double OperatingIn(Case plant, Network network, Period period, double[] duties) =>
        BillsOf(plant with { Periods = [period with { Weight = 1 }] }, new(network, [duties])).Sum(bill => bill.Price);

    /// <summary>Tonnes a year.</summary>
    public static double Co2Of(Case plant, Design design) => BillsOf(plant, design).Sum(bill => bill.Co2);

    /// <summary>How far a bound is below the total, as a fraction.</summary>
    public double GapTo(double bound) => Magnitude > 0 ? Math.Max(0, (Total - bound) / Magnitude) : 0;

    /// <param name="bills">A year's cost of each utility, and of the power.</param>
    internal static Costs Of(Case plant, Network network, IReadOnlyList<double> bills)
    {
        var splits = plant.SplitCost == 0 ? 0 : plant.AnnualSplitCost * Paths.NewBranches(plant, network).Sum();
        var removals = plant.AnnualRemovalCost * plant.RemovedIn(network).Count();
        var exchangers = network.Exchangers.Zip(Hardware.Of(plant, network), (unit, terms) => terms.Cost(AreaOf(unit)));
        var circuits = Circuit.Of(plant, network).Sum(circuit => circuit.Cost);
        return new(bills.Sum(), exchangers.Sum() + splits + removals + circuits)
        {
            Credits = CreditsAmong(bills),
        };
    }

    /// <summary>What the utilities with a negative bill earn.</summary>
    public static double CreditsAmong(IEnumerable<double> bills) => bills.Sum(bill => Math.Max(0, -bill));

    /// <summary>Of each utility, and last of the power.</summary>
    private static Tariff[] BillsOf(Case plant, Design design)
    {
        var (exchangers, weights) = (design.Network.Exchangers, plant.PeriodWeights());
        var (utilities, circuits) = (plant.Utilities.ToList(), Circuit.Of(plant, design.Network));
        var users = exchangers.Select(exchanger => utilities.IndexOf(plant.UtilityOf(exchanger)!)).ToArray();
        var bills = new Tariff[plant.Utilities.Count + 1];
        for (var p = 0; p < weights.Length; p++)
        {
            var tariffs = plant.TariffsIn(plant.Periods[p]);
            for (var e = 0; e < users.Length; e++)
            {
                if (users[e] >= 0)
                    bills[users[e]] += weights[p] * design.Duties[p][e] * tariffs[users[e]];
            }
            foreach (var circuit in circuits)
                bills[^1] += weights[p] * circuit.Power(design.Duties[p]) * plant.PowerIn(plant.Periods[p]);
        }
        return bills;
    }

    private static double AreaOf(Exchanger exchanger) =>
        exchanger.Area ?? throw new ArgumentException($"{exchanger.Name} has no area.", nameof(exchanger));
}
