using Hen.Optimization.Linear;

namespace Hen.Optimization.Tests;

public class DenseLpTests
{
    private static readonly CancellationToken Never = CancellationToken.None;

    [Fact]
    public void Agrees_with_glop_on_random_problems_through_new_rows_costs_and_bounds()
    {
        var (solved, infeasible) = (0, 0);
        var dense = new DenseLp();
        for (var seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            var n = random.Next(1, 14);
            // Small whole numbers make the ties and degenerate vertices that trouble a simplex method.
            double[] Draw() => [.. Enumerable.Range(0, n).Select(_ => random.Next(3) == 0 ? 0.0 : random.Next(-3, 4))];
            var (costs, uppers) = (Draw(), Enumerable.Repeat(2.0, n).ToArray());
            var rows = new List<(double[] Coefficients, double Lower, double Upper)>();
            dense.Clear();
            for (var j = 0; j < n; j++)
                dense.AddVariable(-1, uppers[j], costs[j]);

            for (var change = 0; change < 6; change++)
            {
                for (var added = change % 2 == 0 ? random.Next(n + 1) : 0; added > 0; added--)
                {
                    double least = random.Next(-4, 2);
                    rows.Add((Draw(), least, random.Next(8) == 0 ? least : double.PositiveInfinity));
                    dense.AddRow(rows[^1].Coefficients, rows[^1].Lower, rows[^1].Upper);
                }
                if (change % 2 == 1)
                    dense.SetCosts(costs = Draw());

                var expected = GlopOptimum(costs, uppers, rows);
                Assert.Equal(expected is null ? LpStatus.Infeasible : LpStatus.Optimal, dense.Solve(Never));
                if (expected is not { } optimum)
                {
                    infeasible++;
                    break;
                }
                solved++;
                Assert.Equal(optimum, dense.Objective, 1e-6);
                Assert.InRange(dense.ProvenBound(), optimum - 1e-6, optimum + 1e-9);
            }
        }
        Assert.True(solved > 500 && infeasible > 50, $"{solved} solved and {infeasible} infeasible");
    }

    [Fact]
    public void Duals_are_the_worth_of_a_row_in_both_solvers()
    {
        using var glop = new GlopLp();
        foreach (var lp in new ILinearProgram[] { new DenseLp(), glop })
        {
            // min x + 3y with 2x + 2y ≥ 3 and 4x ≤ 4 has x = 1, y = 0.5.
            int x = lp.AddVariable(0, 9, 1), y = lp.AddVariable(0, 9, 3);
            var demand = lp.AddRow([x, y], [2, 2], 3, double.PositiveInfinity);
            var capacity = lp.AddRow([x], [4], double.NegativeInfinity, 4);

            Assert.Equal(LpStatus.Optimal, lp.Solve(Never));
            Assert.Equal(0.5, lp.Value(y), 1e-8);
            Assert.Equal(1.5, lp.Dual(demand), 1e-8);
            Assert.Equal(-0.5, lp.Dual(capacity), 1e-8);
        }
    }

    [Fact]
    public void A_solution_can_be_read_while_rows_are_added_in_both_solvers()
    {
        using var glop = new GlopLp();
        foreach (var lp in new ILinearProgram[] { new DenseLp(), glop })
        {
            var x = lp.AddVariable(0, 9, 3);
            var demand = lp.AddRow([x], [2], 4, double.PositiveInfinity);
            Assert.Equal(LpStatus.Optimal, lp.Solve(Never));

            lp.AddRow([x], [1], 5, double.PositiveInfinity);
            Assert.Equal(2, lp.Value(x), 1e-8);
            Assert.Equal(1.5, lp.Dual(demand), 1e-8);

            Assert.Equal(LpStatus.Optimal, lp.Solve(Never));
            Assert.Equal(5, lp.Value(x), 1e-8);
            Assert.Equal(0, lp.Dual(demand), 1e-8);
        }
    }

    private static double? GlopOptimum(
        double[] costs, double[] uppers, List<(double[] Coefficients, double Lower, double Upper)> rows)
    {
        using var glop = new GlopLp();
        int[] all = [.. costs.Select((cost, j) => glop.AddVariable(-1, uppers[j], cost))];
        foreach (var (coefficients, lower, upper) in rows)
            glop.AddRow(all, coefficients, lower, upper);
        return glop.Solve(Never) == LpStatus.Optimal ? all.Sum(j => costs[j] * glop.Value(j)) : null;
    }
}
