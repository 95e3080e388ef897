using Hen.Optimization.Flexibility.Sampling;
using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility;

/// <summary>Finds how much of a case's uncertain ranges a given network can take.</summary>
public static class FlexibilityAnalysis
{
    /// <summary>Up to this many supply temperatures, following every corner is faster than branch and bound.</summary>
    private const int MostParametersForVertices = 5;

    /// <summary>
    /// The share of the limit that goes to the whole proof before some is set aside for a lower bound.
    /// </summary>
    private const double ProofShare = 0.75;

    /// <summary>The share that the other methods get. If they do not finish, a local search gets the rest.</summary>
    private const double MethodShare = 0.95;

    /// <summary>The feasibility test may take this much more work than the index did.</summary>
    private const double TestWork = 20;

    /// <summary>
    /// The network must fit the case, as <see cref="NetworkFile"/> makes sure. A limit and a cancel both end
    /// the analysis with what is known by then, and with <see cref="FlexibilityResult.Proven"/> false.
    /// </summary>
    /// <exception cref="InputException">The options do not suit the case.</exception>
    public static async Task<FlexibilityResult> RunAsync(
        Case plant, Network network, FlexibilityOptions options, ISolverPool pool, CancellationToken stop)
    {
        options.ThrowIfUnsuitedTo(plant, plant.Name ?? "case");
        var run = new Run(pool, options, stop);
        plant = NetworkRating.WithGains(plant, network, CancellationToken.None);
        var trial = new Trial(plant, network, options.Areas, run);
        var result = await RunAsync(trial, options.Method, until: options.Samples == 0 ? 1 : 1 - Chances.Share);
        result = await Chances.AddAsync(trial, result, options.Samples);
        return result with { Network = network, Seconds = run.Seconds, Work = run.Work };
    }

    /// <param name="until">The <see cref="Run.Progress"/> at which it must end.</param>
    internal static async Task<FlexibilityResult> RunAsync(Trial trial, FlexibilityMethod method, double until)
    {
        var (run, index) = (trial.Run, new IndexBracket(trial));
        var finished = await TryAsync(index.CheckPeriodsAsync);
        if (method == FlexibilityMethod.Auto)
        {
            var hasFewCorners = index.Convex && trial.Plant.Uncertainty.Count <= MostParametersForVertices;
            method = hasFewCorners ? FlexibilityMethod.Vertex : FlexibilityMethod.Global;
        }
        if (index.FailingPeriods.Count > 0)
            return Report();
        if (!finished)
        {
            return Report() with
            {
                Messages = [WhyCutShort(run), .. IndexReport.AreasIgnored(trial.Plant, trial.Areas)],
            };
        }

        finished = await (method switch
        {
            FlexibilityMethod.Vertex => TryAsync(index.FollowVerticesAsync, MethodShare),
            FlexibilityMethod.Global => BranchAndBoundAsync(),
            _ => TryAsync(SolveActiveSetsAsync, MethodShare),
        });
        var whyUnproven = finished ? WhyUnproven(index, method) : WhyCutShort(run);
        if (!index.Searched)
            await TryAsync(index.SearchAsync);
        FeasibilityTest? test = null;
        await run.TryAsync(
            async token => test = await ViolationTest.RunAsync(index, token), until, TestWork + run.Work);
        var result = Report() with { FeasibilityTest = test };
        return index.IsClosed ? result : result with { Messages = [whyUnproven, .. result.Messages] };

        FlexibilityResult Report() => IndexReport.Of(index, method) with { Seconds = run.Seconds, Work = run.Work };

        Task<bool> TryAsync(Func<CancellationToken, Task> stage, double shareOfRest = 1) =>
            run.TryAsync(stage, until - ((1 - shareOfRest) * (until - run.Progress)));

        async Task SolveActiveSetsAsync(CancellationToken cancellation)
        {
            await index.SolveActiveSetsAsync(asMilp: method != FlexibilityMethod.ActiveSetLp, cancellation);
            if (index is { Searched: true, Convex: true })
                await index.CloseAsync(cancellation);
        }

        async Task<bool> BranchAndBoundAsync()
        {
            if (!await TryAsync(index.SearchAsync))
                return false;
            if (index.IsLocal)
                return await TryAsync(token => index.ClimbAsync(token), MethodShare);
            await TryAsync(index.CloseAsync, ProofShare);
            return index.IsClosed
                || (await TryAsync(token => index.ClimbAsync(token)) && await TryAsync(index.CloseAsync));
        }
    }

    private static string WhyCutShort(Run run) =>
        (run.Stop.IsCancellationRequested ? "The analysis was stopped"
            : double.IsFinite(run.WorkLeft) && run.SecondsLeft > 0 ? "The work limit was reached" : "Time ran out")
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
                $"With paths, segments or temperature limits, a point between the vertices may fail sooner. {Remedy}",
            FlexibilityMethod.Vertex when !index.Convex =>
                $"Flows are uncertain, so a point between the vertices may fail sooner. {Remedy}",
            _ => "Part of the ranges is too close to a limit to be settled either way.",
        };
    }
}
