using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;
using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Search;

/// <summary>
/// Sizes one structure for very many periods, over all threads. A pass takes areas from a sample and runs every period
/// with them, which gives a valid network. Periods that had to enlarge an area join the sample for the next pass.
/// The sample is cheap and the periods are not, so those wait until the structure is given its turn.
/// </summary>
/// <param name="cutoff">A network is passed on only if it costs less.</param>
/// <param name="then">Is told of each pass.</param>
internal sealed class SplitSizing(
    Piping piping, SizingSample sample, int threads, Func<double> cutoff, Action<SizeAnswer> then)
{
    private const int MostPasses = 3;

    /// <summary>Periods of a task. The least keeps its work well above the cost of sending it.</summary>
    private const int LeastChunk = 32, MostChunk = 512;

    /// <summary>Relative. What two structures' errors on the sample may differ by.</summary>
    private const double SampleError = 3e-4;

    /// <summary>Relative. Enlargements that cost less are not worth another pass.</summary>
    private const double SmallEnlargement = 2e-4;

    private readonly Queue<Order> ready = [];
    private (SampleAreas Areas, int SampleVersion)? screened;
    private int passes;

    /// <summary>By part of the periods, its tonnes of CO2 in the next pass; null while a price will do.</summary>
    private double[]? allowances;

    private bool passDue = true;

    /// <inheritdoc cref="SizeTask.Investment"/>
    public double? Investment { get; init; }

    public bool IsDone { get; private set; }

    public bool HasTurn { get; private set; }

    /// <summary>On the sample, while it waits for its turn; else null.</summary>
    public double? Estimate => HasTurn ? null : screened?.Areas.Sized.Cost;

    private DesignSpace Space => piping.Space;

    public Order? Next()
    {
        if (!passDue)
            return ready.TryDequeue(out var work) ? work : null;
        passDue = false;
        var version = sample.Version;
        return Order.Of(new SampleAreasTask(piping.Matches, sample.Periods) { Investment = Investment }, areas =>
        {
            screened = (areas, version);
            if (!EndIfBeaten(areas) && HasTurn)
                RunAllPeriods(areas);
        });
    }

    public void TakeTurn()
    {
        var (areas, version) = screened!.Value;
        HasTurn = true;
        if (EndIfBeaten(areas))
            return;
        passDue = version != sample.Version;
        if (!passDue)
            RunAllPeriods(areas);
    }

    private bool EndIfBeaten(SampleAreas areas)
    {
        if (areas.Sized.Cost is not { } estimate)
            End(areas.Sized);
        else if (sample.Bias is { } bias && estimate + bias - (SampleError * areas.Magnitude) >= cutoff())
            End(areas.Sized with { Cost = estimate + bias });
        return IsDone;
    }

    private void RunAllPeriods(SampleAreas areas)
    {
        passes++;
        var parts = sample.Parts(Math.Clamp(Space.Periods / threads, LeastChunk, MostChunk));
        var (runs, awaited) = (new PeriodsRun[parts.Length], parts.Length);
        foreach (var (chunk, own) in parts.Index())
        {
            var ties = allowances is null
                ? areas.Ties
                : areas.Ties with { Co2Price = 0, Co2Allowance = allowances[chunk] };
            ready.Enqueue(Order.Of(new RunPeriodsTask(areas.Structure, areas.Mixing, areas.Needs, ties, own), run =>
            {
                runs[chunk] = run;
                if (IsDone)
                    return;

                // Other shells or areas may do, once the sample has the period that these fail in.
                if (run.FailedPeriod is { } failed && (passes == MostPasses || !HangsOnAreas(areas)))
                    End(new SizedStructure(null, failed, null));
                else if (--awaited > 0)
                    return;
                else if (runs.Select(one => one.FailedPeriod).OfType<int>().ToList() is { Count: > 0 } failing)
                {
                    sample.Include(failing);
                    passDue = true;
                }
                else
                    Join(areas, [.. parts.SelectMany(part => part)], runs);
            }));
        }
    }

    /// <param name="periods">Those of the runs, one after another.</param>
    private void Join(SampleAreas areas, int[] periods, PeriodsRun[] runs)
    {
        PeriodsRun[] largest = [.. Enumerable.Range(0, piping.Count).Select(e => runs.MaxBy(run => run.Areas[e])!)];
        double[][] duties = [.. runs.SelectMany(run => run.Duties)];
        double[][] fractions = [.. runs.SelectMany(run => run.Fractions)];
        Array.Sort([.. periods], duties);
        if (fractions.Length > 0)
            Array.Sort([.. periods], fractions);
        var chosen = new Piping(Space, areas.Structure);
        var design = Structures.ToDesign(
            chosen, [.. periods.Order()], e => largest[e].Areas[e], (p, e) => duties[p][e], p => fractions[p]);
        var costs = Costs.Of(Space.Case, design);
        var enlargements = costs.Capital - areas.Capital;
        sample.Bias = costs.Total - enlargements - areas.Sized.Cost;
        sample.Include(largest.Select((run, e) => run.Peaks[e]));

        // More area takes a period's validity away only by making an exchanger too large to turn down, or enlarged. But
        // the network as a whole must keep the case's limits too.
        var hasChanged = MayBeTooLarge() || chosen.Hardware.Where((unit, e) =>
            unit.IsUntouched && unit.AddedArea(largest[e].Areas[e]) > 0).Any();
        var checkedPeriods = hasChanged ? Space.Periods : 1;
        var isValid = runs.All(run => run.IsVerified) && Verifier.PeriodFaults(
            Space.Case with { Periods = [.. Space.Case.Periods.Take(checkedPeriods)] },
            design.In(..checkedPeriods)) is [] && Verifier.CycleFaults(Space.Case, design) is [];
        ShareCap(runs);
        var isBest = isValid && costs.Total < cutoff();
        passDue = passes < MostPasses
            && (!isValid || (enlargements > SmallEnlargement * costs.Magnitude && sample.Learns));
        IsDone = !passDue;
        then(new SizeAnswer(
            [areas.Sized with { Cost = costs.Total }], isBest ? design : null, isBest ? costs.Total : null));
    }

    /// <summary>
    /// A price keeps a cap only about. If it is passed, each part must give up its share of the excess.
    /// </summary>
    private void ShareCap(PeriodsRun[] runs)
    {
        if (runs.Sum(run => run.Co2) - Space.Case.Limits.Co2 is not (> 0 and var excess))
            return;
        var all = runs.Sum(run => Math.Abs(run.Co2));
        allowances = Array.ConvertAll(runs, run => run.Co2 - (passes * excess * Math.Abs(run.Co2) / all));
    }

    private bool HangsOnAreas(SampleAreas areas) =>
        Array.Exists(areas.Structure, match => match.Shells > 0) || MayBeTooLarge();

    private bool MayBeTooLarge() => Array.Exists(piping.Matches, Space.MayBeTooLarge);

    private void End(SizedStructure sized)
    {
        ready.Clear();
        IsDone = true;
        if (sized.Cost is null)
            sample.Include([sized.HardestPeriod]);
        then(new SizeAnswer([sized], null, null));
    }
}
