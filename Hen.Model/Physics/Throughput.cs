namespace Hen.Model.Physics;

/// <summary>An exchanger of a given area with given inlets and flows, which decide its duty.</summary>
/// <param name="HotFlow">
/// What passes the exchanger itself, as a multiple of its side's whole flow. Null, as for the cold side, if there is
/// whatever flow it takes to keep the profile's outlet.
/// </param>
internal readonly record struct Throughput(
    MeanKind Mean, ExchangerProfile Profile, double Area, double? HotFlow, double? ColdFlow)
{
    private const int MostSteps = 120;

    /// <summary>The kW that need just the area.</summary>
    /// <param name="accuracy">Relative.</param>
    public double Duty(double accuracy)
    {
        if (!(Area > 0) || HotFlow <= 0 || ColdFlow <= 0)
            return 0;

        // With no change in temperature the area would do most, unless a later zone has better films.
        var (low, high, steps) = (0.0, Area / At(0).AreaPerKilowatt(Mean), 0);
        for (; high > 0 && steps < MostSteps && LeavesSpareArea(high); steps++)
            (low, high) = (high, 2 * high);
        for (; high - low > accuracy * high && steps < MostSteps; steps++)
        {
            var middle = (low + high) / 2;
            (low, high) = LeavesSpareArea(middle) ? (middle, high) : (low, middle);
        }
        return low;
    }

    /// <summary>With a side further along its curve at the inlet, by so many kW of its whole flow.</summary>
    public Throughput Advanced(Side side, double heat) => this with
    {
        Profile = side == Side.Hot
            ? Profile with { Hot = Profile.Hot with { HeatIn = Profile.Hot.HeatIn + heat } }
            : Profile with { Cold = Profile.Cold with { HeatIn = Profile.Cold.HeatIn + heat } },
    };

    public Throughput WithMoreFlow(Side side, double flow) =>
        side == Side.Hot ? this with { HotFlow = HotFlow + flow } : this with { ColdFlow = ColdFlow + flow };

    private static Passage Carrying(Passage passage, double duty, double? flow) =>
        flow is { } through ? passage with { HeatOut = passage.HeatIn + (duty / through) } : passage;

    private bool LeavesSpareArea(double duty) => duty * At(duty).AreaPerKilowatt(Mean) < Area;

    private ExchangerProfile At(double duty) =>
        Profile with { Hot = Carrying(Profile.Hot, duty, HotFlow), Cold = Carrying(Profile.Cold, duty, ColdFlow) };
}
