namespace Hen.Model.Control;

/// <summary>Small dense matrices, by rows.</summary>
internal static class Matrix
{
    /// <summary>A smaller pivot is what differences and rounding leave of none, in entries of about 1.</summary>
    private const double LeastPivot = 1e-9;

    public static double[][] Of(int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = new double[rows][];
        for (var i = 0; i < rows; i++)
        {
            matrix[i] = new double[columns];
            for (var j = 0; j < columns; j++)
                matrix[i][j] = entry(i, j);
        }
        return matrix;
    }

    public static double[][] Product(double[][] left, double[][] right) => Array.ConvertAll(left, factors =>
    {
        var row = new double[right.Length == 0 ? 0 : right[0].Length];
        for (var k = 0; k < factors.Length; k++)
            Add(row, factors[k], right[k]);
        return row;
    });

    /// <summary>The X of A X = B, by Gauss–Jordan elimination in place; null if A is singular.</summary>
    public static double[][]? Solve(double[][] a, double[][] b)
    {
        for (var k = 0; k < a.Length; k++)
        {
            var pivot = k;
            for (var i = k + 1; i < a.Length; i++)
                pivot = Math.Abs(a[i][k]) > Math.Abs(a[pivot][k]) ? i : pivot;
            if (!(Math.Abs(a[pivot][k]) > LeastPivot))
                return null;
            (a[k], a[pivot], b[k], b[pivot]) = (a[pivot], a[k], b[pivot], b[k]);
            for (var i = 0; i < a.Length; i++)
            {
                var factor = i == k ? 0 : -a[i][k] / a[k][k];
                Add(a[i], factor, a[k]);
                Add(b[i], factor, b[k]);
            }
        }
        return [.. b.Select((row, i) => Array.ConvertAll(row, entry => entry / a[i][i]))];
    }

    public static double[][]? Inverse(double[][] a) => Solve(a, Of(a.Length, a.Length, (i, j) => i == j ? 1 : 0));

    public static void Add(double[] row, double factor, double[] other)
    {
        if (factor == 0)
            return;
        for (var j = 0; j < row.Length; j++)
            row[j] += factor * other[j];
    }
}
