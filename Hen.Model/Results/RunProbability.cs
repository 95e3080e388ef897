namespace Hen.Model.Results;

/// <summary>
/// How likely it is that a network can be run, with its parameters drawn from their distributions. A period is drawn
/// by its weight, so this is the share of the running time.
/// </summary>
/// <param name="Estimate">The share of the samples at which a way to run it was found.</param>
/// <param name="Low">The lower end of the 95 % interval.</param>
/// <param name="High">The upper end, for which doubtful samples count as run.</param>
/// <param name="Samples">Those that were judged, which a limit on time or work may leave short of those asked.</param>
public sealed record RunProbability(double Estimate, double Low, double High, int Samples)
{
    /// <summary>Whether the index proves that every draw can be run, so that the probability is exactly 1.</summary>
    public bool Proven { get; init; }

    /// <summary>The samples that are proven to fail.</summary>
    public int Failed { get; init; }

    /// <summary>The samples that were neither run nor proven to fail.</summary>
    public int Doubtful { get; init; }

    /// <summary>The most frequent first. Limits often give way together, so their samples overlap.</summary>
    public IReadOnlyList<FailingLimit> Limits { get; init; } = [];

    /// <summary>What else the reader must know, such as why there are fewer samples than asked.</summary>
    public IReadOnlyList<string> Messages { get; init; } = [];
}

/// <summary>A limit in words, with the numbers of failed and of doubtful samples at which it gives way.</summary>
public sealed record FailingLimit(string Limit, int Failed, int Doubtful);
