namespace Hen.Model.Tests;

/// <summary>
/// A pump and a tank, small enough to work by hand. At night, for 8 h, the pump lifts the 300 kW of W with a COP of 4
/// and charges the tank with 400 kW. By day, for 4 h, the tank gives those 3,200 kWh to C, and steam gives 200 kW more.
/// </summary>
internal static class StoragePlant
{
    public static Case Case { get; } = Plants.Pair with
    {
        Streams = [new("W", Side.Hot, 50, 35, 1, Cp: 20), new("C", Side.Cold, 20, 70, 1, Cp: 20)],
        Utilities =
        [
            new("Steam", Side.Hot, 200, 200, 1, new(60, IsPerMWh: true)) { Co2 = 0.2 },
            new("Water", Side.Cold, 10, 20, 1, new(3, IsPerMWh: true)),
        ],
        HeatPumps =
        [
            new("HP", new(15, 25), new(85, 95), 2, new(1000.4, 50, 1)) { Cop = 4 },
            new("Spare", 10, 60, 2, new(9000, 500, 1)),
        ],
        Loops = [new("Tank", 40, 80, 2, new(500.4, 2, 1))],
        Electricity = new(new(100, IsPerMWh: true), 0.1),
        Economics = new() { Currency = "€", HoursPerYear = 6000, Co2Price = 50 },
        Periods =
        [
            Plants.Period("night", 8, ("C", new() { Flow = 0 })) with
            {
                Hours = 8,
                Electricity = new(new(-20, IsPerMWh: true)),
            },
            Plants.Period("day", 4, ("W", new() { Flow = 0 })) with { Hours = 4 },
        ],
    };

    public static Design Design { get; } = new(
        new Network(null,
        [
            new("E1", "W", "HP", Area: 100), new("E2", "HP", "Tank", Area: 100), new("E3", "Tank", "C", Area: 100),
            new("S", "Steam", "C", Area: 100),
        ])
        {
            Paths = new Dictionary<string, IReadOnlyList<PathStep>>
            {
                ["W"] = [PathStep.Through("E1")],
                ["C"] = [PathStep.Through("E3"), PathStep.Through("S")],
            },
        }.With([new InstalledPump("HP", 20, 90, 400), new InstalledLoop("Tank", 80, 40, 3200)]),
        [[300, 400, 0, 0], [0, 0, 800, 200]]);

    /// <summary>The same day hour by hour, so many times over.</summary>
    public static (Case Case, Design Design) Hourly(int days)
    {
        int[] periods = [.. Enumerable.Range(0, 12 * days).Select(hour => hour % 12 < 8 ? 0 : 1)];
        return (
            Case with
            {
                Periods = [.. periods.Select((p, hour) =>
                    Case.Periods[p] with { Name = $"hour {hour + 1}", Hours = 1, Weight = 1 })],
            },
            Design with { Duties = [.. periods.Select(p => Design.Duties[p])] });
    }
}
