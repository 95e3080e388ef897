using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Tests;

/// <summary>What the proof says that an offer can earn, against scans of its temperatures and schedules.</summary>
public class OfferPayTests
{
    private const double Rounding = 1e-9;

    [Fact]
    public void A_pump_earns_no_more_at_any_temperatures_than_the_proof_allows()
    {
        var (earning, close) = (0, 0);
        foreach (var random in Enumerable.Range(0, 300).Select(seed => new Random(seed)))
        {
            var pump = new HeatPump("pump", Range(random, -20), Range(random, 60), 2, CostLaw.Free)
            {
                Carnot = double.Lerp(0.1, 1, random.NextDouble()),
                Cop = random.Next(4) == 0 ? 1.5 : null,
            };
            if (pump.Low.Min >= pump.High.Max)
                continue;
            var space = SpaceOf(HandWorked.Pair with { HeatPumps = [pump], Electricity = new(100) });
            var (box, group) = (OfferBox.Of(space, [])[0], new PeriodGroup(space, [0]));
            var (hot, cold) = (Prices(group, box.Terms.Hot, random), Prices(group, box.Terms.Cold, random));
            PowerPrice[] power = [new(random.Next(-100, 100), 0.3), new(random.Next(400), 0.7)];

            var claimed = new PumpPay(box, hot, cold).MostEarned(power);

            var scanned = power.Sum(one => one.Part * (
                from low in Scan(box.Low, 40)
                from high in Scan(box.High, 40)
                where low < high
                let share = pump.PowerShare(low, high, TemperatureUnit.C)
                select -((share * one.Price) + hot.At(high) + ((1 - share) * cold.At(low)))).Append(0).Max());
            Assert.True(claimed >= scanned - Rounding, $"{claimed} is below {scanned} for {pump}");
            earning += scanned > 0 ? 1 : 0;
            close += scanned > 0 && claimed < 1.05 * scanned ? 1 : 0;
        }

        Assert.True(earning > 100 && close > earning / 2, $"{close} of {earning} are close");
    }

    [Fact]
    public void A_tank_earns_no_more_by_any_schedule_than_the_proof_allows()
    {
        var (earning, close) = (0, 0);
        foreach (var random in Enumerable.Range(0, 200).Select(seed => new Random(seed)))
        {
            var tank = new HeatLoop("tank", Range(random, 0), Range(random, 130), 2, new(0, 1, 1));
            var hours = random.GetItems([0.5, 1, 4], random.Next(2, 6));
            var space = SpaceOf(HandWorked.Pair with
            {
                Loops = [tank],
                Periods = [.. hours.Select((own, p) => Period.Nominal with { Name = $"p{p}", Hours = own })],
            });
            var system = new UtilitySystem(space, []);
            var (box, groups) = (system.Boxes[0], hours.Select((_, p) => new PeriodGroup(space, [p])).ToArray());
            var levels = Array.ConvertAll(groups, _ => random.Next(-600, 600));
            OfferPrices[] hot = [.. groups.Select((one, p) => Prices(one, box.Terms.Hot, random, 150 + levels[p]))];
            OfferPrices[] cold = [.. groups.Select((one, p) => Prices(one, box.Terms.Cold, random, 150 - levels[p]))];

            var corners = new LoopPay(space, system, box, groups, hot, cold).AtCorners().ToArray();

            // Where heat that passes through earns nothing, the tank is best either full or empty after each period.
            var scanned = (
                from low in Scan(box.Low, 6)
                from high in Scan(box.High, 6)
                let giving = Array.ConvertAll(hot, prices => (prices.At(low) + prices.At(high)) / 2)
                let taking = Array.ConvertAll(cold, prices => (prices.At(low) + prices.At(high)) / 2)
                from full in Enumerable.Range(0, 1 << hours.Length)
                select hours.Select((own, p) =>
                    ((full >> ((p + 1) % hours.Length)) & 1) - ((full >> p) & 1) is var gain && gain > 0
                        ? -taking[p] / own
                        : gain * giving[p] / own).Sum()).Max();
            if (corners.Any(corner => corner.Lost > 0))
            {
                // The verifier lets so many kW pass that a kWh is nothing beside them.
                Assert.True(corners.Max(corner => corner.PerCapacity + corner.Lost) >= scanned - Rounding);
                continue;
            }
            var claimed = corners.Max(corner => corner.PerCapacity);
            Assert.True(claimed >= scanned - Rounding, $"{claimed} is below {scanned} for {tank}");
            earning += scanned > 0 ? 1 : 0;
            close += scanned > 0 && claimed < 1.05 * scanned ? 1 : 0;
        }

        Assert.True(earning > 50 && close > earning / 2, $"{close} of {earning} are close");
    }

    private static DesignSpace SpaceOf(Case plant) =>
        DesignSpace.Of(new SolverContext(plant with { Structure = NetworkStructure.Free }));

    private static TemperatureRange Range(Random random, int from) =>
        from + random.Next(60) is var least ? new(least, least + random.GetItems([0, 2, 30, 70], 1)[0]) : default;

    private static IEnumerable<double> Scan(Interval range, int steps) => Enumerable.Range(0, steps + 1)
        .Select(step => double.Lerp(range.Low, range.High, (double)step / steps)).Distinct();

    /// <summary>They rise along the side by up to 400, to either side of a level.</summary>
    private static OfferPrices Prices(PeriodGroup group, int side, Random random, double level = 0)
    {
        var curve = group.Curves[side]!;
        double[] knots = [0, .. Sorted(random.Next(4)).Select(part => part * curve.Duty), curve.Duty];
        return new(curve, knots, [.. Sorted(knots.Length).Select(part => level + (400 * (part - 0.5)))]);

        IEnumerable<double> Sorted(int count) => Enumerable.Range(0, count).Select(_ => random.NextDouble()).Order();
    }
}
