using System.Runtime.Intrinsics;

namespace Hen.Optimization.Tests;

/// <summary>The solvers' three views of an exchanger against the verifier's, which has code of its own.</summary>
public sealed class ViewTests
{
    private const int Trials = 1500, Samples = 16;

    private readonly Random random = new(1);

    [Fact]
    public void The_value_is_the_verifiers_and_lies_between_the_optimistic_and_the_pessimistic_bound()
    {
        var (compared, tightBelow, tightAbove) = (0, 0, 0);
        for (var trial = 0; trial < Trials; trial++)
        {
            var (hot, cold) = (Draw(Side.Hot, Between(170, 300)), Draw(Side.Cold, 20));
            var surface = new Surface((MeanKind)(trial % 2), random.Next(4) == 0 ? Between(0.5, 5) : null)
            {
                Fouling = random.Next(4) == 0 ? Between(0, 1) : null,
                Shells = random.Next(2) * random.Next(1, 4),
            };
            var transfer = new HeatTransfer(hot.Curve, cold.Curve, surface);
            var centre = Load(transfer, -Between(170, 270), -Between(170, 270), Between(0, 120));
            var size = Math.Pow(10, Between(-1.5, 1));
            ExchangerLoad[] edges = [.. Enumerable.Range(0, 3).Select(_ => size * Step(transfer))];
            var set = new LoadSet(form => form.At(centre) - edges.Sum(edge => Math.Abs(form.Change(edge))));
            var pessimistic = new WorstZones(transfer, set);
            var mostArea = pessimistic.AreaNeeded(0).Area;
            if (set.RangeOf(new(LoadForm.Duty)).Low <= 0 || double.IsNaN(mostArea.Constant))
                continue;
            var optimistic = new BestZones(new(hot.Curve, Side.Hot, true), new(cold.Curve, Side.Cold, true), surface);
            var box = new EndsBox(
                EndsOf(transfer, form => set.RangeOf(new(form)).Low),
                EndsOf(transfer, form => set.RangeOf(new(form)).High), default);
            optimistic.Cover(box);
            var (mostFlux, fluxPlane) = (optimistic.MostFlux(1e-3), optimistic.TangentNear(box.Centre, 1e-3).Plane);

            for (var sample = 0; sample < Samples; sample++, compared++)
            {
                var load = edges.Aggregate(centre, (sum, edge) => sum + (Math.Clamp(Between(-2, 2), -1, 1) * edge));
                var ends = EndsOf(transfer, form => form.At(load));
                var truth = new ExchangerProfile(
                    new(hot.State, ends.HotIn, ends.HotOut, 1), new(cold.State, ends.ColdIn, ends.ColdOut, 1))
                {
                    U = 1 / surface.Measured,
                    Fouling = surface.Fouling,
                    Shells = surface.Shells > 0 ? surface.Shells : null,
                };
                var area = load.Duty * truth.AreaPerKilowatt(surface.Mean);
                var flux = 1 / truth.AreaPerKilowatt(surface.Mean, Tolerance.Generous);
                CheckValue(transfer, load, area, truth.Approach());

                Assert.True(flux <= mostFlux && flux <= fluxPlane.At(ends), $"Optimistic, trial {trial}");
                var least = pessimistic.Kinks.Append(pessimistic.HotEnd).Append(pessimistic.ColdEnd);
                Assert.True(least.Min(form => form.At(load)) <= truth.Approach() + 1e-9, $"Approach, trial {trial}");
                Assert.True(mostArea.At(load) >= area * (1 - 1e-12), $"Pessimistic, trial {trial}");
                tightBelow += fluxPlane.At(ends) < 1.01 * flux ? 1 : 0;
                tightAbove += mostArea.At(load) < 1.01 * area ? 1 : 0;
            }
        }
        Assert.InRange(compared, Trials * Samples * 2 / 3, Trials * Samples);
        Assert.All([tightBelow, tightAbove], tight => Assert.InRange(tight, compared * 3 / 4, compared));
    }

    private void CheckValue(HeatTransfer transfer, ExchangerLoad load, double area, double approach)
    {
        var (hotEnd, coldEnd) = transfer.EndsAt(load);
        Assert.Equal(approach, transfer.PinchesAt(load).Append(hotEnd).Append(coldEnd).Min(end => end.At(load)), 1e-9);
        Assert.Equal(1, AreaOf(transfer, load) / area, 1e-10);

        // Along a short step the area grows by its slopes, and the kelvins that it has to spare fall to match.
        var step = 1e-6 * Step(transfer);
        var grown = AreaOf(transfer, load + step);
        var (cost, costChange) = CostAlong(transfer, load, step);
        Assert.Equal(1, cost / Math.Pow(area, 0.8), 1e-10);
        Assert.Equal(0.8 * ((grown / area) - 1), costChange / cost, 1e-10 + (1e-3 * Math.Abs(costChange / cost)));
        var spare = transfer.SpareKelvinAt(load, area)!.Value;
        var spareThere = transfer.SpareKelvinAt(load + step, area)!.Value.At(load + step);
        Assert.Equal(0, spare.At(load), 1e-9);
        Assert.Equal(spareThere, spare.At(load + step), 1e-9 + (1e-3 * Math.Abs(spareThere)));
        if (!transfer.IsStraight)
            return;
        var planes = new AreaPlanes(transfer, area);
        Assert.Equal(0, planes.Tightest(load).At(load), 1e-9);

        // However the ratios are cut, some chord is below the true margin.
        PlaneCell[] cells = [PlaneCell.Whole];
        for (var cut = 0; cut < 5; cut++)
            cells = [.. cells.SelectMany(cell => planes.Split(cell, load + (20 * Step(transfer)), guard: 0.01))];
        Assert.InRange(cells.Min(cell => planes.Chord(cell).At(load)), double.MinValue, 1e-9);
    }

    private static double AreaOf(HeatTransfer transfer, ExchangerLoad load) =>
        transfer.ServiceAt(load, keepsCorrection: false).AreaOn(transfer.Surface);

    /// <summary>As sizing has it, for the cost area ^ 0.8.</summary>
    private static unsafe (double Cost, double Change) CostAlong(
        HeatTransfer transfer, ExchangerLoad load, ExchangerLoad step)
    {
        var ends = EndsOf(transfer, form => form.At(load));
        var inside = new ExchangerZones(
            in transfer.On(Side.Hot), in transfer.On(Side.Cold), transfer.Surface,
            Vector256.Create(ends.HotIn, ends.HotOut, ends.ColdIn, ends.ColdOut));
        var need = new AreaNeed(new(0, 1, 0.8), transfer.Surface);
        need.Measure(load.Duty, inside.HotEnd.Value, inside.ColdEnd.Value, inside.Resistance().Value);
        var slopes = stackalloc double[3 + 9];
        need.Differentiate(convexify: false, 1, 0, slopes, slopes + 3);
        var byHeats = (slopes[1] * inside.HotEnd.Slopes) + (slopes[2] * inside.ColdEnd.Slopes)
            + (need.Exponent * need.Cost * inside.Resistance().Slopes);
        return (need.Cost, (slopes[0] * step.Duty) + Vector256.Dot(byHeats, step.Heats));
    }

    private static Ends EndsOf(HeatTransfer transfer, Func<LoadForm, double> read)
    {
        var (hot, cold) = (transfer.HeatsOf(Side.Hot), transfer.HeatsOf(Side.Cold));
        return new(read(hot.Inlet), read(hot.Outlet), read(cold.Inlet), read(cold.Outlet));
    }

    /// <summary>A utility's heats never move.</summary>
    private static ExchangerLoad Load(HeatTransfer transfer, double hotIn, double coldIn, double duty) =>
        new ExchangerLoad(Vector256.Create(hotIn, hotIn + duty, coldIn, coldIn + (1.3 * duty)), duty)
            .Scaled(transfer.On(Side.Hot).IsUtility ? 0 : 1, transfer.On(Side.Cold).IsUtility ? 0 : 1);

    private ExchangerLoad Step(HeatTransfer transfer) => Load(transfer, Between(-1, 1), Between(-1, 1), Between(-1, 1));

    /// <summary>A utility, a straight stream, or one of four pieces that may condense or boil; 300 kW in all.</summary>
    private (SideCurve Curve, StreamState State) Draw(Side side, double supply)
    {
        double Next(double most) => supply += (side == Side.Hot ? -most : most) * random.Next(3) / 2;
        if (random.Next(5) == 0)
        {
            var utility = new Utility("U", side, supply, Next(60), Between(0.2, 3), 1) { Fouling = Between(0, 1) };
            if (random.Next(2) == 0)
                utility = utility with { Segments = [new(supply, Duty: 2), new(Next(40), Duty: 3)], Target = supply };
            return (new(utility, TemperatureUnit.C), utility.State(TemperatureUnit.C));
        }
        var pieces = random.Next(2) == 0 ? 1 : 4;
        var stream = StreamState.Of([.. Enumerable.Range(0, pieces).Select(_ =>
            new StreamState(
                supply, Next(120.0 / pieces), 300.0 / pieces, Between(0.2, 3)) { Fouling = Between(0, 1) })]);
        return (new(stream), stream);
    }

    private double Between(double least, double most) => double.Lerp(least, most, random.NextDouble());
}
