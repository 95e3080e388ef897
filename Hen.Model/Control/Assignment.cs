namespace Hen.Model.Control;

/// <summary>The Hungarian method, by shortest augmenting paths.</summary>
internal static class Assignment
{
    /// <summary>By row, its column or -1, so that none is taken twice and the sum of the scores is largest.</summary>
    /// <param name="scores">By row and column. A pair without a positive one is never chosen.</param>
    public static int[] Best(double[][] scores, int columns)
    {
        // There is a column without a score for every row, and the last is where each path starts.
        var (rows, start) = (scores.Length, columns + scores.Length);
        double Score(int row, int column) => column < columns ? Math.Max(0, scores[row][column]) : 0;
        var (rowPrices, prices, owners) = (new double[rows], new double[start + 1], new int[start + 1]);
        Array.Fill(owners, -1);
        for (var row = 0; row < rows; row++)
        {
            var (distances, before, reached) = (new double[start + 1], new int[start + 1], new bool[start + 1]);
            Array.Fill(distances, double.PositiveInfinity);
            var at = start;
            for (owners[start] = row; owners[at] >= 0;)
            {
                var (owner, next) = (owners[at], -1);
                reached[at] = true;
                for (var column = 0; column < start; column++)
                {
                    if (reached[column])
                        continue;
                    var cost = -Score(owner, column) - rowPrices[owner] - prices[column];
                    if (cost < distances[column])
                        (distances[column], before[column]) = (cost, at);
                    next = next < 0 || distances[column] < distances[next] ? column : next;
                }
                var step = distances[next];
                for (var column = 0; column <= start; column++)
                {
                    if (reached[column])
                        (rowPrices[owners[column]], prices[column]) =
                            (rowPrices[owners[column]] + step, prices[column] - step);
                    else
                        distances[column] -= step;
                }
                at = next;
            }
            for (; at != start; at = before[at])
                owners[at] = owners[before[at]];
        }
        return [.. Enumerable.Range(0, rows).Select(row =>
            Array.IndexOf(owners, row, 0, start) is var column && Score(row, column) > 0 ? column : -1)];
    }
}
