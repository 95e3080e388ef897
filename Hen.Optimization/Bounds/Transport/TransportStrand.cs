namespace Hen.Optimization;

/// <summary>
/// The bound for plant-size cases: rounds of the transport relaxation over all periods. It improves the shares until
/// they stall, then refines the slices, and ends when that no longer pays.
/// </summary>
internal sealed class TransportStrand : Strand
{
    private const int MostRefinements = 9;

    /// <summary>Seconds of work in a task.</summary>
    private const double TaskSeconds = 0.15;

    /// <summary>Parts of the open gap: what a round must promise, and what a refinement must have gained.</summary>
    private const double WorthARound = 0.004, WorthRefining = 0.003;

    private readonly Superstructure plant;
    private readonly Ledger ledger;
    private readonly DualMethod dual;
    private DualAscent ascent;
    private PeriodBound[] round;
    private int sent, answered, refinements;
    private double secondsPerPeriod = TaskSeconds, bound, boundBeforeRefining, spentBeforeRound, recentGain = double.PositiveInfinity;
    private bool finished;

    public TransportStrand(Superstructure plant, Ledger ledger, DualMethod dual)
    {
        (this.plant, this.ledger, this.dual) = (plant, ledger, dual);
        var known = ledger.Shares is { } shares && shares.Length == plant.Periods && shares.All(period => period.Length == plant.Pairs.Length);
        ascent = DualAscent.Start(dual, known ? Shares.Normalised(ledger.Shares!, floor: 0) : Shares.AllPlain(plant, plant.Pairs.Length));
        round = new PeriodBound[plant.Periods];
    }

    /// <summary>It leads while its bound does and gains, and idles once the tree has passed it.</summary>
    public override double Claim => bound == 0 ? 3 : bound < ledger.Bound * (1 - 1e-6) ? 0.1 : recentGain > WorthARound * OpenGap ? 2 : 0.5;

    private double OpenGap => Math.Min(ledger.Cost, 1.3 * bound) - bound;

    public override Work? Next()
    {
        if (finished || sent == plant.Periods)
            return null;
        var size = Math.Min(TaskSeconds / secondsPerPeriod, Math.Ceiling((double)plant.Periods / ledger.Threads / 2));
        var (first, end) = (sent, Math.Min(plant.Periods, sent + Math.Max(1, (int)size)));
        sent = end;
        return Work.Of(new TransportTask(first, ascent.Current[first..end], refinements), answer =>
        {
            answer.Periods.CopyTo(round, first);
            secondsPerPeriod = (secondsPerPeriod + (answer.Seconds / (end - first))) / 2;
            if ((answered += end - first) == plant.Periods)
                Conclude();
        });
    }

    private void Conclude()
    {
        ledger.CountRound();
        var before = bound;
        ascent.Hear(round, Math.Min(ledger.Cost, 1.05 * Math.Max(bound, round.Sum(period => period.Bound))));
        bound = Math.Max(bound, ascent.Bound);
        recentGain = double.IsInfinity(recentGain) ? bound - before : (recentGain + bound - before) / 2;
        ledger.Prove(bound);
        ledger.Shares = ascent.Best;
        var seconds = Spent - spentBeforeRound;
        (round, sent, answered, spentBeforeRound) = (new PeriodBound[plant.Periods], 0, 0, Spent);

        // Early refinements gain more than shares do, so each level gets more rounds than the one before.
        var affordable = 3 * seconds < ledger.ThreadSecondsLeft / 3;
        if (ascent.Promise > WorthARound * OpenGap && (ascent.Rounds < 1 << refinements || !affordable || !RefiningPays()))
            return;
        finished = !RefiningPays();
        (boundBeforeRefining, refinements, secondsPerPeriod) = (bound, refinements + 1, 2 * secondsPerPeriod);
        ascent = DualAscent.Start(dual, ascent.Best);
    }

    private bool RefiningPays() => refinements < MostRefinements && (refinements < 3 || bound - boundBeforeRefining > WorthRefining * OpenGap);
}
