using Hen.Optimization.Problem;

namespace Hen.Optimization.Flowsheet;

/// <summary>A split of a given network.</summary>
/// <param name="Branches">Their numbers, as in <see cref="Design.Fractions"/>.</param>
/// <param name="Exchangers">By branch, all that it holds.</param>
/// <param name="EndsStream">Whether its branches mix at the target.</param>
internal sealed record Split(int Stream, int[] Branches, int[][] Exchangers, bool EndsStream)
{
    /// <summary>Whether temperatures are linear in the duties when the branches leave at one temperature.</summary>
    public bool MayMixEvenly { get; } = Array.TrueForAll(Exchangers, branch => branch.Length <= 1);

    public static Split[] AllOf(Piping piping) =>
    [
        .. from stream in Enumerable.Range(0, piping.Space.Streams)
           let trunk = piping.TrunkOf(stream)
           from pipe in Enumerable.Range(trunk, piping[trunk].End - trunk)
           where piping[pipe].Kind == PipeKind.Split
           select new Split(
               stream,
               [.. piping.Children(pipe).Select(branch => piping[branch].Number)],
               [.. piping.Children(pipe).Select(branch => piping.Within(branch).ToArray())],
               pipe == piping.Children(trunk).Last() && !piping.Space.IsSoft(stream)),
    ];

    /// <summary>
    /// Whether no other fractions can do better than even mixing: the stream has one temperature throughout, or no
    /// branch may pass the target and so all must end on it.
    /// </summary>
    public bool MustMixEvenly(in SideCurve state) =>
        state.Slope == 0 || (state.Reach == state.Duty && EndsStream && MayMixEvenly);

    /// <summary>Shares the flow in proportion to a weight for each branch, or equally if all are 0.</summary>
    /// <param name="weightOf">From the branch's place in this split.</param>
    public void Share(double[] fractions, Func<int, double> weightOf)
    {
        double[] weights = [.. Enumerable.Range(0, Branches.Length).Select(weightOf)];
        var total = weights.Sum();
        for (var b = 0; b < weights.Length; b++)
            fractions[Branches[b]] = total > 0 ? weights[b] / total : 1.0 / weights.Length;
    }
}
