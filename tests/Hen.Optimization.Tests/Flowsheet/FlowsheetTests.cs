using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Tests;

public class FlowsheetTests
{
    [Fact]
    public void Slopes_are_the_derivatives_of_the_quantities()
    {
        var (sheet, search, compared, wrong) = (new PeriodFlowsheet(new Nozzles()), new InteriorSearch(), 0, 0);
        foreach (var space in Enumerable.Range(0, 60).Select(seed => new DesignSpace(RandomPlants.Free(seed))))
        {
            foreach (var structure in SomeNetworks.Wandering(space, 60, 1))
            {
                if (!search.Run(sheet, new Piping(space, structure), 0, Mixing.Free) || sheet.IsAffine)
                    continue;
                sheet.Refresh(withSlopes: true);
                for (var variable = 0; variable < sheet.Variables; variable++)
                    Compare(variable);
            }
        }

        Assert.Equal(0, wrong);
        Assert.InRange(compared, 5000, int.MaxValue);

        // A point on a kink has no derivative, and is left out.
        void Compare(int variable)
        {
            const double Step = 1e-7;
            var (here, ahead, behind) = (At(0), At(Step), At(-Step));
            for (var i = 0; i < here.Length; i++)
            {
                var e = i - sheet.Quantities;
                if (!sheet.IsLimited(e < 0 ? i : Quantity.DutyOf(e)))
                    continue;
                var slope = e < 0 ? sheet.Slopes[(i * sheet.Stride) + variable] : SlopeOfZoning(e);
                var (forward, backward) = ((ahead[i] - here[i]) / Step, (here[i] - behind[i]) / Step);
                var noise = 1e-4 * (1 + Math.Abs(slope));
                if (Math.Abs(forward - backward) < noise)
                    (compared, wrong) = (compared + 1, wrong + (Math.Abs(forward - slope) < noise ? 0 : 1));
            }

            double SlopeOfZoning(int e) => sheet.IsZoned(e) ? sheet.ZoningSlopes[(e * sheet.Stride) + variable] : 0;

            double[] At(double step)
            {
                var start = sheet.Values[..sheet.Quantities];
                for (var i = 0; i < start.Length; i++)
                    sheet.Values[i] += step * sheet.Slopes[(i * sheet.Stride) + variable];
                sheet.Refresh(withSlopes: false);
                var resistances = sheet.Resistances[..sheet.Piping.Count];
                double[] found = [.. sheet.Values[..start.Length], .. resistances.Select(r => Math.Log(r))];
                start.CopyTo(sheet.Values, 0);
                sheet.Refresh(withSlopes: true);
                return found;
            }
        }
    }

    [Fact]
    public void A_branch_may_pass_the_target_of_its_stream_up_to_a_limit()
    {
        // 40 % of C's flow takes 600 kW from 20 °C to 170 °C, and the rest 200 kW. They mix to 100 °C.
        var space = new DesignSpace(new Case
        {
            TemperatureUnit = TemperatureUnit.C,
            MinApproach = 10,
            Stages = 1,
            Structure = NetworkStructure.Free,
            Streams = [new("A", Side.Hot, 200, 200, 1, Duty: 600), new("B", Side.Hot, 70, 70, 1, Duty: 200),
                new("C", Side.Cold, 20, 100, 1, Cp: 10) { Limit = 200 }],
            Utilities = [],
            ExchangerCost = new(0, 1, 1),
        });
        var split = PathStep.Split([[PathStep.Through("E1")], [PathStep.Through("E2")]]);
        var piping = Piping.Of(space, new Network(null, [new("E1", "A", "C"), new("E2", "B", "C")])
        {
            Paths = new Dictionary<string, IReadOnlyList<PathStep>>
            {
                ["A"] = [PathStep.Through("E1")],
                ["B"] = [PathStep.Through("E2")],
                ["C"] = [split],
            },
        });
        var (sheet, search) = (new PeriodFlowsheet(new Nozzles()), new InteriorSearch());

        Assert.False(search.Run(sheet, piping, 0, Mixing.Even));
        Assert.True(search.Run(sheet, piping, 0, Mixing.Free));
        (sheet.Values[sheet.FirstLimit], sheet.Values[sheet.FirstLimit + 1]) = (0.4, 0.6);
        sheet.Refresh(withSlopes: false);

        Assert.Equal(30, sheet.Values[Quantity.HotEndOf(0)], 9);
        Assert.Equal(70 - 20 - (200 / 6.0), sheet.Values[Quantity.HotEndOf(1)], 9);
    }
}
