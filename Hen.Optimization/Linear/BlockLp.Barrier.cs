using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hen.Optimization.Linear;

// A primal-dual barrier method which starts from any point. On its central path each
// constraint's amount times its slack is the barrier times its weight.
internal sealed unsafe partial class BlockLp
{
    private const int MostIterations = 30;

    /// <summary>A step stops this short of a limit.</summary>
    private const double FractionToBoundary = 0.98;

    /// <summary>The part of the first violations that may be left.</summary>
    private const double ResidualLeft = 0.05;

    /// <summary>Of a weight: the slack that counts as much as an amount of 1 in telling what binds at first.</summary>
    private const double TypicalSlack = 0.025;

    /// <summary>A step aims at the part of the gap that the last one could not take, and at least at this.</summary>
    private const double DeepestCut = 0.1;

    private double[] point = [], move = [], diagonal = [], imbalance = [];
    private double[] amounts = [], slacks = [], amountSteps = [], slackSteps = [], ratios = [], violations = [];
    private double[] pushes = [];
    private double* workspace;
    private double totalWeight;

    /// <summary>What the barrier withholds from the gain at most.</summary>
    public double Gap { get; private set; }

    /// <summary>What as long a move again would gain at the rate at which the pull stopped it.</summary>
    public double Withheld { get; private set; }

    /// <summary>Within its bound.</summary>
    public double Value(int variable) => unknowns[variable].IsFree ? point[variable] : Math.Max(0, point[variable]);

    public double Amount(int constraint) => amounts[constraint];

    /// <param name="firstGap">Should be about what the start is wrong by.</param>
    /// <param name="pull">The amount that it takes to move a variable by its unit.</param>
    public void Solve(double firstGap, double lastGap, double pull, CancellationToken cancellation)
    {
        int[] depths = [.. unknowns.Select(unknown => unknown.Block.Depth)];
        Root.Arrange(depths, Array.ConvertAll(depths, _ => -1));
        fixed (double* memory = GC.AllocateUninitializedArray<double>(Root.Workspace + 8))
        {
            workspace = (double*)(((nint)memory + 63) & -64);
            Start(firstGap);
            var (left, length) = (1.0, 0.5);
            for (var i = 0; i < MostIterations && (left > ResidualLeft || Gap > 1.5 * lastGap); i++)
            {
                cancellation.ThrowIfCancellationRequested();
                Linearise(pull);
                length = Iterate(Math.Max(lastGap, Gap * Math.Max(DeepestCut, 1 - length)));
                if (!(length > 0))
                    break;
                left *= 1 - length;
            }
        }
        Withheld = pull * unknowns.Select((unknown, i) =>
            unknown.Stiffness * (point[i] - unknown.Start) * (point[i] - unknown.Start)).Sum();
    }

    /// <summary>
    /// Puts each pair of amount and slack on the central path and keeps their difference, so that what bound before
    /// still does. A bound's amount is what balances its variable.
    /// </summary>
    private void Start(double gap)
    {
        double[] ByUnknown() => new double[unknowns.Count];
        double[] ByConstraint() => new double[constraints.Count];
        (point, amounts) = ([.. unknowns.Select(one => one.Start)], [.. constraints.Select(one => one.Amount)]);
        (move, diagonal, imbalance) = (ByUnknown(), ByUnknown(), [.. unknowns.Select(one => one.Gain)]);
        (slacks, amountSteps, slackSteps) = (ByConstraint(), ByConstraint(), ByConstraint());
        (ratios, violations, pushes) = (ByConstraint(), ByConstraint(), ByConstraint());
        SubtractTransposed(amounts, imbalance);
        foreach (var (constraint, variable, value) in entries)
        {
            if (constraints[constraint].Unknown < 0)
                amounts[constraint] = imbalance[variable] / value;
        }
        Multiply(point, slacks);
        (totalWeight, Gap) = (constraints.Sum(one => one.Weight), gap);
        var product = gap / totalWeight / TypicalSlack;
        foreach (var (j, (limit, weight, _, _)) in constraints.Index())
        {
            var lead = Math.Max(0, amounts[j]) - ((limit - slacks[j]) / (weight * TypicalSlack));
            var larger = (Math.Abs(lead) + Math.Sqrt((lead * lead) + (4 * product))) / 2;
            amounts[j] = lead > 0 ? larger : product / larger;
            slacks[j] = weight * TypicalSlack * product / amounts[j];
        }
    }

    /// <summary>Works out the residuals, and factors Newton's matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Linearise(double pull)
    {
        Work.Add(Step.FrontProduct, Root.Size.Products);
        Work.Add(Step.FrontMove, Root.Size.Entries);
        Work.Add(Step.BarrierRow, constraints.Count);
        var all = CollectionsMarshal.AsSpan(constraints);
        for (var i = 0; i < point.Length; i++)
        {
            var (_, gain, start, stiffness, _) = unknowns[i];
            (diagonal[i], imbalance[i]) = (pull * stiffness, gain - (pull * stiffness * (point[i] - start)));
        }
        SubtractTransposed(amounts, imbalance);
        Multiply(point, violations);
        for (var j = 0; j < all.Length; j++)
        {
            (violations[j], ratios[j]) = (violations[j] + slacks[j] - all[j].Limit, amounts[j] / slacks[j]);
            if (all[j].Unknown >= 0)
                diagonal[all[j].Unknown] = -1 / ratios[j];
        }
        foreach (var (constraint, variable, value) in CollectionsMarshal.AsSpan(entries))
        {
            if (all[constraint].Unknown < 0)
                diagonal[variable] += ratios[constraint] * value * value;
        }
        Root.Factor(diagonal, ratios, workspace);
    }

    /// <summary>Returns the length of the step; not a positive number if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Iterate(double aim)
    {
        FindStep(aim / totalWeight);
        var (primal, dual) = (Longest(amounts, amountSteps), Longest(slacks, slackSteps));
        if (!double.IsFinite(move.Sum() + primal + dual))
            return 0;
        Gap = 0;
        for (var j = 0; j < amounts.Length; j++)
            Gap += (amounts[j] += primal * amountSteps[j]) * (slacks[j] += dual * slackSteps[j]);
        for (var i = 0; i < point.Length; i++)
            point[i] += dual * move[i];
        return Math.Min(primal, dual);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindStep(double barrier)
    {
        var all = CollectionsMarshal.AsSpan(constraints);
        imbalance.CopyTo(move, 0);
        for (var j = 0; j < all.Length; j++)
        {
            amountSteps[j] = (barrier * all[j].Weight / slacks[j]) - amounts[j] + (ratios[j] * violations[j]);
            pushes[j] = all[j].Unknown < 0 ? amountSteps[j] : 0;
            if (all[j].Unknown >= 0)
                move[all[j].Unknown] = -amountSteps[j] / ratios[j];
        }
        SubtractTransposed(pushes, move);
        Root.Forward(move, workspace);
        Root.Backward(move, workspace);
        Multiply(move, slackSteps);
        for (var j = 0; j < all.Length; j++)
        {
            amountSteps[j] = all[j].Unknown < 0 ? amountSteps[j] + (ratios[j] * slackSteps[j]) : move[all[j].Unknown];
            slackSteps[j] = -violations[j] - slackSteps[j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Longest(double[] values, double[] steps)
    {
        var fastest = FractionToBoundary;
        for (var j = 0; j < values.Length; j++)
            fastest = double.MaxNative(fastest, -steps[j] / values[j]);
        return FractionToBoundary / fastest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(double[] vector, double[] activities)
    {
        Array.Clear(activities);
        foreach (var block in withRows)
            block.Multiply(vector, activities, workspace);
        foreach (var (constraint, variable, value) in CollectionsMarshal.AsSpan(entries))
            activities[constraint] += value * vector[variable];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractTransposed(double[] factors, double[] vector)
    {
        foreach (var block in withRows)
            block.SubtractTransposed(factors, vector, workspace);
        foreach (var (constraint, variable, value) in CollectionsMarshal.AsSpan(entries))
            vector[variable] -= value * factors[constraint];
    }
}
