using Hen.Optimization.Linear;

namespace Hen.Optimization.Rating;

/// <summary>A variable of an <see cref="OperatingProblem"/>.</summary>
internal readonly record struct Variable(double Lower, double Upper, double Cost = 0);

/// <summary>
/// Runs a <see cref="RatedPeriod"/> at given stream data. That is a convex problem, solved as an LP to which the
/// tangents of the area limits are added as they are needed. One instance serves one thread.
/// </summary>
internal sealed class OperatingProblem
{
    /// <summary>K. Tangents are added until no area limit is missed by more than this.</summary>
    public const double Accuracy = 2e-8;

    private const double LargestMargin = 1e4, LargestViolation = 1e12;
    private const int MostTangentRounds = 100;

    private readonly DenseLp dense = new();
    private readonly List<Limit> rows = [];

    /// <summary>The controls over their whole range, each with what it adds to the cost.</summary>
    public static Variable[] ControlsOf(RatedPeriod sheet, Response response)
    {
        var controls = new Variable[sheet.Controls];
        for (var j = 0; j < controls.Length; j++)
        {
            var cost = 0.0;
            foreach (var unit in sheet.Units)
                cost += unit.Price * unit.PerControl[j].Duty;
            controls[j] = new(-response.Range, response.Range, cost);
        }
        return controls;
    }

    /// <summary>The operation that stays farthest from its nearest limit, or misses its limits by least.</summary>
    public Operation Safest(RatedPeriod sheet, Response response) =>
        Safest(sheet, response, ControlsOf(sheet, response), LimitsOf(sheet))
            ?? throw new InvalidOperationException("The operating problem is beyond the range of the LP solvers.");

    /// <summary>The same for any variables, whose costs are ignored, and linear limits; null if the LP fails.</summary>
    public Operation? Safest(RatedPeriod sheet, Response response, Variable[] variables, Limit[] limits) => Solve(new(
        sheet, response, limits,
        [.. variables.Select(variable => variable with { Cost = 0 }), new(-LargestViolation, LargestMargin, -1)],
        Margin: null));

    /// <summary>The operation of least cost that keeps a margin to the limits; null if there is none.</summary>
    public Operation? Cheapest(RatedPeriod sheet, Response response, double margin = 0) =>
        Solve(new(sheet, response, LimitsOf(sheet), ControlsOf(sheet, response), margin));

    /// <summary>The same for any variables and linear limits.</summary>
    public Operation? Cheapest(RatedPeriod sheet, Response response, Variable[] variables, Limit[] limits) =>
        Solve(new(sheet, response, limits, variables, 0));

    private static Limit[] LimitsOf(RatedPeriod sheet) =>
        sheet.Tangents.Length == 0 ? sheet.Limits : [.. sheet.Limits, .. sheet.Tangents];

    private Operation? Solve(Statement problem)
    {
        dense.Clear();
        var (status, operation) = SolveWith(dense, problem);
        if (status == LpStatus.Unsolved)
        {
            using var sparse = new GlopLp();
            (_, operation) = SolveWith(sparse, problem);
        }
        return operation;
    }

    private (LpStatus, Operation?) SolveWith(ILinearProgram lp, Statement problem)
    {
        rows.Clear();
        foreach (var (lower, upper, cost) in problem.Variables)
            lp.AddVariable(lower, upper, cost);
        foreach (var limit in problem.Limits)
            AddRow(lp, problem, limit);
        var values = new double[problem.Variables.Length];
        for (var round = 0; round < MostTangentRounds; round++)
        {
            if (lp.Solve() is var status and not LpStatus.Optimal)
                return (status, null);
            var moved = round == 0;
            for (var j = 0; j < values.Length; j++)
                (moved, values[j]) = (moved || values[j] != lp.Value(j), lp.Value(j));
            var margin = problem.Margin ?? values[^1];
            var solvedRows = rows.Count;

            // Tangents that did not move the point are met as closely as the LP can tell.
            foreach (var area in moved ? problem.Sheet.AreaLimits : [])
            {
                var state = problem.Response.StateOf(area.Unit, values);
                var tangent = area.Tightest(state);
                if (tangent.Margin(state) < margin - (Accuracy * (1 + Math.Abs(margin))))
                    AddRow(lp, problem, tangent);
            }
            if (rows.Count == solvedRows)
                return (LpStatus.Optimal, new(problem.Sheet, problem.Response, values, margin, Binding(lp)));
        }
        return (LpStatus.Unsolved, null);
    }

    private void AddRow(ILinearProgram lp, Statement problem, Limit limit)
    {
        var slopes = problem.Response.Slopes[limit.Unit];
        Span<int> variables = stackalloc int[problem.Variables.Length];
        Span<double> coefficients = stackalloc double[variables.Length];
        for (var j = 0; j < variables.Length; j++)
            (variables[j], coefficients[j]) = (j, j < slopes.Length ? limit.Change(slopes[j]) : -1);
        var least = (problem.Margin ?? 0) - limit.Margin(problem.Response.Offsets[limit.Unit]);
        lp.AddRow(variables, coefficients, least, double.PositiveInfinity);
        rows.Add(limit);
    }

    private BindingLimit[] Binding(ILinearProgram lp)
    {
        var binding = new List<BindingLimit>();
        for (var row = 0; row < rows.Count; row++)
        {
            if (lp.Dual(row) is var multiplier and > BindingLimit.LeastMultiplier)
                binding.Add(new(rows[row], multiplier));
        }
        return [.. binding];
    }

    /// <param name="Margin">To be kept to every limit; null if it is the last variable.</param>
    private sealed record Statement(
        RatedPeriod Sheet, Response Response, Limit[] Limits, Variable[] Variables, double? Margin);
}
