using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;
using Hen.Optimization.Sizing;

namespace Hen.Optimization.Search;

/// <summary>One run of annealing, which goes to the solvers a stretch at a time.</summary>
internal sealed class Walk(Match[] start, int moves, double firstTemperature, Mixing mixing)
{
    /// <summary>
    /// Temperatures, relative to the cost of an average exchanger: to start from scratch, to start from a good
    /// structure, and to end at.
    /// </summary>
    public const double Hot = 0.15, Warm = 0.05, Cold = 0.005;

    /// <summary>The part of the moves that are made below the freezing temperature.</summary>
    private const double Quench = 0.1;

    /// <summary>Limits of the freezing temperature, and what it is for each part of a cost that is fixed.</summary>
    private const double LowestFreezing = 0.007, HighestFreezing = 0.095, FreezingPerFixedPart = 0.3;

    private int done;

    public Match[] At { get; private set; } = start;

    public Mixing Mixing => mixing;

    /// <summary>In place of the case's.</summary>
    public DesignLimits? Limits { get; init; }

    /// <summary>Below this temperature a walk only tidies up the structure that it has.</summary>
    public double Freezing { get; init; } = LowestFreezing;

    /// <inheritdoc cref="AnnealTask.IsQuick"/>
    public bool IsQuick { get; init; }

    public int MovesLeft => moves - done;

    public Match[]? Best { get; private set; }

    /// <summary>The sample of the last stretch.</summary>
    public PeriodSample? Seen { get; private set; }

    /// <summary>On that sample.</summary>
    public double BestCost { get; private set; } = double.PositiveInfinity;

    /// <summary>Most ways out of a structure lead over one more exchanger, so fixed charges freeze a walk.</summary>
    /// <param name="fixedPart">Of the cost of an average exchanger.</param>
    public static double FreezingFor(double fixedPart) =>
        Math.Clamp(FreezingPerFixedPart * fixedPart, LowestFreezing, HighestFreezing);

    public AnnealTask NextStretch(PeriodSample sample, int length, int seed) =>
        new(At, sample, length, TemperatureAfter(done), TemperatureAfter(done + length), seed)
        {
            Mixing = mixing,
            Limits = Limits,
            IsQuick = IsQuick,
        };

    /// <summary>True if the stretch found the walk's best structure so far.</summary>
    public bool Advance(AnnealTask stretch, AnnealAnswer answer)
    {
        (At, done) = (answer.Last, done + stretch.Moves);
        if (!ReferenceEquals(stretch.Sample, Seen))
            (Seen, BestCost) = (stretch.Sample, double.PositiveInfinity);
        if (!(answer.BestCost < BestCost))
            return false;
        (Best, BestCost) = (answer.Best, answer.BestCost.Value);
        return true;
    }

    private double TemperatureAfter(int made) => (1 - ((double)made / moves)) is var left && left > Quench
        ? Freezing * Math.Pow(firstTemperature / Freezing, (left - Quench) / (1 - Quench))
        : Math.Min(Freezing, Cold * Math.Pow(Freezing / Cold, left / Quench));
}
