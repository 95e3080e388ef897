using System.Runtime.Intrinsics;
using Hen.Optimization.Linear;

namespace Hen.Optimization.Tests;

/// <summary>The two special solvers, against the general one.</summary>
public class SmallLpTests
{
    [Fact]
    public void The_cube_solver_proves_the_least_cost_or_that_there_is_no_point()
    {
        var (random, cube, empty) = (new Random(1), new CubeLp(), 0);
        double[] Drawn() =>
            [.. Enumerable.Range(0, 7).Select(_ => random.Next(4) == 0 ? 0 : (2 * random.NextDouble()) - 1), 0];
        static Affine Packed(double[] values) => new(Vector256.Create(values), Vector256.Create(values, 4));
        for (var trial = 0; trial < 2000; trial++)
        {
            var (costs, dense) = (Drawn(), new DenseLp());
            cube.Minimise(Packed(costs));
            foreach (var cost in costs[..6])
                dense.AddVariable(0, 1, cost);

            // Rows come between solves, as tangents do.
            for (var rows = 0; rows < 8; rows++)
            {
                var row = Drawn();
                cube.Require(Packed(row));
                dense.AddRow(row.AsSpan(..6), -row[6], double.PositiveInfinity);
                if (dense.Solve(TestContext.Current.CancellationToken) == LpStatus.Infeasible)
                {
                    Assert.Equal(double.PositiveInfinity, cube.Solve());
                    empty++;
                    break;
                }
                Assert.Equal(dense.Objective + costs[6], cube.Solve(), tolerance: 1e-7);
            }
        }
        Assert.InRange(empty, 200, 1900);
    }

    [Fact]
    public void The_barrier_method_comes_within_its_gap_of_the_best_gain()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var (random, lp, dense) = (new Random(seed), new BlockLp(), new DenseLp());
            var (gains, numbers) = (new List<double>(), new List<int>());
            int Variable(Front block)
            {
                gains.Add(random.NextDouble());
                numbers.Add(lp.AddVariable(block, gains[^1], 0, 1, 1));
                return dense.AddVariable(0, 1000, -gains[^1]);
            }

            var (common, ties) = (Variable(lp.Root), BlockLp.AddTies(lp.Root));
            var tied = Enumerable.Range(0, 3).Select(_ => new List<int> { common }).ToArray();
            for (var branch = 0; branch < 4; branch++)
            {
                var middle = BlockLp.AddBlock(ties);
                int[] shared = [.. Enumerable.Range(0, 1 + random.Next(11)).Select(_ => Variable(middle))];
                foreach (var tie in tied)
                {
                    var leaf = BlockLp.AddBlock(middle);
                    int[] variables = [Variable(leaf), .. shared];
                    tie.Add(variables[0]);
                    for (var row = 0; row < 5; row++)
                    {
                        double[] values = [.. variables.Select(_ => random.NextDouble() - 0.1)];
                        lp.AddRow(leaf, [.. variables.Select(variable => numbers[variable])], values, 1, 1, 0);
                        dense.AddRow(variables, values, double.NegativeInfinity, 1);
                    }
                }
            }
            foreach (var variables in tied)
            {
                var tie = lp.AddTie(ties, 1, 1, 0);
                variables.ForEach(variable => lp.AddToTie(tie, numbers[variable], 1));
                dense.AddRow([.. variables], [.. variables.Select(_ => 1.0)], double.NegativeInfinity, 1);
            }

            lp.Solve(10, 1e-5, 1e-8, TestContext.Current.CancellationToken);
            dense.Solve(TestContext.Current.CancellationToken);

            Assert.Equal(
                -dense.Objective, numbers.Zip(gains, (number, gain) => gain * lp.Value(number)).Sum(), tolerance: 1e-4);
        }
    }
}
