using Hen.Reports;

namespace Hen.Cli.Terminal;

/// <summary>A flexibility analysis as the terminal shows it.</summary>
internal static class FlexibilitySummary
{
    private const int MostVerticesShown = 16;

    public static void Print(TextWriter output, FlexibilityResult result)
    {
        PrintSection(output, Verdict.Of(result), [.. result.Messages, .. result.Limits, .. Bracket(result)]);
        if (result.FeasibilityTest is { } test)
        {
            output.WriteLine();
            PrintSection(output, Heading(test) + (result.AreasIgnored ? " Areas were ignored." : ""), test.Limits);
        }
        ProbabilitySummary.Print(output, result);
        foreach (var table in new[] { Points(result), Vertices(result) }.OfType<TextTable>())
        {
            output.WriteLine();
            table.Print(output);
        }
        output.WriteLine();
        output.WriteLine($"Method {result.Method}, areas {result.Areas}, {result.DegreesOfFreedom} "
            + $"{(result.DegreesOfFreedom == 1 ? "degree" : "degrees")} of freedom, {result.Seconds:F1} s.");
    }

    private static void PrintSection(TextWriter output, string heading, IReadOnlyList<string> lines)
    {
        output.WriteLine(heading);
        foreach (var line in lines)
            output.WriteLine($"  {line}");
    }

    private static string[] Bracket(FlexibilityResult result) => result switch
    {
        { Proven: true } or { LowerBound: 0, UpperBound: null } => [],
        { UpperBound: null } => [$"It is proven to be at least {result.LowerBound:0.####}."],
        _ => [$"It is proven to lie between {result.LowerBound:0.####} and {result.UpperBound:0.####}."],
    };

    private static string Heading(FeasibilityTest test) => test switch
    {
        { Feasible: true, Proven: true } => "The network can be run everywhere in the stated ranges.",
        { Feasible: true } =>
            "No failing point was found in the stated ranges, but it is not proven that there is none.",
        _ => $"The network cannot be run everywhere in the stated ranges. Its largest violation is "
            + $"{(test.Proven ? "" : "at least ")}{Figures.Amount(test.LargestViolation)} (K, or % of a duty).",
    };

    private static TextTable? Points(FlexibilityResult result)
    {
        if (result.CriticalPoint is not { IsMoved: true } point)
            return null;
        var table = new TextTable(1, $"Critical point ({point.Period})", "Supply", "cp kW/K", "h kW/(m² K)");
        foreach (var (name, stream) in point.Streams)
            table.Add(name, $"{stream.Supply:F2}", Shown(stream.Cp), Films(stream.H, stream.Segments));
        foreach (var (name, utility) in point.Utilities?.AsEnumerable() ?? [])
            table.Add(name, $"{utility.Supply:F2}", "", Films(utility.H, utility.Segments));
        return table;

        static string Shown(double? value) => value is null ? "" : Figures.Amount(value);

        static string Films(double? h, IReadOnlyList<Segment>? segments) => string.Join(
            "; ", (segments?.Select(segment => segment.H ?? h) ?? [h]).Where(one => one > 0).Select(Shown).Distinct());
    }

    private static TextTable? Vertices(FlexibilityResult result)
    {
        if (result.Vertices is not { } vertices)
            return null;
        var table = new TextTable(1, "Vertex", $"Index{Figures.IfAreasIgnored(result.AreasIgnored)}");
        var all = vertices.Count <= MostVerticesShown;
        foreach (var vertex in all ? vertices : vertices.OrderBy(vertex => vertex.Index).Take(MostVerticesShown))
            table.Add(vertex.Direction, $"{vertex.Index:F4}");
        if (!all)
            table.Add($"({vertices.Count - MostVerticesShown:N0} more with --out)");
        return table;
    }
}
