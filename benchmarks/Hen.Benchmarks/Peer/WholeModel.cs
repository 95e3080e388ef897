using System.Text;

namespace Hen.Benchmarks;

/// <summary>
/// The textbook multiperiod stage-wise MINLP of a case (Yee and Grossmann 1990; Verheyen and Zhang 2006), in SCIP's
/// own file format. It always uses Chen's mean: the log mean is singular where the ends meet. Chen's is the smaller,
/// so its networks are valid under either. It shares no code with the product's solvers.
/// </summary>
internal sealed class WholeModel
{
    private readonly Case plant;
    private readonly StringBuilder variables = new(), constraints = new();
    private readonly List<Place> places = [];
    private int names;

    public WholeModel(Case plant)
    {
        this.plant = plant;
        foreach (var (s, stream) in plant.Streams.Index())
        {
            foreach (var (c, cold) in plant.Streams.Index()
                .Where(other => stream.Kind == Side.Hot && other.Item.Kind == Side.Cold))
            {
                for (var stage = 1; stage <= plant.Stages; stage++)
                {
                    var (hotEnd, coldEnd) = (new End(s, stage - 1), new End(c, plant.Stages - stage));
                    AddPlace(stream.Name, cold.Name, plant.ExchangerCost, hotEnd, coldEnd);
                }
            }
            foreach (var (order, utility) in UtilitiesFor(stream).Index())
            {
                var (own, other) = (new End(s, plant.Stages + order), new End(-1, 0, utility));
                if (stream.Kind == Side.Hot)
                    AddPlace(stream.Name, utility.Name, plant.CoolerCost ?? plant.ExchangerCost, own, other);
                else
                    AddPlace(utility.Name, stream.Name, plant.HeaterCost ?? plant.ExchangerCost, other, own);
            }
        }
        foreach (var (period, weight) in plant.Periods.Zip(plant.PeriodWeights()))
            AddPeriod(plant.StreamsIn(period), weight);
    }

    /// <summary>
    /// The cost divides by the mean difference, so SCIP finds a model infeasible that lets it reach 0.
    /// </summary>
    private double Approach => Math.Max(plant.MinApproach, 1e-3);

    public override string ToString() =>
        "STATISTICS\n  Problem name     : hen\nOBJECTIVE\n  Sense            : minimize\n"
        + $"VARIABLES\n{variables}CONSTRAINTS\n{constraints}END\n";

    private IEnumerable<Utility> UtilitiesFor(ProcessStream stream) => plant.Utilities
        .Where(utility => utility.Kind != stream.Kind)
        .OrderBy(utility => utility.Kind == Side.Hot ? utility.Supply : -utility.Supply)
        .ThenBy(utility => utility.Name, StringComparer.Ordinal);

    private void AddPlace(string hotName, string coldName, CostLaw law, End hot, End cold)
    {
        if (plant.Forbidden.Contains(new ForbiddenMatch(hotName, coldName)))
            return;
        var exists = Variable(0, 1, law.Fixed, "binary");
        var largestArea = plant.Periods.Select(plant.StreamsIn)
            .Max(streams => MostDuty(streams, hot, cold) * Resistance(streams, hot, cold) / Approach);
        var size = Variable(0, Math.Pow(largestArea, law.Exponent), law.Coefficient);
        places.Add(new Place(hot, cold, law, exists, size));
    }

    private void AddPeriod(StreamState[] streams, double weight)
    {
        // A stream passes its stages and then its utilities; step i lies between its temperatures i and i + 1.
        var temperatures = streams.Select((stream, s) =>
        {
            var steps = plant.Stages + UtilitiesFor(plant.Streams[s]).Count();
            return Enumerable.Range(0, steps + 1).Select(i => i == 0 ? Range(stream.Supply, stream.Supply)
                : i == steps ? Range(stream.Target, stream.Target) : Range(stream.Supply, stream.Target)).ToArray();
        }).ToArray();
        var duties = new List<(End End, string Duty)>();
        foreach (var (hot, cold, law, exists, size) in places)
        {
            var most = MostDuty(streams, hot, cold);
            if (most == 0)
                continue;
            var duty = Variable(0, most, weight * ((hot.Utility ?? cold.Utility)?.Price.Amount ?? 0));
            duties.AddRange((hot, duty), (cold, duty));
            Constraint("linear", $"{duty} {Signed(-most)}{exists} <= 0");
            var (a, b) = (Difference(At(hot, 0), At(cold, 1), exists), Difference(At(hot, 1), At(cold, 0), exists));

            // One product of powers, with no variable for the area, is by far the fastest form that we found for SCIP.
            var middle = Variable(Approach, Math.Max(Approach, At(hot, 0).High - At(cold, 0).Low));
            var (power, factor) = (law.Exponent, Math.Pow(Resistance(streams, hot, cold), law.Exponent));
            var ends = string.Concat(new[] { a, b, middle }.Select(end => $"*{end}^({Signed(-power / 3)})"));
            Constraint("linear", $"{a} +{b} -2{middle} == 0");
            Constraint("nonlinear", $"{size}-{factor}*{duty}^{power}{ends} >= 0");
        }
        foreach (var (s, stream) in streams.Index().Where(stream => !stream.Item.IsOff))
        {
            string Sum(Func<End, bool> which) =>
                string.Concat(duties.Where(d => d.End.Stream == s && which(d.End)).Select(d => $" +{d.Duty}"));
            Constraint("linear", $"{Variable(0, 0)}{Sum(_ => true)} == {stream.Duty}");
            for (var step = 0; step + 1 < temperatures[s].Length && stream.Slope != 0; step++)
            {
                var (inlet, outlet) = (temperatures[s][step].Name, temperatures[s][step + 1].Name);
                var change = $"{Signed(1 / stream.Slope)}{inlet} {Signed(-1 / stream.Slope)}{outlet}";
                Constraint("linear", $"{change}{Sum(end => end.Step == step)} == 0");
            }
        }

        Temperature At(End end, int outlet) => end.Utility is not { } utility
            ? temperatures[end.Stream][end.Step + outlet]
            : outlet == 0 ? Range(utility.Supply, utility.Supply) : Range(utility.Target, utility.Target);
    }

    private static double MostDuty(StreamState[] streams, params End[] ends) =>
        ends.Where(end => end.Utility is null).Min(end => streams[end.Stream].Duty);

    private static double Resistance(StreamState[] streams, params End[] ends) =>
        ends.Sum(end => 1 / (end.Utility?.H ?? streams[end.Stream].H));

    /// <summary>An end difference, which binds only if the exchanger exists.</summary>
    private string Difference(Temperature hot, Temperature cold, string exists)
    {
        var difference = Variable(Approach, Math.Max(Approach, hot.High - cold.Low));
        var relief = Math.Max(0, Approach + cold.High - hot.Low);
        Constraint("linear", $"{difference} -{hot.Name} +{cold.Name} {Signed(relief)}{exists} <= {relief}");
        return difference;
    }

    private Temperature Range(double one, double other) =>
        new(Variable(Math.Min(one, other), Math.Max(one, other)), Math.Min(one, other), Math.Max(one, other));

    private string Variable(double lower, double upper, double cost = 0, string kind = "continuous")
    {
        var name = $"<x{names++}>";
        variables.Append(
            FormattableString.Invariant($"  [{kind}] {name}: obj={cost}, original bounds=[{lower},{upper}]\n"));
        return name;
    }

    private void Constraint(string kind, FormattableString text) =>
        constraints.Append(
            FormattableString.Invariant($"  [{kind}] <c{names++}>: {FormattableString.Invariant(text)};\n"));

    private static string Signed(double value) =>
        FormattableString.Invariant($"{(value < 0 ? "-" : "+")}{Math.Abs(value)}");

    /// <summary>One side of an exchanger: a step along a stream, or a utility.</summary>
    private sealed record End(int Stream, int Step, Utility? Utility = null);

    /// <param name="Size">The variable for the area to the power of the cost law.</param>
    private sealed record Place(End Hot, End Cold, CostLaw Law, string Exists, string Size);

    private sealed record Temperature(string Name, double Low, double High);
}
