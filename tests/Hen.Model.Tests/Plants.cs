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
