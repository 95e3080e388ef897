namespace Hen.Optimization.Flexibility.Expectation;

/// <summary>
/// A quadrature rule for the unit cube with equal weights and any number of points. Each coordinate takes each of its
/// strata once, so a parameter's own effect is integrated closely. Points come in mirrored pairs, which cancels all odd
/// terms, and strata are exchanged until the coordinates are uncorrelated, which cancels the products of two.
/// </summary>
internal static class LatinHypercube
{
    /// <summary>Exchanges that are tried for each value, and the most products that they may take in all.</summary>
    private const int TriesAValue = 30, MostProducts = 20_000_000;

    /// <summary>By point and coordinate. A point with an even number is followed by its mirror image.</summary>
    /// <param name="isJittered">Whether values lie anywhere in their strata, and not in the middle.</param>
    public static double[][] Of(int count, int dimensions, Random random, bool isJittered)
    {
        var pairs = (count + 1) / 2;
        var columns = new double[dimensions][];
        for (var k = 0; k < dimensions; k++)
        {
            columns[k] = [.. Enumerable.Range(0, pairs).Select(stratum => (random.Next(2) - 0.5) / pairs
                * (stratum + (isJittered ? random.NextDouble() : 0.5)))];
            random.Shuffle(columns[k]);
        }
        Decorrelate(columns, pairs, random);
        return [.. Enumerable.Range(0, count).Select(point =>
            Array.ConvertAll(columns, column => 0.5 + ((point % 2 == 0 ? 1 : -1) * column[point / 2])))];
    }

    /// <summary>Descends on the sum of the squared products of all pairs of columns.</summary>
    private static void Decorrelate(double[][] columns, int pairs, Random random)
    {
        var products = Array.ConvertAll(columns, one =>
            Array.ConvertAll(columns, other => one.Zip(other, (a, b) => a * b).Sum()));
        var (dimensions, changes) = (columns.Length, new double[columns.Length]);
        var tries = Math.Min((long)TriesAValue * pairs * dimensions, MostProducts / Math.Max(1, dimensions));
        for (var attempt = 0; attempt < tries; attempt++)
        {
            // Two values of a column change places, and perhaps signs. If they are the same one, it only does that.
            var (k, i, j) = (random.Next(dimensions), random.Next(pairs), random.Next(pairs));
            var column = columns[k];
            var (first, second) = (((2 * random.Next(2)) - 1) * column[j], ((2 * random.Next(2)) - 1) * column[i]);
            var rise = 0.0;
            for (var other = 0; other < dimensions; other++)
            {
                changes[other] = other == k ? 0
                    : ((first - column[i]) * columns[other][i])
                        + (i == j ? 0 : (second - column[j]) * columns[other][j]);
                rise += changes[other] * ((2 * products[k][other]) + changes[other]);
            }
            if (rise >= 0)
                continue;
            (column[j], column[i]) = (second, first);
            for (var other = 0; other < dimensions; other++)
                products[other][k] = products[k][other] += changes[other];
        }
    }
}
