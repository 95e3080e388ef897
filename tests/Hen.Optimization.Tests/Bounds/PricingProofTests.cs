using Hen.Optimization.Bounds;
using Hen.Optimization.Bounds.Columns;
using Hen.Optimization.Topology;

namespace Hen.Optimization.Tests;

/// <summary>The pricing proof against exchangers at random, which are costed here from the case alone.</summary>
public class PricingProofTests
{
    public static TheoryData<int> Batches => [.. Enumerable.Range(0, 3)];

    [Theory]
    [MemberData(nameof(Batches))]
    public void No_exchanger_has_more_excess_than_is_proven(int batch)
    {
        var (proof, close, all) = (new PricingProof(), 0, 0);
        foreach (var (seed, problem, pricing) in Problems(batch))
        {
            var allowance = problem.Allowances(1e-3 * problem.Scale)(pricing.Candidate);
            var proven = proof.Solve(pricing, allowance, TestContext.Current.CancellationToken).Excess;
            var (random, whole) = (new Random(seed), WholeBox(pricing));
            var most = Enumerable.Range(0, 1000).Max(_ => ExcessAtRandom(problem, pricing, whole, random));

            Assert.True(most <= proven, $"seed {seed}, {pricing.Candidate}: {most} is above {proven}");
            (close, all) = (close + (most > proven - (10 * allowance) ? 1 : 0), all + 1);
        }
        Assert.True(close > all / 5, $"Only {close} of {all} samplings came near the proof.");
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void No_exchanger_in_a_box_is_above_its_bound_or_is_cut_off(int batch)
    {
        var (bounds, checks) = (new BoxBound(), 0);
        foreach (var (seed, problem, pricing) in Problems(batch))
        {
            var random = new Random(seed);
            var rounding = problem.Allowances(1e-9 * problem.Scale)(pricing.Candidate);
            for (var trial = 0; trial < 12; trial++)
            {
                if (!double.IsFinite(ColumnSearch.Sample(pricing, random, 3, out var column)))
                    continue;
                var box = Around(column, pricing, Math.Pow(0.5, random.Next(1, 9)), random);
                var most = Enumerable.Range(0, 60).Max(_ => ExcessAtRandom(problem, pricing, box, random));
                if (!double.IsFinite(most))
                    continue;
                var threshold = most - (rounding * Math.Pow(10, random.Next(1, 9))) - (1e-9 * Math.Abs(most));

                var bound = bounds.Above(pricing, ref box, threshold);

                Assert.True(most <= bound + rounding, $"seed {seed}, {pricing.Candidate}: {most} is above {bound}");
                checks++;
            }
        }
        Assert.True(checks > 1000, $"Only {checks} boxes held an exchanger.");
    }

    /// <summary>
    /// Under duals that column generation has settled on, where very many exchangers nearly tie. A third of the cases
    /// have size classes.
    /// </summary>
    private static IEnumerable<(int Seed, Relaxation Problem, Pricing Pricing)> Problems(int batch)
    {
        foreach (var seed in Enumerable.Range(16 * batch, 16))
        {
            var (plant, best) = BoundedCases.Draw(seed);
            var (context, random) = (new SolverContext(plant), new Random(seed));
            var sizes = seed % 3 == 1 && best.Value is { } design
                ? BoundedCases.SizesOf(context, design.Network, random)
                : [];
            var shares = Relaxation.PlainShares(Superstructure.Of(context), Candidates.Of(context))[0];
            var period = new ColumnPeriod(0, shares, null, double.PositiveInfinity);
            var state = new ColumnTask([period], sizes, ColumnEffort.Settle, seed)
                .Run(context, TestContext.Current.CancellationToken).Periods[0];
            var problem = new Relaxation(context, 0, shares, sizes);
            problem.Price(state.Duals);
            foreach (var pricing in problem.Pricings.OfType<Pricing>().OrderBy(_ => random.Next()).Take(12))
                yield return (seed, problem, pricing);
        }
    }

    /// <summary>Wider than the proof's own, to show that what it leaves out does not matter.</summary>
    private static Box WholeBox(Pricing pricing)
    {
        var (hot, cold) = (Limit(pricing.Hot), Limit(pricing.Cold));
        return new(pricing.Low, new(Inlet(pricing.Hot), hot, Inlet(pricing.Cold), cold), new(0, pricing.MostDuty));

        static double Limit(StreamCurve curve) => curve.Duty * (double.IsFinite(curve.Reach) ? 1 : 1.4);
        static double Inlet(StreamCurve curve) => curve.IsUtility ? 0 : Limit(curve);
    }

    private static Box Around(Column column, Pricing pricing, double size, Random random)
    {
        var (low, high) = (column.Ends, column.Ends);
        for (var end = 0; end < Ends.Count; end++)
        {
            var reach = size * (end < 2 ? pricing.Hot : pricing.Cold).Duty;
            low = low.With(end, Math.Max(pricing.Low.At(end), low.At(end) - (reach * random.NextDouble())));
            high = high.With(end, Math.Min(pricing.High.At(end), high.At(end) + (reach * random.NextDouble())));
        }
        return new(low, high, new(random.Next(2) * (1 - size) * column.Duty, (1 + size) * column.Duty));
    }

    /// <summary>A third of the ends lie on the box's limits, and most duties are as large as they can be.</summary>
    private static double ExcessAtRandom(Relaxation problem, Pricing pricing, Box box, Random random)
    {
        double Within(Interval limits) =>
            limits.Low + (limits.Width * Math.Clamp((1.5 * random.NextDouble()) - 0.25, 0, 1));
        var ends = new Ends(Within(box.Along(0)), Within(box.Along(1)), Within(box.Along(2)), Within(box.Along(3)));
        var (plant, candidate) = (problem.Plant, pricing.Candidate);
        var (hot, cold) = (StateOf(candidate.Match.Hot), StateOf(candidate.Match.Cold));
        if (ends.HotOut <= ends.HotIn || ends.ColdOut <= ends.ColdIn)
            return double.NegativeInfinity;
        double Hot(double place) => double.Lerp(ends.HotIn, ends.HotOut, place);
        double Cold(double place) => double.Lerp(ends.ColdOut, ends.ColdIn, place);
        double[] cuts = [.. Kinks(hot, ends.HotIn, ends.HotOut).Concat(Kinks(cold, ends.ColdOut, ends.ColdIn))
            .Append(0).Append(1).Order()];
        var differences = Array.ConvertAll(
            cuts, place => hot.TemperatureAt(Hot(place)) - cold.TemperatureAt(Cold(place)));
        if (differences.Min() < Math.Max(candidate.Approach - Tolerance.ShortfallAccepted, Tolerance.LeastDifference))
            return double.NegativeInfinity;
        var areaPerKw = Enumerable.Range(1, cuts.Length - 1).Sum(i =>
        {
            var middle = (cuts[i - 1] + cuts[i]) / 2;
            var resistance = candidate.Resistance
                ?? (1 / hot.PieceAt(Hot(middle), out _).H) + (1 / cold.PieceAt(Cold(middle), out _).H);
            return (cuts[i] - cuts[i - 1]) * resistance / MeanDifference.Of(
                plant.Case.MeanTemperatureDifference,
                Tolerance.Generous(differences[i - 1]), Tolerance.Generous(differences[i]));
        });
        var most = Math.Min(Math.Min(pricing.DutyLimit(ends), box.Duty.High), candidate.MostArea / areaPerKw);
        var duty = random.Next(4) > 0 ? most
            : candidate.LeastArea > 0 && random.Next(2) > 0 ? Math.Min(most, candidate.LeastArea / areaPerKw)
            : most * random.NextDouble();
        return duty > box.Duty.Low
            ? pricing.Excess(new(pricing.Number, ends, duty, duty * areaPerKw))
            : double.NegativeInfinity;

        StreamState StateOf(int number) => plant.IsUtility(number)
            ? Passage.Of(plant.Case.Utilities[number - plant.Streams]).Stream
            : plant.Case.StreamsIn(plant.Case.Periods[0])[number];
    }

    private static IEnumerable<double> Kinks(StreamState stream, double from, double to) =>
        Enumerable.Range(1, stream.Pieces.Count - 1)
            .Select(count => (stream.Pieces.Take(count).Sum(piece => piece.Duty) - from) / (to - from))
            .Where(place => place is > 0 and < 1);
}
