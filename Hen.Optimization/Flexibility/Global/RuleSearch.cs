namespace Hen.Optimization;

/// <summary>How to run a network anywhere in a box: the controls are a base plus one term for each stream.</summary>
/// <param name="Terms">By stream, by knot, and by control. A stream's first knot adds nothing.</param>
internal sealed record ControlRule(double[] Base, double[][][] Terms);

/// <summary>A corner of a box that stands in the way of every rule, with its share of the blame.</summary>
internal sealed record Obstacle(int[] Corners, double Weight);

/// <summary>
/// Looks for a control rule that keeps a margin over a whole box. An LP proposes the smallest rule that meets the
/// corners seen so far, and <see cref="RuleCheck"/> passes it or names more. Only that check is part of the proof.
/// </summary>
internal sealed class RuleSearch
{
    /// <summary>The LP aims this many kelvin above the level where it can, so that its rules pass sooner.</summary>
    private const double Cushion = 0.05;

    /// <summary>The price of a kelvin of lost cushion, in per cent of duty in the rule's terms.</summary>
    private const double ShortfallCost = 1e5;

    private const int MostRounds = 400;

    private readonly DenseLp lp = new();
    private readonly List<int[]> rows = [];
    private readonly Flowsheet sheet;
    private readonly Patch[] patches;
    private readonly double level;

    /// <summary>By stream and knot: the first variable of its term, which has a rise and a fall for each control.</summary>
    private readonly int[][] firstVariable;
    private readonly int shortfall;

    public RuleSearch(Flowsheet sheet, Patch[] patches, double level)
    {
        (this.sheet, this.patches, this.level) = (sheet, patches, level);
        var range = sheet.ControlRange([.. patches.Select(patch => patch.Knots.MaxBy(knot => knot.Point.Duty).Point)]);
        for (var j = 0; j < sheet.Controls; j++)
            lp.AddVariable(-range, range);
        firstVariable = [.. patches.Select(patch => new int[patch.Knots.Length])];
        foreach (var first in firstVariable)
        {
            for (var k = 1; k < first.Length; k++)
            {
                first[k] = lp.Variables;
                for (var j = 0; j < 2 * sheet.Controls; j++)
                    lp.AddVariable(0, range, 1);
            }
        }
        shortfall = lp.AddVariable(0, 1e12, ShortfallCost);
    }

    /// <summary>Null if a rule was found and checked; otherwise what stands in the way.</summary>
    public List<Obstacle>? Run(CancellationToken cancellation)
    {
        var check = new RuleCheck(sheet, patches);
        for (var round = 0; round < MostRounds && lp.Solve(cancellation) == LpStatus.Optimal; round++)
        {
            if (Cushion - lp.Value(shortfall) < OperatingTolerances.Point / 4)
                break;
            var misses = check.Misses(CurrentRule(), level);
            if (misses.Count == 0)
                return null;
            foreach (var miss in misses)
                AddRow(miss);
        }
        return [.. rows.Select((corners, row) => new Obstacle(corners, lp.Dual(row) / ShortfallCost))
            .Where(obstacle => obstacle.Weight > OperatingTolerances.Multiplier)];
    }

    private ControlRule CurrentRule()
    {
        var controls = Enumerable.Range(0, sheet.Controls).ToArray();
        return new(
            Array.ConvertAll(controls, lp.Value),
            Array.ConvertAll(firstVariable, firsts => firsts.Select((first, knot) => knot == 0 ? []
                : Array.ConvertAll(controls, j => lp.Value(first + (2 * j)) - lp.Value(first + (2 * j) + 1))).ToArray()));
    }

    private void AddRow(RuleMiss miss)
    {
        var (limit, unit) = (miss.Limit, sheet.Units[miss.Limit.Unit]);
        var hot = unit.Hot < 0 ? default : patches[unit.Hot].Corners[miss.Corners[unit.Hot]].Point;
        var cold = unit.Cold < 0 ? default : patches[unit.Cold].Corners[miss.Corners[unit.Cold]].Point;
        var row = new double[lp.Variables];
        var constant = limit.Margin(unit.AtTargets(hot, cold));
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
        lp.AddRow(row, level + Cushion - constant, double.PositiveInfinity);
        rows.Add(miss.Corners);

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

        double Effect(UnitLoads loads, double hotShare, double coldShare, double dutyShare) => limit.Change(
            loads.State(hotShare * hot.Rise, coldShare * cold.Rise) with { Duty = dutyShare * loads.Duty });
    }
}
