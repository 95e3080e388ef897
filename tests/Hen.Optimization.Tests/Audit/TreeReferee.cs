using Hen.Optimization.Bounds;
using Hen.Optimization.Bounds.Tree;
using Hen.Optimization.Bounds.Tree.Proof;
using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;
using Hen.Optimization.Tasks;

namespace Hen.Optimization.Tests;

/// <summary>Checks the steps of the tree. The structures that it settles on become witnesses too.</summary>
internal sealed class TreeReferee(SolverContext context, List<Witness> witnesses, Findings findings, Random random)
{
    private const int MostWitnesses = 12;

    private readonly DesignSpace space = DesignSpace.Of(context);
    private readonly SampledExchangers exchangers = new(DesignSpace.Of(context), random);
    private readonly List<AreaCutLaid> cuts = [];

    /// <summary>The witnesses in the box that was bounded last.</summary>
    private (double[] Fractions, double Cost, double Size)[] inBox = [];

    public void See(ProofStep step)
    {
        switch (step)
        {
            case AreaCutLaid cut:
                cuts.Add(cut);
                break;
            case DutiesBounded box:
                CheckCuts(box.Problem, box.Box);
                CheckBox(box);
                break;
            case DutiesShrunk shrunk:
                foreach (var point in inBox.Where(point => Findings.IsAbove(shrunk.Cutoff, point.Cost, point.Size)))
                    findings.Holds(Check.Shrinking, Contains(shrunk.Left, point.Fractions, 1e-9), "cut off");
                break;
            case RegionSplit split:
                CheckSplit(split);
                break;
            case Answered { Task: PeriodTask task, Answer: PeriodAnswer answer }:
                foreach (var (block, bounds) in task.Blocks.Zip(answer.Blocks))
                    witnesses.ForEach(witness => CheckBlock(block, bounds.Bound, witness));
                break;
            case Answered { Task: SizeTask task }:
                witnesses.AddRange(task.Structures.Take(MostWitnesses - witnesses.Count)
                    .Select(structure => new SizeTask([structure], double.MaxValue).Run(context, default).Best)
                    .OfType<Design>().Select(design => new Witness(space, design)).ToArray());
                break;
        }
    }

    private static bool Contains(DutyBox? box, double[] fractions, double slack) => box is not null
        && fractions.Select((part, e) => part >= box.Least[e] - slack && part <= box.Greatest[e] + slack).All(ok => ok);

    /// <summary>Each group of parallel exchangers in the first stage that it can slide to.</summary>
    private static Match[] Compacted(Match[] structure)
    {
        foreach (var match in structure.Where(match => match.Stage > 1))
        {
            var (group, stage) = (new[] { match }, Array.FindAll(structure, other => other.Stage == match.Stage));
            bool Meets(Match other) => group.Any(one => one.Hot == other.Hot || one.Cold == other.Cold);
            foreach (var _ in stage)
                group = Array.FindAll(stage, Meets);
            if (structure.Any(other => other.Stage == match.Stage - 1 && Meets(other)))
                continue;
            return Compacted(
                [.. structure.Select(one => group.Contains(one) ? one with { Stage = one.Stage - 1 } : one)]);
        }
        return structure;
    }

    /// <summary>What a witness costs in one period's problem; null if it is no solution of that.</summary>
    private double? CostOf(Witness witness, NetworkFamily family, int period, double[] shares)
    {
        var units = UnitsOf(witness);
        if (units.Count(unit => family.Installed.Contains(unit.Match)) < family.Installed.Length)
            return null;
        var cost = witness.UtilitiesIn(period);
        foreach (var unit in units)
        {
            var e = Array.IndexOf(family.Installed, unit.Match);
            var areaCost = AreaCostOf(unit.Match, witness.AreaNeeded(unit, period));
            if (e < 0 ? !family.Undecided.Contains(unit.Match) : areaCost > family.Ceilings?[e])
                return null;
            cost += e < 0
                ? Shares.Plain(space, period) * (unit.Hardware.Law.Fixed + areaCost)
                : shares[e] * Math.Max(family.Floors[e], areaCost);
        }
        return cost;
    }

    private double AreaCostOf(Match match, double area) => (space.LawOf(match) with { Fixed = 0 }).Of(area);

    /// <summary>A required exchanger that is of no use has no place in the tree.</summary>
    private Witness.Unit[] UnitsOf(Witness witness) =>
        Array.FindAll(witness.Units, unit => space.CanMeet(unit.Match.Hot, unit.Match.Cold));

    /// <summary>Anywhere in the box a plane is below the area cost, or below 0 where that keeps its ceiling.</summary>
    private void CheckCuts(PeriodProblem problem, DutyBox box)
    {
        double[][] points = [[.. box.Least.Zip(box.Greatest, exchangers.Within)], box.Point];
        foreach (var ((e, cut, onAreaCost), point) in cuts.SelectMany(cut => points.Select(point => (cut, point))))
        {
            var (match, (duty, hotEnd, coldEnd)) = (problem.Rows.Matches[e], problem.Rows.StateOf(e, point));
            if (Math.Min(hotEnd, coldEnd) < Math.Max(space.Approach(match), Tolerance.Kelvin))
                continue;
            var cost = AreaCostOf(match, duty * exchangers.AreaPerKw(match, problem.Period, hotEnd, coldEnd));
            var size = Math.Abs(cut.Constant) + Math.Abs(cut.PerDuty * duty);
            if (Contains(box, point, 0) && (onAreaCost || cost <= problem.Family.Ceilings![e]))
                findings.AtMost(Check.AreaCut, cut.At(duty, hotEnd, coldEnd), onAreaCost ? cost : 0, size);
        }
        cuts.Clear();
    }

    private void CheckBox(DutiesBounded step)
    {
        var (problem, rows) = (step.Problem, step.Problem.Rows);
        inBox =
        [
            .. from witness in witnesses
               let cost = CostOf(witness, problem.Family, problem.Period, problem.Shares)
               where cost is not null
               let fractions = rows.Matches.Zip(rows.MaxDuty, (match, most) => most == 0 ? 0
                   : witness.Units.Where(unit => unit.Match == match).Sum(unit => unit.Duties[problem.Period]) / most)
                   .ToArray()
               where Contains(step.Box, fractions, 0)
               select (fractions, cost.Value, Math.Abs(cost.Value) + (2 * witness.Costs.Credits)),
        ];
        foreach (var (_, cost, size) in inBox)
            findings.AtMost(Check.DutyBox, step.Bound, cost, size);
    }

    private void CheckBlock(PeriodBlock block, double bound, Witness witness)
    {
        double? cost = 0;
        for (var i = 0; i < block.Count; i++)
        {
            var period = block.FirstPeriod + i;
            var shares = block.Shares?[i] ?? Shares.AllPlain(space, period, block.Family.Installed.Length);
            cost += CostOf(witness, block.Family, period, shares);
        }
        if (cost is { } known)
            findings.AtMost(Check.Block, bound, known, Math.Abs(known) + (2 * witness.Costs.Credits));
    }

    /// <summary>A network of a region, with its exchangers in their first stages, is in one of the parts.</summary>
    private void CheckSplit(RegionSplit split)
    {
        Match[] places = [.. space.Places()];
        foreach (var units in witnesses.Select(UnitsOf))
        {
            var structure = Compacted([.. units.Select(unit => unit.Match)]);
            var bits = Array.ConvertAll(structure, match => Array.IndexOf(places, match));
            var set = bits.Aggregate(UInt128.Zero, (all, bit) => all | (UInt128.One << bit));
            double[] costs = [.. units.Zip(bits).OrderBy(unit => unit.Second).Select(unit => unit.First.AreaCost)];
            if (IsIn(split.Whole))
                findings.Holds(Check.Split, split.Parts.Any(IsIn), "lost");

            bool IsIn(Region region) => (set & ~region.Undecided) == region.Installed
                && costs.Select((cost, e) => cost < region.Floors?[e] || cost > region.Ceilings?[e]).All(off => !off);
        }
    }
}
