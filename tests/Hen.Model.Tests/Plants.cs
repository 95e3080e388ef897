using System.Text;

namespace Hen.Model.Tests;

/// <summary>Cases that are small enough to work by hand.</summary>
internal static class Plants
{
    /// <summary>
    /// H gives 1,000 kW from 150 to 50 °C, and C takes 1,600 kW from 40 to 120 °C. U is 0.5 everywhere.
    /// </summary>
    public static Case Pair { get; } = new()
    {
        TemperatureUnit = TemperatureUnit.C,
        MinApproach = 10,
        Stages = 1,
        Streams = [new("H", Side.Hot, 150, 50, 1, Cp: 10), new("C", Side.Cold, 40, 120, 1, Cp: 20)],
        Utilities = [new("Steam", Side.Hot, 200, 200, 1, 100), new("Water", Side.Cold, 10, 20, 1, 10)],
        ExchangerCost = new(1000, 100, 1),
    };

    /// <summary>
    /// E1 moves 800 kW with ends of 70 and 30 K, the heater 800 kW with 80 and 120 K, and the cooler 200 kW with 50
    /// and 40 K. Each has just the area for that.
    /// </summary>
    public static Design PairDesign { get; } = new(
        new(1, [
            new("E1", "H", "C", 1, 800 / (0.5 * 40 / Math.Log(70.0 / 30))),
            new("Heater", "Steam", "C", Area: 800 / (0.5 * 40 / Math.Log(120.0 / 80))),
            new("Cooler", "H", "Water", Area: 200 / (0.5 * 10 / Math.Log(50.0 / 40))),
        ]),
        [[800, 800, 200]]);

    /// <summary>
    /// A vapour gives 100 kW from 120 to 100 °C, 800 kW as it condenses and 100 kW down to 80 °C, to water from 20 to
    /// 100 °C. In one exchanger the differences are 20, 8, 72 and 60 K.
    /// </summary>
    public static Case Condensing { get; } = Pair with
    {
        MinApproach = 8,
        Streams =
        [
            new("H", Side.Hot, 120, 80, 1) { Segments = [new(100, 5, H: 0.5), new(100, Duty: 800, H: 2), new(80, 5)] },
            new("C", Side.Cold, 20, 100, 1, Cp: 12.5),
        ],
    };

    /// <summary>
    /// For <see cref="Pair"/>. H passes 120, 100 and 80 °C. Half of C reaches 60 °C in E1 and splits again, to 100 °C
    /// in E2 and 80 °C in S1; a quarter reaches 100 °C in E3; a quarter passes nothing. They mix at 80 °C.
    /// </summary>
    public static Design NestedDesign { get; } = new(
        Piped(
            Pair, "E1 H C, E2 H C, E3 H C, S1 Steam C, S2 Steam C, K H Water",
            "'H': ['E3', 'E2', 'E1', 'K'], 'C': [[['E1', [['E2'], ['S1']]], ['E3'], []], 'S2']"),
        [[200, 200, 300, 100, 800, 300]])
    {
        Fractions = [[0.5, 0.25, 0.25, 0.5, 0.5]],
    };

    /// <param name="exchangers">Such as "E1 H C, K H Water". Each has 1,000 m².</param>
    /// <param name="paths">The fields of a network file's paths, in single quotes.</param>
    public static Network Piped(Case plant, string exchangers, string paths)
    {
        var units = exchangers.Split(", ").Select(unit => unit.Split(' '))
            .Select(unit => $"{{'name': '{unit[0]}', 'hot': '{unit[1]}', 'cold': '{unit[2]}', 'area': 1000}}");
        var json = $"{{'exchangers': [{string.Join(", ", units)}], 'paths': {{{paths}}}}}".Replace('\'', '"');
        return NetworkFile.Parse(Encoding.UTF8.GetBytes(json), "network.json", plant);
    }

    /// <summary>One exchanger, which is all that its streams pass.</summary>
    /// <param name="duties">By period.</param>
    public static Design Lone(Case plant, Exchanger unit, params double[] duties) => new(
        new(null, [unit])
        {
            Paths = plant.Streams.ToDictionary(
                stream => stream.Name, IReadOnlyList<PathStep> (_) => [PathStep.Through(unit.Name)]),
        },
        [.. duties.Select(duty => new[] { duty })]);

    /// <summary>The result of a design, which must be valid.</summary>
    public static DesignResult Described(Case plant, Design design)
    {
        Assert.Empty(Verifier.Faults(plant, design));
        return DesignResults.Describe(Header, plant, design);
    }

    /// <param name="words">Of the one fault that the verifier finds; null if it must find none.</param>
    public static void AssertFault(string? words, Case plant, Design design)
    {
        if (words is null)
            Assert.Empty(Verifier.Faults(plant, design));
        else
            Assert.Contains(words, Assert.Single(Verifier.Faults(plant, design)));
    }

    public static double LogMean(double one, double other) => (one - other) / Math.Log(one / other);

    public static DesignResult Header { get; } =
        new() { Status = DesignStatus.Feasible, StopReason = StopReason.TimeLimit };

    public static IEnumerable<string> ExampleNames => Directory.GetFiles(Repository.PathOf("examples"), "*.json")
        .Select(path => Path.GetFileNameWithoutExtension(path))
        .Where(name => !name.Contains('.'))
        .Order();

    public static Case Example(string name) => CaseFile.Read(Repository.Example(name));

    public static Period Period(string name, double weight, params (string Stream, StreamOverride Change)[] changes) =>
        new(name, weight, changes.ToDictionary(change => change.Stream, change => change.Change));

    public static Design With(this Design design, int index, Func<Exchanger, Exchanger> change) => design with
    {
        Network = design.Network with
        {
            Exchangers = [.. design.Network.Exchangers.Select((unit, e) => e == index ? change(unit) : unit)],
        },
    };
}
