namespace Hen.Optimization.Flexibility;

/// <summary>Finds how much of a case's uncertain ranges a given network can take.</summary>
public static class FlexibilityAnalysis
{
    /// <summary>Up to this many supply temperatures, following every corner is faster than branch and bound.</summary>
    private const int MostParametersForVertices = 5;

    /// <summary>
    /// The share of the time that goes to the whole proof before some is set aside for a lower bound.
    /// </summary>
    private const double ProofShare = 0.75;

    /// <summary>The share that the other methods get. If they do not finish, a local search gets the rest.</summary>
    private const double MethodShare = 0.95;

    /// <summary>The feasibility test may take this much longer than the index did.</summary>
    private const double TestSeconds = 10;

    /// <summary>
    /// The network must fit the case, as <see cref="NetworkFile"/> makes sure. The time limit and a cancel both end
    /// the analysis with what is known by then, and with <see cref="FlexibilityResult.Proven"/> false.
    /// </summary>
    /// <exception cref="InputException">The options do not suit the case.</exception>
    public static async Task<FlexibilityResult> RunAsync(
        Case plant, Network network, FlexibilityOptions options, ISolverPool pool, CancellationToken stop)
    {
        options.ThrowIfUnsuitedTo(plant, plant.Name ?? "case");
        var time = new TimeLimit(options.TimeLimitSeconds, stop);
        var index = new IndexBracket(new(plant, network, options.Areas, pool));
        var finished = await time.RunAsync(index.CheckPeriodsAsync);
        var method = options.Method != FlexibilityMethod.Auto ? options.Method
            : index.Convex && plant.Uncertainty.Count <= MostParametersForVertices ? FlexibilityMethod.Vertex
            : FlexibilityMethod.Global;
        if (index.FailingPeriods.Count > 0)
            return IndexReport.Of(index, method) with { Seconds = time.Spent };
        if (!finished)
            return IndexReport.Of(index, method) with { Messages = [WhyCutShort(stop)], Seconds = time.Spent };

        finished = await (method switch
        {
            FlexibilityMethod.Vertex => time.RunAsync(index.FollowVerticesAsync, MethodShare),
            FlexibilityMethod.Global => BranchAndBoundAsync(index, time),
            _ => ActiveSetsAsync(index, time, asMilp: method != FlexibilityMethod.ActiveSetLp),
        });
        var whyUnproven = finished ? WhyUnproven(index, method) : WhyCutShort(stop);
        if (!index.Searched)
            await time.RunAsync(index.SearchAsync);
        FeasibilityTest? test = null;
        await time.RunAsync(
            async token => test = await ViolationTest.RunAsync(index, token),
            Math.Min(1, (TestSeconds + time.Spent) / (time.Left + double.Epsilon)));
        var result = IndexReport.Of(index, method);
        return result with
        {
            Messages = index.IsClosed ? result.Messages : [whyUnproven, .. result.Messages],
            FeasibilityTest = test,
            Seconds = time.Spent,
        };
    }

    private static Task<bool> ActiveSetsAsync(IndexBracket index, TimeLimit time, bool asMilp) => time.RunAsync(
        async token =>
        {
            await index.SolveActiveSetsAsync(asMilp, token);
            if (index is { Searched: true, Convex: true })
                await index.CloseAsync(token);
        },
        MethodShare);

    private static async Task<bool> BranchAndBoundAsync(IndexBracket index, TimeLimit time)
    {
        if (!await time.RunAsync(index.SearchAsync))
            return false;
        if (index.IsLocal)
            return await time.RunAsync(token => index.ClimbAsync(token), MethodShare);
        await time.RunAsync(index.CloseAsync, ProofShare);
        return index.IsClosed || await time.RunAsync(async token =>
        {
            await index.ClimbAsync(token);
            await index.CloseAsync(token);
        });
    }

    private static string WhyCutShort(CancellationToken stop) =>
        (stop.IsCancellationRequested ? "The analysis was stopped" : "Time ran out")
        + " before the proof was complete.";

    private static string WhyUnproven(IndexBracket index, FlexibilityMethod method)
    {
        const string Remedy = "The method global proves the index.";
        return method switch
        {
            _ when !index.Searched => $"The network has too many active sets for this method to settle. {Remedy}",
            _ when index.Linearized =>
                $"The {(index.IsLocal ? "network" : "effect of flows")} was linearised, so the index may be off either "
                + $"way. {Remedy}",
            FlexibilityMethod.Vertex when index.IsLocal =>
                $"With paths or segments, a point between the vertices may fail sooner. {Remedy}",
            FlexibilityMethod.Vertex =>
                $"Flows are uncertain, so a point between the vertices may fail sooner. {Remedy}",
            _ => "Part of the ranges is too close to a limit to be settled either way.",
        };
    }
}
