using Hen.Optimization.Flowsheet;
using Hen.Optimization.Problem;

namespace Hen.Optimization.Sizing;

/// <summary>Sizes a structure for a sample of the periods, which gives the areas that all are then run with.</summary>
internal sealed record SampleAreasTask(Match[] Structure, PeriodSample Sample) : SolverTask<SampleAreas>
{
    /// <inheritdoc cref="SizeTask.Investment"/>
    public double? Investment { get; init; }

    protected override SampleAreas Solve(SolverContext context, CancellationToken cancellation)
    {
        var piping = new Piping(DesignSpace.Of(context), Structure);
        var sizer = new Sizer(piping.Space)
        {
            IsThorough = true,
            Budget = Investment ?? piping.Space.Case.Limits.Investment,
        };
        return Sizer.WaysToMix(piping).Select(Size).MinBy(way => way.Sized.Cost ?? double.MaxValue)!;

        SampleAreas Size(Mixing mixing) =>
            sizer.Size(piping, Sample, mixing, Precision.SearchCost, double.PositiveInfinity, cancellation)
                == SizingOutcome.CannotRun
                ? new(new(null, sizer.FailedPeriod, null), mixing, [])
                : new(new(sizer.Cost, sizer.HardestOf(Sample), null), mixing, sizer.Needs())
                {
                    Structure = sizer.Settled(),
                    Ties = sizer.Ties(),
                    Capital = sizer.Capital,
                    Magnitude = sizer.Magnitude,
                };
    }
}

/// <param name="Sized">On the sample.</param>
/// <param name="Needs">See <see cref="Sizer.Needs"/>.</param>
internal sealed record SampleAreas(SizedStructure Sized, Mixing Mixing, double[] Needs) : SolverAnswer
{
    /// <summary>With the shells and enlargements that were chosen.</summary>
    public Match[] Structure { get; init; } = [];

    public TieTerms Ties { get; init; } = new([], []);

    public double Capital { get; init; }

    public double Magnitude { get; init; }
}
