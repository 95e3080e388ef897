using Hen.Optimization.Flowsheet;

namespace Hen.Optimization.Rating;

/// <summary>
/// Improves an operation where fractions are free or limits are not convex, by successive linear programming within
/// move limits. Each step is corrected with the fractions held, and taken only if the true limits bear it out. This is
/// a local method: what it finds is real, but it may not be the best.
/// </summary>
internal sealed class SuccessiveLp
{
    /// <summary>No branch with a duty gets a smaller share of the flow, which would magnify its rounding.</summary>
    public const double LeastFraction = 1e-5;

    /// <summary>K by which an operation that counts as within its limits may miss them.</summary>
    public const double Accuracy = 2 * OperatingProblem.Accuracy;

    /// <summary>The first move limits: per cent of a duty, and the logarithm of a branch's flow.</summary>
    private const double DutyMove = 50, FlowMove = 0.5;

    private const double MarginAccuracy = 1e-3, CostAccuracy = 1e-10, Shrink = 0.3;
    private const int MostSteps = 120, MostCorrections = 6, TangentsKept = 6;

    private readonly OperatingProblem problem;
    private readonly StreamPoint[] streams;
    private readonly bool lowersCost;
    private readonly (Split Split, int Branch)[] varied;
    private readonly double[] flowMoves, lastFlowSteps;

    /// <summary>Those of the last points tried. They tell a step about the other side of a kink.</summary>
    private readonly Queue<Limit[]> earlierTangents = [];
    private double dutyMove;

    private SuccessiveLp(OperatingProblem problem, RatedPeriod sheet, StreamPoint[] streams, bool lowersCost)
    {
        (this.problem, this.streams, this.lowersCost) = (problem, streams, lowersCost);
        varied =
        [
            .. from split in sheet.FreeSplits
               from branch in split.Branches.Where(branch => sheet.Fractions[branch] > 0)
                   .OrderByDescending(branch => sheet.Fractions[branch]).Skip(1)
               select (split, branch),
        ];
        (flowMoves, lastFlowSteps) = ([.. varied.Select(_ => FlowMove)], new double[varied.Length]);
        dutyMove = sheet.Curved.Length > 0 ? DutyMove : double.PositiveInfinity;
    }

    /// <summary>Raises the least margin, from any start, until it is enough or will rise no more.</summary>
    public static Operation Safest(
        OperatingProblem problem, RatedPeriod sheet, StreamPoint[] streams, double[] controls, double enough) =>
        new SuccessiveLp(problem, sheet, streams, lowersCost: false).Run(sheet, controls, -enough);

    /// <summary>Lowers the cost from a start that is within the limits, as the result is.</summary>
    public static Operation Cheapest(
        OperatingProblem problem, RatedPeriod sheet, StreamPoint[] streams, double[] controls) =>
        new SuccessiveLp(problem, sheet, streams, lowersCost: true).Run(sheet, controls, double.NegativeInfinity);

    private Operation Run(RatedPeriod sheet, double[] controls, double enough)
    {
        var (here, binding, stalledAt) = (Evaluate(sheet, controls), Array.Empty<BindingLimit>(), double.MaxValue);
        var costScale = 100 * sheet.Units.Sum(unit => Math.Abs(unit.Price) * unit.Percent);
        for (var steps = 0; steps < MostSteps && Solve(here, dutyMove, 1) is { } step; steps++)
        {
            binding = step.Binding;
            var gain = here.Merit - MeritOf(step);
            var accuracy = lowersCost
                ? CostAccuracy * costScale
                : Tolerance.Rounding + (MarginAccuracy * Math.Abs(here.Merit));
            var isStalled = earlierTangents.Count == 0 || here.Merit >= stalledAt - accuracy;
            if (here.Merit <= enough || (gain <= accuracy && isStalled))
                break;
            if (gain <= accuracy)
            {
                // Where the limits are not convex, an earlier tangent may be all that is in the way.
                earlierTangents.Clear();
                stalledAt = here.Merit;
                continue;
            }
            var trial = Correct(Move(here, step), here.Merit - (gain / 2), here.Merit);
            AdaptMoves(here, step, (here.Merit - trial.Merit) / gain);
            Remember(trial.Merit < here.Merit ? here : trial);
            here = trial.Merit < here.Merit ? trial : here;
        }
        return here.Operation with { Binding = binding };
    }

    /// <summary>Without kinks, one correction gives the best duties for the new fractions.</summary>
    private Point Correct(Point trial, double good, double toBeat)
    {
        for (var round = 1; round <= MostCorrections && trial.Merit > good; round++)
        {
            var part = Math.Pow(Shrink, round);
            if ((Solve(trial, part * dutyMove, 0) ?? Solve(trial, part * dutyMove, part)) is not { } step
                || MeritOf(step) >= toBeat)
                break;
            Remember(trial);
            var corrected = Move(trial, step);
            if (double.IsFinite(trial.Merit) && corrected.Merit >= trial.Merit - Tolerance.Rounding)
                break;
            trial = corrected;
        }
        return trial;
    }

    private void Remember(Point point)
    {
        if (point.Operation.Sheet.Tangents is { Length: > 0 } tangents)
            earlierTangents.Enqueue(tangents);
        if (earlierTangents.Count > TangentsKept)
            earlierTangents.Dequeue();
    }

    /// <param name="success">The part of the promised gain that came true.</param>
    private void AdaptMoves(Point from, Operation step, double success)
    {
        var controls = from.Operation.Sheet.Controls;
        var longest = Enumerable.Range(0, controls)
            .Select(j => Math.Abs(step.Variables[j] - from.Operation.Variables[j])).Append(0).Max();
        if (double.IsFinite(dutyMove))
            dutyMove = success > 0.4 ? Math.Max(dutyMove, 2 * longest) : (success > 0 ? 0.6 : Shrink) * dutyMove;
        for (var j = 0; j < varied.Length; j++)
        {
            var move = step.Variables[controls + j];
            flowMoves[j] *= !(success > 0) ? Shrink
                : move * lastFlowSteps[j] < 0 ? 0.5
                : Math.Abs(move) > 0.99 * flowMoves[j] && flowMoves[j] < 2 * FlowMove ? 1.5 : 1;
            lastFlowSteps[j] = success > 0 ? move : lastFlowSteps[j];
        }
    }

    /// <param name="flowPart">Of the fractions' move limits.</param>
    private Operation? Solve(Point at, double dutyRange, double flowPart)
    {
        var (sheet, states) = (at.Operation.Sheet, at.States);
        Variable[] variables =
        [
            .. OperatingProblem.ControlsOf(sheet, at.Response).Zip(at.Operation.Variables, (control, value) => control
                with
            {
                Lower = Math.Max(control.Lower, value - dutyRange),
                Upper = Math.Min(control.Upper, value + dutyRange),
            }),
            .. varied.Select((entry, j) => FlowVariable(sheet.Fractions, entry, flowPart * flowMoves[j])),
        ];
        var least = lowersCost ? Math.Min(0, at.Operation.Margin) : -at.Merit;
        Limit[] limits =
        [
            .. at.Limits,
            .. earlierTangents.SelectMany(tangents => tangents).Where(limit =>
                limit.Margin(states[limit.Unit]) >= least - Tolerance.Rounding && Moves(limit, at.Response)),
        ];
        return lowersCost
            ? problem.Cheapest(sheet, at.Response, variables, limits)
            : problem.Safest(sheet, at.Response, variables, limits);
    }

    private static Variable FlowVariable(double[] fractions, (Split Split, int Branch) entry, double move)
    {
        var thinnest = entry.Split.Branches.Where(other => other != entry.Branch && fractions[other] > 0)
            .Min(other => fractions[other]);
        return new(
            Math.Clamp(Math.Log(LeastFraction / fractions[entry.Branch]), -move, 0),
            fractions[entry.Branch] > 0.5 ? Math.Clamp(Math.Log(thinnest / LeastFraction), 0, move) : move);
    }

    private Point Move(Point from, Operation step)
    {
        var sheet = from.Operation.Sheet;
        if (step.Variables.AsSpan(sheet.Controls, varied.Length).ContainsAnyExcept(0))
        {
            double[] fractions = [.. sheet.Fractions];
            foreach (var (j, (_, branch)) in varied.Index())
                fractions[branch] *= Math.Exp(step.Variables[sheet.Controls + j]);
            foreach (var split in varied.Select(entry => entry.Split).Distinct())
                split.Share(fractions, branch => fractions[split.Branches[branch]]);
            sheet = sheet.With(fractions);
        }
        return Evaluate(sheet, step.Variables[..sheet.Controls]);
    }

    private Point Evaluate(RatedPeriod untouched, double[] controls)
    {
        var held = untouched.At(streams);
        var states = held.StatesAt(controls);
        var sheet = untouched.Touching(states, streams);
        var slopes = varied.Length == 0 ? null : sheet.FlowSlopes(states, varied);
        var response = slopes is null
            ? held
            : held.With(u => slopes[u].Select(slope => sheet.Units[u].StateOf(slope, streams)));

        // A limit that holds and cannot move would cap the margin, and leave the others with none to spare.
        var margin = sheet.AreaLimits.Select(area => area.Tightest(states[area.Unit]).Margin(states[area.Unit]))
            .Append(double.MaxValue).Min();
        var (movingMargin, limits) = (margin, new List<Limit>());
        foreach (var limit in sheet.Limits.Concat(sheet.Tangents))
        {
            var own = limit.Margin(states[limit.Unit]);
            margin = Math.Min(margin, own);
            if (own >= -(lowersCost ? Accuracy : Tolerance.ShortfallUsed) && !Moves(limit, response))
                continue;
            movingMargin = Math.Min(movingMargin, own);
            limits.Add(limit);
        }
        var operation = new Operation(sheet, held, controls, margin, []);
        var merit = !lowersCost ? -movingMargin : margin >= -Accuracy ? operation.Cost() : double.PositiveInfinity;
        return new(operation, response, states, limits, merit);
    }

    private double MeritOf(Operation step) => lowersCost ? step.Cost() : -step.Margin;

    private static bool Moves(Limit limit, Response response) =>
        Array.Exists(response.Slopes[limit.Unit], slope => Math.Abs(limit.Change(slope)) > 1e-12);

    /// <param name="Response">To the controls, and then to the varied flows.</param>
    /// <param name="Merit">Less is better.</param>
    private sealed record Point(
        Operation Operation, Response Response, ExchangerLoad[] States, List<Limit> Limits, double Merit);
}
