using Hen.Optimization.Synthesis;

namespace Hen.Optimization.Flexibility;

public enum FlexibilityMethod
{
    /// <summary>The fastest method that is exact for the case.</summary>
    Auto,

    /// <summary>Follows every corner of the ranges outwards. Exact unless flows are uncertain.</summary>
    Vertex,

    /// <summary>Tries every set of limits that can bind together. Exact unless flows are uncertain.</summary>
    ActiveSetLp,

    /// <summary>Lets one MILP choose the limits that bind. Exact unless flows are uncertain.</summary>
    ActiveSet,

    /// <summary>The same MILP, with the effect of flows linearised at the nominal point.</summary>
    Linearized,

    /// <summary>Branch and bound over the ranges. Always exact.</summary>
    Global,
}

public sealed record FlexibilityOptions : RunLimits
{
    public const int UsualSamples = 10_000, MostSamples = 10_000_000;

    /// <summary>The vertex method refuses more, since their corners would number over a million.</summary>
    private const int MostVertexParameters = 20;

    public FlexibilityMethod Method { get; init; }

    public AreaMode Areas { get; init; }

    /// <summary>
    /// For the probability that the network can be run. With 0 there is none, and no regions. Null stands for
    /// <see cref="UsualSamples"/>, or fewer where they are slow to judge.
    /// </summary>
    public int? Samples { get; init; }

    /// <summary>A method as the command line and the result file spell it.</summary>
    public static string NameOf(FlexibilityMethod method) =>
        System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(method.ToString());

    /// <summary>Throws an <see cref="InputException"/> if these options cannot be used on a case.</summary>
    /// <param name="source">Where the case came from.</param>
    public void ThrowIfUnsuitedTo(Case plant, string source)
    {
        if (plant.Uncertainty.Count == 0)
        {
            throw new InputException(source, "The case has no \"uncertainty\", so there are no ranges to test. Add "
                + $"entries such as {{\"stream\": {Words.Quote(plant.Streams[0].Name)}, \"parameter\": \"supply\", "
                + "\"minus\": 5, \"plus\": 5}.");
        }
        if (Method == FlexibilityMethod.Vertex && plant.Uncertainty.Count > MostVertexParameters)
        {
            throw new InputException(source, $"The vertex method takes at most {MostVertexParameters} uncertain "
                + $"parameters, and the case has {plant.Uncertainty.Count}. Use the method auto.");
        }
    }
}
