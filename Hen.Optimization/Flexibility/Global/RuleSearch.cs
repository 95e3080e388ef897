using Hen.Optimization.Linear;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility.Global;

/// <summary>How to run a network anywhere in a box: the controls are a base plus one term for each stream.</summary>
/// <param name="Terms">By stream, by knot, and by control. A stream's first knot adds nothing.</param>
internal sealed record ControlRule(double[] Base, double[][][] Terms);

/// <summary>A corner of a box that stands in the way of every rule, with its share of the blame.</summary>
/// <param name="Stream">One that the unit with the missed limit is on; none for a scarce utility.</param>
/// <param name="TooLarge">The exchanger, if the limit is that it cannot be turned down.</param>
internal sealed record Obstacle(int[] Corners, int Stream, int? TooLarge, double Weight = 0);

/// <summary>
/// Looks for a control rule that keeps a margin over a whole box. An LP proposes the smallest rule that meets the
/// corners seen so far, and <see cref="RuleCheck"/> passes it or names more. Only that check is part of the proof.
/// </summary>
internal sealed class RuleSearch : IDisposable
{
    /// <summary>The LP aims this many kelvin above the level where it can, so that its rules pass sooner.</summary>
    private const double Cushion = 0.05, LeastCushion = Allowance.Trace / 4;

    /// <summary>The price of a kelvin of lost cushion, in per cent of duty in the rule's terms.</summary>
    private const double ShortfallCost = 1e5;

    /// <summary>The dense solver's work and memory grow with the square of its variables.</summary>
    private const int MostDenseVariables = 1500;

    /// <summary>The price of leaving the operation whose tangents stand for the limits that are not convex.</summary>
    private const double StrayCost = 2;

    private const int MostRounds = 400, MostRoundsWithKinks = 40;
    private const double LargestShortfall = 1e4, Rounding = 1e-12;

    private readonly ILinearProgram lp;
    private readonly List<(int Row, Obstacle Obstacle)> rows = [];
    private readonly RatedPeriod sheet, richest;
    private readonly Patch[] patches;
    private readonly double level;

    /// <summary>
    /// By stream and knot: the first variable of its term, which has a rise and a fall for each control.
    /// </summary>
    private readonly int[][] firstVariable;
    private readonly int shortfall;

    /// <param name="inside">
    /// At a point of the box, under its poorest conditions. The rule keeps its fractions, and what it shuts off.
    /// </param>
    /// <param name="richest">Its sheet under the richest conditions.</param>
    public RuleSearch(Operation inside, RatedPeriod richest, Patch[] patches, double level)
    {
        (sheet, this.richest, this.patches, this.level) = (inside.Sheet, richest, patches, level);
        var range = sheet.ControlRange([.. patches.Select(patch => patch.Knots.MaxBy(knot => knot.Point.Duty).Point)]);
        var terms = patches.Sum(patch => patch.Knots.Length - 1);
        lp = 2 * terms * sheet.Controls <= MostDenseVariables ? new DenseLp() : new GlopLp();
        for (var j = 0; j < sheet.Controls; j++)
            lp.AddVariable(-range, range);
        firstVariable = [.. patches.Select(patch => new int[patch.Knots.Length])];
        foreach (var first in firstVariable)
        {
            for (var k = 1; k < first.Length; k++)
            {
                for (var j = 0; j < 2 * sheet.Controls; j++)
                    first[k] = lp.AddVariable(0, range, 1) - j;
            }
        }
        int[] strays = [.. Enumerable.Range(0, sheet.Curved.Length > 0 ? sheet.Controls : 0)
            .Select(_ => lp.AddVariable(0, range, StrayCost))];
        shortfall = lp.AddVariable(0, LargestShortfall, ShortfallCost);
        foreach (var (control, stray) in strays.Index())
            MeasureStray(control, stray, inside.Variables[control]);
    }

    /// <summary>Null if a rule was found and checked; otherwise what stands in the way.</summary>
    public List<Obstacle>? Run(CancellationToken cancellation)
    {
        var (check, aim) = (new RuleCheck(sheet, richest, patches), Cushion);
        for (var round = 1; lp.Solve(cancellation) == LpStatus.Optimal; round++)
        {
            var kept = Cushion - lp.Value(shortfall);
            if (kept < LeastCushion || round == (sheet.Curved.Length > 0 ? MostRoundsWithKinks : MostRounds))
            {
                return [.. rows.Select(row => row.Obstacle with { Weight = lp.Dual(row.Row) / ShortfallCost })
                    .Where(obstacle => obstacle.Weight > BindingLimit.LeastMultiplier)];
            }
            var rule = CurrentRule();
            var misses = sheet.Curved.Length > 0 ? check.Misses(rule, level, byTangents: true) : [];
            if (misses.Count == 0 && (misses = check.Misses(rule, level, byTangents: false)).Count == 0)
                return null;
            if (misses.Exists(miss => !double.IsFinite(miss.Margin)))
                break;
            foreach (var miss in misses)
                AddRow(miss);

            // Straining for all the cushion that there is makes rules large and erratic.
            if (kept < 0.9 * aim && kept > 4 * LeastCushion)
            {
                aim = kept / 4;
                lp.AddRow([shortfall], [1], Cushion - aim, double.PositiveInfinity);
            }
        }
        return [];
    }

    public void Dispose() => (lp as IDisposable)?.Dispose();

    /// <summary>Makes a variable the distance of a control, in the middle of the box, from a value.</summary>
    private void MeasureStray(int control, int stray, double value)
    {
        (int Variable, double Share)[] terms =
        [
            (control, 1),
            .. firstVariable.SelectMany(firsts => firsts.Skip(1).SelectMany(first => new[]
            {
                (first + (2 * control), 1.0 / firsts.Length), (first + (2 * control) + 1, -1.0 / firsts.Length),
            })),
        ];
        int[] variables = [stray, .. terms.Select(term => term.Variable)];
        lp.AddRow(variables, [1, .. terms.Select(term => term.Share)], value, double.PositiveInfinity);
        lp.AddRow(variables, [1, .. terms.Select(term => -term.Share)], -value, double.PositiveInfinity);
    }

    private ControlRule CurrentRule()
    {
        var controls = Enumerable.Range(0, sheet.Controls).ToArray();
        return new(
            Array.ConvertAll(controls, lp.Value),
            Array.ConvertAll(firstVariable, firsts => firsts.Select(Term).ToArray()));

        double[] Term(int first, int knot) =>
            knot == 0 ? [] : Array.ConvertAll(controls, j => lp.Value(first + (2 * j)) - lp.Value(first + (2 * j) + 1));
    }

    private void AddRow(RuleMiss miss)
    {
        var (limit, unit) = (miss.Limit, sheet.Units[miss.Limit.Unit]);
        var hot = unit.Hot < 0 ? default : patches[unit.Hot].Corners[miss.Corners[unit.Hot]].Point;
        var cold = unit.Cold < 0 ? default : patches[unit.Cold].Corners[miss.Corners[unit.Cold]].Point;
        var row = new double[shortfall + 1];
        var constant = limit.Form.Constant + Effect(unit.ByGains, 1, 1, 1);
        for (var j = 0; j < sheet.Controls; j++)
            row[j] = Effect(unit.PerControl[j], 1, 1, 1);
        for (var s = 0; s < patches.Length; s++)
        {
            var corner = patches[s].Corners[miss.Corners[s]];
            var hotShare = s == unit.Hot ? corner.Own : corner.Other;
            var coldShare = s == unit.Cold ? corner.Own : corner.Other;
            AddKnot(s, corner.From, 1 - hotShare, 1 - coldShare, 1 - corner.Other);
            if (corner.IsApex)
                AddKnot(s, corner.To, hotShare, coldShare, corner.Other);
        }
        row[shortfall] = 1;
        int[] used = [.. Enumerable.Range(0, row.Length).Where(variable => Math.Abs(row[variable]) > Rounding)];
        var values = Array.ConvertAll(used, variable => row[variable]);
        var added = lp.AddRow(used, values, level + Cushion - constant, double.PositiveInfinity);
        var tooLarge = limit.Kind == LimitKind.Turndown ? unit.Edge : (int?)null;
        rows.Add((added, new(miss.Corners, Math.Max(unit.Hot, unit.Cold), tooLarge)));

        void AddKnot(int stream, int knot, double hotShare, double coldShare, double dutyShare)
        {
            constant += patches[stream].Knots[knot].Point.Duty
                * Effect(unit.PerStreamDuty[stream], hotShare, coldShare, dutyShare);
            for (var j = 0; knot > 0 && j < sheet.Controls; j++)
            {
                var rise = firstVariable[stream][knot] + (2 * j);
                row[rise] = Effect(unit.PerControl[j], hotShare, coldShare, dutyShare);
                row[rise + 1] = -row[rise];
            }
        }

        double Effect(ExchangerLoad loads, double hotShare, double coldShare, double dutyShare) =>
            limit.Change(loads.Scaled(hotShare * hot.Scale, coldShare * cold.Scale, dutyShare));
    }
}
