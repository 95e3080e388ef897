using System.Runtime.CompilerServices;
using Hen.Optimization.Linear;

namespace Hen.Optimization.Bounds.Tree.Proof;

/// <summary>Limits on the duty fractions of a period, and a point at which to lay the first planes.</summary>
internal sealed record DutyBox(double[] Least, double[] Greatest, double[] Point)
{
    public DutyBox Copy() => new([.. Least], [.. Greatest], [.. Point]);
}

/// <summary>How many rounds of planes a box gets, and which planes are worth a row.</summary>
/// <param name="LeastGain">Money, of a plane below an area cost.</param>
/// <param name="LeastOverrun">The part of its duty by which an exchanger passes the limit of its area.</param>
internal readonly record struct CutEffort(int Rounds, double LeastGain, double LeastOverrun);

/// <summary>
/// The LP below a period's subproblem within a box of duties. Its variables are the duty fractions, then the area
/// costs of the installed exchangers, then the fixed charges of the undecided ones.
/// </summary>
internal sealed class PeriodRelaxation
{
    private readonly PeriodProblem problem;
    private readonly DenseLp lp;
    private readonly AreaEnvelope[] envelopes;
    private readonly double[] costs, row;

    /// <summary>The money that one unit of a cost variable stands for.</summary>
    private readonly double unit;

    public PeriodRelaxation(PeriodProblem problem, DenseLp lp)
    {
        (this.problem, this.lp) = (problem, lp);
        envelopes = new AreaEnvelope[problem.Installed];
        var charges = problem.Count + problem.Installed;
        (costs, row) = (new double[charges + 1], new double[charges + 1]);
        var largestCeiling = problem.Family.Ceilings?.DefaultIfEmpty().Max() ?? 0;
        var capital = largestCeiling + problem.Laws.Sum(law => law.Fixed);
        unit = capital > 0 ? capital / 4 : 1;
        problem.LinearCosts.CopyTo(costs, 0);
        for (var e = 0; e < problem.Installed; e++)
            costs[problem.Count + e] = problem.Shares[e] * unit;
        costs[charges] = problem.PlainShare * unit;
    }

    public PeriodProblem Problem => problem;

    /// <summary>The area cost that the last solution was charged.</summary>
    public double Charged(int e) => unit * lp.Value(problem.Count + e);

    /// <summary>A proven bound within the box, whose point moves to the LP's solution if there is one.</summary>
    /// <param name="cutoff">A bound that is high enough.</param>
    public double Solve(DutyBox box, CutEffort effort, double cutoff, out bool solved)
    {
        Build(box);
        for (var round = 0; ; round++)
        {
            var status = lp.Solve();
            solved = status == LpStatus.Optimal;
            if (status == LpStatus.Infeasible)
                return double.PositiveInfinity;
            for (var e = 0; e < problem.Count && solved; e++)
                box.Point[e] = Math.Clamp(lp.Value(e), box.Least[e], box.Greatest[e]);
            if (!solved || round == effort.Rounds || lp.Objective > cutoff || !Separate(box.Point, effort))
                return lp.ProvenBound();
        }
    }

    /// <summary>
    /// After <see cref="Solve"/>: shrinks the box around all that costs less than the cutoff; false if nothing does.
    /// </summary>
    public bool Shrink(DutyBox box, double cutoff, ReadOnlySpan<int> exchangers)
    {
        lp.AddRow(costs, double.NegativeInfinity, cutoff);
        foreach (var e in exchangers)
        {
            for (var direction = 1; direction >= -1; direction -= 2)
            {
                if (Math.Abs(box.Point[e] - (direction > 0 ? box.Least[e] : box.Greatest[e])) < Tolerance.Relative)
                    continue;
                Array.Clear(row);
                row[e] = direction;
                lp.SetCosts(row);
                if (lp.Solve() == LpStatus.Infeasible)
                    return false;
                var limit = direction * lp.ProvenBound();
                if (direction > 0)
                    box.Least[e] = Math.Clamp(limit, box.Least[e], box.Greatest[e]);
                else
                    box.Greatest[e] = Math.Clamp(limit, box.Least[e], box.Greatest[e]);
            }
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Build(DutyBox box)
    {
        var (rows, family) = (problem.Rows, problem.Family);
        lp.Clear();
        for (var e = 0; e < problem.Count; e++)
            lp.AddVariable(box.Least[e], box.Greatest[e], costs[e]);
        for (var e = 0; e < problem.Installed; e++)
        {
            var ceiling = problem.IsPriced(e) ? family.Ceilings![e] : family.Floors[e];
            lp.AddVariable(family.Floors[e] / unit, ceiling / unit, costs[problem.Count + e]);
        }
        AddFixedCharges();
        rows.AddBalances(lp, 1 - PeriodProblem.Imbalance, 1 + PeriodProblem.Imbalance);
        rows.AddApproaches(lp, shortfall: 0);
        if (family.Undecided.Length > 0 && problem.LeastHeating > 0)
        {
            Array.Clear(row);
            for (var e = 0; e < problem.Count; e++)
                row[e] = problem.Space.IsUtility(rows.Matches[e].Hot) ? rows.MaxDuty[e] : 0;
            lp.AddRow(row, problem.LeastHeating, double.PositiveInfinity);
        }
        for (var e = 0; e < problem.Installed; e++)
        {
            if (!problem.IsPriced(e))
                continue;

            // End differences only fall as duties rise, so the box's corners limit them.
            var least = rows.StateOf(e, box.Least);
            var most = rows.StateOf(e, box.Greatest);
            var approach = problem.Space.Approach(rows.Matches[e]);
            var hotEnds = new Interval(Math.Max(approach, most.HotEnd), Math.Max(approach, least.HotEnd));
            var coldEnds = new Interval(Math.Max(approach, most.ColdEnd), Math.Max(approach, least.ColdEnd));
            envelopes[e] = new(problem.AreaCosts[e], new(least.Duty, most.Duty), hotEnds, coldEnds);
            var (carried, hotEnd, coldEnd) = rows.StateOf(e, box.Point);
            AddCut(e, envelopes[e].CutAt(carried, hotEnd, coldEnd));
        }
    }

    private void AddFixedCharges()
    {
        Array.Clear(row);
        var all = problem.LeastFixedCharges;
        for (var e = problem.Installed; e < problem.Count; e++)
        {
            row[e] = -problem.Laws[e].Fixed / unit;
            all += problem.Laws[e].Fixed;
        }
        var charges = lp.AddVariable(problem.LeastFixedCharges / unit, all / unit, costs[^1]);
        row[charges] = 1;
        if (all > 0)
            lp.AddRow(row, 0, double.PositiveInfinity);
    }

    /// <summary>Adds the planes that the point violates by a worthwhile amount; false if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Separate(double[] point, CutEffort effort)
    {
        var (rows, before) = (problem.Rows, lp.Rows);
        for (var e = 0; e < problem.Installed; e++)
        {
            if (!problem.IsPriced(e))
                continue;
            var (duty, hotEnd, coldEnd) = rows.StateOf(e, point);
            var cut = envelopes[e].CutAt(duty, hotEnd, coldEnd);
            if (problem.Shares[e] * (cut.At(duty, hotEnd, coldEnd) - Charged(e)) > effort.LeastGain)
                AddCut(e, cut);
            var limit = problem.AreaCosts[e].Within(problem.Family.Ceilings![e], hotEnd, coldEnd);
            if (limit.At(duty, hotEnd, coldEnd) > effort.LeastOverrun * duty)
                AddCut(e, limit, onAreaCost: false);
        }
        return lp.Rows > before;
    }

    /// <summary>The plane is at most the exchanger's area cost, or else at most 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCut(int e, AreaCut cut, bool onAreaCost = true)
    {
        ProofStep.Referee?.Invoke(new AreaCutLaid(e, cut, onAreaCost));
        var rows = problem.Rows;
        var (hotEnd, coldEnd) = (rows.Slopes[2 * e], rows.Slopes[(2 * e) + 1]);
        Array.Clear(row);
        for (var other = 0; other < hotEnd.Length; other++)
            row[other] = (cut.PerHotEnd * hotEnd[other]) + (cut.PerColdEnd * coldEnd[other]);
        row[e] += cut.PerDuty * rows.MaxDuty[e];
        row[problem.Count + e] = onAreaCost ? -unit : 0;
        lp.AddRow(row, double.NegativeInfinity, -cut.At(0, rows.AtZeroDuty[2 * e], rows.AtZeroDuty[(2 * e) + 1]));
    }
}

/// <summary>It holds in the box that is bounded next.</summary>
internal sealed record AreaCutLaid(int Exchanger, AreaCut Cut, bool OnAreaCost) : ProofStep;
