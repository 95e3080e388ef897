using System.Globalization;

namespace Hen.Benchmarks;

/// <summary>Makes a case into many periods: a seasonal swing plus noise on every flow and supply temperature.</summary>
internal static class SyntheticPeriods
{
    public static Case Around(Case plant, int count, int seed)
    {
        var random = new MersenneTwister(seed);
        double[] phases = [.. plant.Streams.Select(_ => random.Uniform(0, 2 * Math.PI))];
        Period[] periods =
        [
            .. Enumerable.Range(0, count).Select(p => new Period(
                $"p{p + 1}", 1, plant.Streams.Index()
                    .ToDictionary(s => s.Item.Name, s => Varied(s.Item, (2 * Math.PI * p / count) + phases[s.Index])))),
        ];
        var source = $"Synthetic periods around {plant.Name}.";
        return plant with { Name = $"{plant.Name}-{count}p", Source = source, Periods = periods };

        StreamOverride Varied(ProcessStream stream, double angle)
        {
            var (season, swing) = (Math.Sin(angle), Math.Min(6, Math.Abs(stream.Supply - stream.Target) / 10));
            var supply = stream.Supply + (swing * ((0.6 * season) + random.Uniform(-0.4, 0.4)));
            var cp = stream.Cp!.Value * (1 + (0.12 * season) + random.Uniform(-0.05, 0.05));
            return new StreamOverride(Supply: Rounded(supply, "F2"), Cp: Rounded(cp, "F3"));
        }
    }

    /// <summary>
    /// The case's own data, and periods whose flows differ from those by up to 35 % and supplies by 15 K.
    /// </summary>
    public static Case Unlike(Case plant, int count)
    {
        var random = new MersenneTwister(1);
        static double Swing(ProcessStream stream) => Math.Min(15, Math.Abs(stream.Supply - stream.Target) / 5);
        StreamOverride Varied(ProcessStream stream) => new(
            Cp: Rounded(stream.Cp!.Value * random.Uniform(0.65, 1.35), "F2"),
            Supply: Rounded(stream.Supply + (random.Uniform(-1, 1) * Swing(stream)), "F1"));
        var others = Enumerable.Range(1, count - 1)
            .Select(p => new Period($"p{p}", 1, plant.Streams.ToDictionary(stream => stream.Name, Varied)));
        return plant with { Name = $"{plant.Name}-unlike", Periods = [Period.Nominal, .. others] };
    }

    private static double Rounded(double value, string format) =>
        double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
