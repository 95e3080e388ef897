using Hen.Optimization.Bounds.Columns.Proof;
using Hen.Optimization.Linear;

namespace Hen.Optimization.Bounds.Columns;

/// <summary>
/// The restricted master problem, in its dual: the prices that pay most for the streams' heat, while no known column
/// is paid more than it costs. They stay within a box around a centre, without which they would swing for long.
/// </summary>
internal sealed class Master
{
    private readonly ScaledRelaxation problem;
    private readonly DenseLp lp;
    private readonly Duals centre;
    private readonly int[] firstOf;
    private readonly int firstCount;
    private readonly double scale;

    /// <summary>By row, the size of its price.</summary>
    private readonly double[] countScales;
    private readonly List<(int Row, Column Column)> rows = [];
    private readonly int[] variables;
    private readonly double[] coefficients;

    /// <param name="centre">Admissible.</param>
    /// <param name="radius">Of the box, in parts of the prices' scales.</param>
    public Master(ScaledRelaxation problem, DenseLp lp, Duals centre, double radius)
    {
        (this.problem, this.lp, this.centre, scale) = (problem, lp, centre, problem.Scale);
        (firstOf, countScales) = (new int[centre.Knots.Length], Array.ConvertAll(problem.Rows, problem.ScaleOf));
        var widest = (2 * centre.Knots.Max(knots => knots.Length)) + problem.Rows.Length;
        (variables, coefficients) = (new int[widest], new double[widest]);
        lp.Clear();
        foreach (var s in problem.Streams)
        {
            var (knots, duty) = (centre.Knots[s], problem.Curves[s]!.Duty);
            Weigh(knots, 0, duty, coefficients);
            firstOf[s] = lp.Variables;
            for (var k = 0; k < knots.Length; k++)
            {
                var price = centre.Prices[s][k] / problem.Scales[s];
                lp.AddVariable(
                    price - radius, problem.Space.IsSoft(s) ? Math.Min(0, price + radius) : price + radius,
                    -coefficients[k] * duty * problem.Scales[s] / scale);
            }
        }
        firstCount = lp.Variables;
        foreach (var (r, row) in problem.Rows.Index())
        {
            var (countScale, price) = (countScales[r], centre.Counts[r] / countScales[r]);
            var most = Math.Min(price + radius, row.Penalty / countScale ?? double.MaxValue);
            lp.AddVariable(Math.Max(0, price - radius), most, -row.Sign * row.Count * countScale / scale);
        }
        foreach (var s in problem.Streams)
        {
            for (var k = 1; k < centre.Knots[s].Length; k++)
                lp.AddRow([firstOf[s] + k - 1, firstOf[s] + k], [1, -1], double.NegativeInfinity, 0);
        }
        foreach (var (c, counted) in problem.RowsOf.Index())
        {
            if (counted is not null && Array.Exists(counted, r => problem.Rows[r].AtLeast && problem.Rows[r].Count > 0))
                Add(new Column(c, default, 0, 0));
        }
    }

    /// <summary>What the last solution pays. It is no bound, since columns are missing.</summary>
    public double Value => -lp.Objective * scale;

    public void Add(Column column)
    {
        var (candidate, count, ends) = (problem.Candidates.All[column.Candidate], 0, column.Ends);
        var cost = problem.FixedCharge(candidate);
        if (column.Duty > 0)
        {
            AddRange(candidate.Match.Hot, ends.HotIn, ends.HotOut);
            AddRange(candidate.Match.Cold, ends.ColdIn, ends.ColdOut);
            cost += (column.Duty * problem.UtilityCost(candidate))
                + (problem.AreaShare(candidate) * candidate.AreaCost(column.Area));
        }
        foreach (var r in problem.RowsOf[column.Candidate]!)
        {
            var use = problem.Rows[r].Sign * problem.UseOf(problem.Rows[r], column);
            (variables[count], coefficients[count++]) = (firstCount + r, use * countScales[r]);
        }
        rows.Add((lp.AddRow(variables.AsSpan(0, count), coefficients, double.NegativeInfinity, cost), column));

        void AddRange(int stream, double inlet, double outlet)
        {
            if (problem.Space.IsUtility(stream))
                return;
            var knots = centre.Knots[stream];
            Weigh(knots, inlet, outlet, coefficients.AsSpan(count, knots.Length));
            for (var k = 0; k < knots.Length; k++, count++)
            {
                variables[count] = firstOf[stream] + k;
                coefficients[count] *= column.Duty * problem.Scales[stream];
            }
        }
    }

    /// <summary>Admissible duals; null if the LP fails.</summary>
    public Duals? Solve(CancellationToken cancellation) => lp.Solve(cancellation) != LpStatus.Optimal
        ? null
        : problem.Admissible(new(
            centre.Knots,
            [.. centre.Knots.Select((knots, s) =>
                knots.Select((_, k) => problem.Scales[s] * lp.Value(firstOf[s] + k)).ToArray())],
            [.. problem.Rows.Select((_, r) => countScales[r] * lp.Value(firstCount + r))]));

    /// <summary>The columns of the last solution, idle ones too.</summary>
    public UsedColumn[] Solution() =>
        [.. rows.Select(row => new UsedColumn(row.Column, -scale * lp.Dual(row.Row)))
            .Where(used => used.Amount > 1e-9)];

    /// <summary>What each knot's price counts for in the mean over a range. The weights sum to 1.</summary>
    private static void Weigh(double[] knots, double from, double to, Span<double> weights)
    {
        weights.Clear();
        for (var k = 0; k < knots.Length - 1; k++)
        {
            var (start, end) = (Math.Max(from, knots[k]), Math.Min(to, knots[k + 1]));
            if (end <= start)
                continue;
            var part = (end - start) / (to - from);
            var along = (((start + end) / 2) - knots[k]) / (knots[k + 1] - knots[k]);
            weights[k] += part * (1 - along);
            weights[k + 1] += part * along;
        }
        weights[knots.Length - 1] += Math.Max(0, to - Math.Max(from, knots[^1])) / (to - from);
    }
}

/// <param name="Amount">How many such exchangers the relaxation takes; mostly a fraction of one.</param>
internal readonly record struct UsedColumn(Column Column, double Amount);
