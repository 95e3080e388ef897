namespace Hen.Optimization.Rating;

/// <summary>Where a <see cref="SuccessiveLp"/> begins. It need not be within the limits.</summary>
internal readonly record struct Start(RatedPeriod Sheet, double[] Controls);

/// <summary>Different ways to begin running a network that is not convex. They are the same on every run.</summary>
internal static class Starts
{
    /// <summary>The share of the flow that an idle branch starts with, so that it can take up a duty.</summary>
    private const double IdleFraction = 1e-3;

    private static readonly double[] ThinShares = [0.15, 0.01];

    /// <summary>The duties and fractions of an operation, which may have other exchangers shut off.</summary>
    public static Start Like(Operation other, RatedPeriod sheet)
    {
        var (duties, known) = (other.Duties(), other.Sheet.Fractions);
        double[] fractions = [.. sheet.Fractions];
        foreach (var split in sheet.FreeSplits)
        {
            var loads = Array.ConvertAll(split.Exchangers, branch => branch.Sum(e => Math.Max(0, duties[e])));
            split.Share(fractions, b => !sheet.TakesFlow(split, b) ? 0
                : known[split.Branches[b]] is > 0 and var fraction ? fraction
                : loads[b] > 0 ? Math.Max(loads[b] / loads.Sum(), SuccessiveLp.LeastFraction) : IdleFraction);
        }
        return new(
            sheet.FreeSplits.Length == 0 ? sheet : sheet.With(fractions),
            [.. sheet.Map.Controls.Select(edge => duties[edge] / sheet.Map.PercentOf(edge))]);
    }

    /// <summary>
    /// An operation's duties, with each branch of a segmented stream in turn taking nearly all of the flow. A thin
    /// branch reaches other segments, and so can have an optimum of its own.
    /// </summary>
    public static IEnumerable<Start> Around(Operation operation)
    {
        var (sheet, controls) = Like(operation, operation.Sheet);
        foreach (var split in sheet.FreeSplits.Where(split => sheet.States[split.Stream].HasKinks))
        {
            foreach (var (main, others) in split.Branches.SelectMany((_, b) => ThinShares.Select(thin => (b, thin))))
            {
                double[] fractions = [.. sheet.Fractions];
                split.Share(fractions, b => !sheet.TakesFlow(split, b) ? 0 : b == main ? 1 : others);
                yield return new(sheet.With(fractions), controls);
            }
        }
    }

    /// <summary>
    /// Without end: the sheet's own fractions, which mix evenly where they can, with central duties; then equal
    /// fractions with the least recovery; then drawn ones.
    /// </summary>
    public static IEnumerable<Start> Spread(OperatingProblem problem, RatedPeriod sheet, StreamPoint[] streams)
    {
        var response = sheet.At(streams);
        var centre = problem.Safest(sheet with { Tangents = [] }, response).Variables[..sheet.Controls];
        yield return new(sheet, centre);

        var (controls, random) = (OperatingProblem.ControlsOf(sheet, response), new Random(0));
        Limit[] duties = [.. sheet.Limits.Where(limit => limit.Kind >= LimitKind.NoDuty)];
        for (var drawn = false; ; drawn = true)
        {
            double[] fractions = [.. sheet.Fractions];
            foreach (var split in sheet.FreeSplits)
            {
                split.Share(fractions, b =>
                    !sheet.TakesFlow(split, b) ? 0 : drawn ? Math.Exp(3 * random.NextDouble()) : 1);
            }
            var turned = Array.ConvertAll(
                controls, control => control with { Cost = drawn ? random.NextDouble() - 0.5 : -control.Cost });
            var corner = problem.Cheapest(sheet.WithoutAreas(), response, turned, duties)?.Variables ?? centre;
            yield return new(
                sheet.With(fractions), [.. corner.Zip(centre, (one, other) => double.Lerp(one, other, 0.1))]);
        }
    }
}
