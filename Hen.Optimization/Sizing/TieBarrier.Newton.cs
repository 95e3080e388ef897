using Hen.Optimization.Linear;

namespace Hen.Optimization.Sizing;

/// <summary>
/// The ties' part of a Newton step. Once the periods and the areas are eliminated, the sums answer to prices on them as
/// step = drift + compliance × price. That leaves a dense system in the sums and the heads alone.
/// </summary>
internal sealed unsafe partial class TieBarrier
{
    /// <summary>Of a compliance. Two sums of one period may have only one free duty between them.</summary>
    private const double Regularisation = 1e-10, Immobile = 1e-30;

    /// <summary>By sum, and then by head.</summary>
    private double[] steps = [];

    /// <summary>By period and its sum: the sum's slopes in that period's factored unknowns.</summary>
    private double[][][] ports = [];

    private double[] drift = [], forces = [], compliance = [], stiffness = [], matrix = [];

    /// <summary>By sum: what a price on it does to the equations of the installed costs, and to those costs.</summary>
    private double[] pulls = [], yields = [];

    /// <summary>
    /// Finds the prices on the sums, and adds their effect to the periods and to the steps of the installed costs.
    /// </summary>
    /// <param name="schur">Factored, of so many installed costs.</param>
    /// <returns>What is to be added to the periods' promises; null if there is no step.</returns>
    public double? FindStep(double barrier, double* schur, double* installedSteps, int count)
    {
        var (n, size) = (ties.OfPeriods, ties.Sums + ties.Heads);
        var (stride, wide) = (Vectors.Padded(n), Vectors.Padded(size) + Vectors.Padded(1));
        Work.Add(
            Step.TieProduct, (4.0 * n * n * n) + (ties.Rows.Count * n * n / 2.0) + (4.0 * count * n * (n + count)));
        if (steps.Length == 0)
            Reserve(n, stride, wide, count);
        Comply(schur, installedSteps, count, stride);
        if (!Invert(n, stride))
            return null;

        Assemble(barrier, stride, wide);
        fixed (double* factor = matrix, right = steps)
        {
            if (!Cholesky.Factor(factor, size, wide))
                return null;
            Cholesky.Forward(factor, size, wide, right);
            Cholesky.Backward(factor, size, wide, right);
        }

        var promise = MoveDuals(barrier);
        for (var i = 0; i < n; i++)
        {
            forces[i] = 0;
            for (var j = 0; j < n; j++)
                forces[i] += stiffness[(i * stride) + j] * (steps[j] - drift[j]);
            promise -= forces[i] * steps[i];
            for (var e = 0; e < count; e++)
                installedSteps[e] += yields[(i * count) + e] * forces[i];
        }
        for (var p = 0; p < ports.Length; p++)
        {
            for (var k = 0; k < ports[p].Length; k++)
                blocks[p].Push(ports[p][k], forces[SumOf(p, k)]);
        }
        return promise;
    }

    /// <summary>A period's sums are those of the tanks, and then the CO2.</summary>
    private int SumOf(int period, int own) => own < gains.Length ? ties.GainOf(own, period) : ties.Co2;

    private void Reserve(int n, int stride, int wide, int count)
    {
        (steps, drift, forces, matrix) =
            (new double[wide], new double[stride], new double[stride], new double[wide * wide]);
        (compliance, stiffness) = (new double[n * stride], new double[n * stride]);
        (pulls, yields) = (new double[n * count], new double[n * count]);
        ports = [.. sample.Periods.Select((_, p) => Enumerable.Range(0, gains.Length + (ties.Co2 < 0 ? 0 : 1))
            .Select(_ => new double[Math.Max(1, blocks[p].Sheet.Stride)]).ToArray())];
    }

    private void Comply(double* schur, double* installedSteps, int count, int stride)
    {
        Array.Clear(compliance);
        Array.Clear(drift);
        Array.Clear(pulls);
        for (var p = 0; p < ports.Length; p++)
        {
            for (var k = 0; k < ports[p].Length; k++)
            {
                var i = SumOf(p, k);
                drift[i] += blocks[p]
                    .Port(k < gains.Length ? gains[k] : emissions[p], ports[p][k], pulls.AsSpan(i * count, count));
                for (var other = 0; other <= k; other++)
                {
                    fixed (double* own = ports[p][k], earlier = ports[p][other])
                        compliance[(i * stride) + SumOf(p, other)] += Vectors.Dot(own, earlier, blocks[p].Sheet.Stride);
                }
            }
        }

        pulls.CopyTo(yields, 0);
        for (var i = 0; i < ties.OfPeriods; i++)
        {
            fixed (double* own = &yields[i * count], all = pulls)
            {
                Cholesky.Forward(schur, count, count, own);
                Cholesky.Backward(schur, count, count, own);
                for (var e = 0; e < count; e++)
                    drift[i] += all[(i * count) + e] * installedSteps[e];
                for (var j = 0; j <= i; j++)
                {
                    var sum = 0.0;
                    for (var e = 0; e < count; e++)
                        sum += own[e] * all[(j * count) + e];
                    compliance[(i * stride) + j] += sum;
                }
            }
            compliance[i * (stride + 1)] = (compliance[i * (stride + 1)] * (1 + Regularisation)) + Immobile;
        }
    }

    /// <summary>With L Lᵀ the compliance, the stiffness is the sum of the outer products of the rows of L⁻¹.</summary>
    private bool Invert(int n, int stride)
    {
        Array.Clear(stiffness);
        fixed (double* factor = compliance, result = stiffness, inverse = matrix)
        {
            if (n > 0 && !Cholesky.Factor(factor, n, stride))
                return false;
            for (var i = 0; i < n; i++)
            {
                var own = inverse + (i * stride);
                var length = Vectors.Padded(i + 1);
                Vectors.Clear(own, stride);
                for (var k = 0; k < i; k++)
                    Vectors.AddScaled(own, -factor[(i * stride) + k], inverse + (k * stride), Vectors.Padded(k + 1));
                own[i] = 1;
                Vectors.SetScaled(own, factor[i * (stride + 1)], own, length);
                for (var j = 0; j <= i; j++)
                    Vectors.AddScaled(result + (j * stride), own[j], own, length);
            }
        }
        return true;
    }

    private void Assemble(double barrier, int stride, int wide)
    {
        Array.Clear(matrix);
        Array.Clear(steps);
        for (var i = 0; i < ties.OfPeriods; i++)
        {
            stiffness.AsSpan(i * stride, i + 1).CopyTo(matrix.AsSpan(i * wide));
            for (var j = 0; j < ties.OfPeriods; j++)
                steps[i] += stiffness[(i * stride) + j] * drift[j];
        }
        for (var r = 0; r < needs.Length; r++)
        {
            var (head, weight, pull) = (ties.Sums + ties.Rows[r].Head, shares[r] / spares[r], PullOf(r, barrier));
            fixed (double* factors = ties.Rows[r].Factors, cells = matrix)
            {
                for (var i = 0; i < ties.Sums; i++)
                {
                    if (factors[i] == 0)
                        continue;
                    Vectors.AddScaled(cells + (i * wide), weight * factors[i], factors, Vectors.Padded(i + 1));
                    cells[(head * wide) + i] -= weight * factors[i];
                    steps[i] -= pull * factors[i];
                }
                cells[head * (wide + 1)] += weight;
                steps[head] += pull;
            }
        }
        for (var h = 0; h < heads.Length; h++)
            steps[ties.Sums + h] -= prices[h];
        for (var i = 0; i < ties.Sums + heads.Length; i++)
            matrix[i * (wide + 1)] *= 1 + 1e-13;
    }

    /// <summary>Returns the fall in the rows' part of the barrier function that the step promises.</summary>
    private double MoveDuals(double barrier)
    {
        var promise = 0.0;
        for (var r = 0; r < needs.Length; r++)
        {
            var (head, factors, _) = ties.Rows[r];
            var rise = 0.0;
            for (var i = 0; i < ties.Sums; i++)
                rise += factors[i] * steps[i];
            promise += PullOf(r, barrier) * (steps[ties.Sums + head] - rise);
            spareSteps[r] = steps[ties.Sums + head] - rise - infeasibilities[r];
            shares[r] = PeriodBarrier.Stepped(shares[r], (barrier - (shares[r] * spareSteps[r])) / spares[r]);
        }
        for (var h = 0; h < heads.Length; h++)
            promise -= prices[h] * steps[ties.Sums + h];
        return promise;
    }

    /// <inheritdoc cref="SizedUnit.Pull"/>
    private double PullOf(int r, double barrier) => (barrier + (shares[r] * infeasibilities[r])) / spares[r];
}
