using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace Hen.Model.Physics;

/// <summary>
/// Utilities that are water: where steam changes phase, its segments, and how much of it a duty takes.
/// </summary>
internal static partial class Steam
{
    /// <summary>K. Steam whose ends are no further apart is all latent heat, as papers write it.</summary>
    public const double NarrowRange = 5;

    /// <summary>K by which a straight segment may stray from the true curve.</summary>
    private const double Stray = 1;

    /// <summary>A year of hours may give each its own steam, and a server sees any number of cases.</summary>
    private const int MostRemembered = 20_000;

    private static readonly ConcurrentDictionary<(Side, double, double, double, double), Segment[]> Known = [];

    /// <summary>Whether it changes phase, at a temperature that its segments do not give.</summary>
    public static bool Is(Utility utility) => utility.Segments is null && (utility.Saturation is not null
        || (Math.Abs(utility.Supply - utility.Target) > NarrowRange + Tolerance.Rounding && IsNamedSo(utility)));

    /// <summary>As given, or as its name and ends imply; null if they leave it open.</summary>
    public static double? SaturationOf(Utility utility, TemperatureUnit unit) => utility.Saturation
        ?? (utility.Kind == Side.Cold || Says(utility, "superheated") ? utility.Target
            : utility.Target < unit.FromCelsius(100) ? utility.Supply : null);

    /// <summary>Whether its states are among those of <see cref="Water"/>.</summary>
    public static bool IsCovered(Utility utility, double saturation, TemperatureUnit unit)
    {
        var (low, high) = (Math.Min(utility.Supply, utility.Target), Math.Max(utility.Supply, utility.Target));
        return low <= saturation && saturation <= high && low >= unit.FromCelsius(0)
            && saturation >= unit.FromCelsius(Water.LeastSaturation)
            && saturation <= unit.FromCelsius(Water.MostSaturation) && high <= unit.FromCelsius(Water.Hottest);
    }

    /// <summary>With duties in kJ/kg. Null if it is no such steam, which a user's case never leaves in doubt.</summary>
    public static Segment[]? SegmentsOf(Utility utility, TemperatureUnit unit)
    {
        if (!Is(utility) || SaturationOf(utility, unit) is not { } saturation || !IsCovered(utility, saturation, unit))
            return null;
        if (Known.Count > MostRemembered)
            Known.Clear();
        return Known.GetOrAdd((utility.Kind, utility.Supply, saturation, utility.Target, unit.FromCelsius(0)), Follow);
    }

    /// <summary>The kJ that a kg of it gives or takes; null unless it is steam or water.</summary>
    /// <param name="state">Of that utility.</param>
    /// <param name="exit">The temperature at which it really leaves.</param>
    public static double? HeatPerKilogram(Utility utility, StreamState state, double exit, TemperatureUnit unit)
    {
        var zero = unit.FromCelsius(0);
        var (low, high) = (Math.Min(state.Supply, exit) - zero, Math.Max(state.Supply, exit) - zero);
        var latent = state.Pieces.Where(piece => piece.Slope == 0).ToList();
        if (Is(utility) || IsNamedSo(utility))
        {
            var (saturation, share) = latent.Count == 1 ? (latent[0].Supply - zero, latent[0].Duty)
                : (high, high - low <= NarrowRange ? 1 : 0);
            return share > 0 && saturation is >= Water.LeastSaturation and <= Water.MostSaturation
                ? Water.LatentHeat(saturation) / share
                : null;
        }
        var boiling = Math.Max(100, high);
        return latent.Count == 0 && low >= 0 && high <= Water.MostSaturation && WaterName().IsMatch(utility.Name)
            ? Water.Liquid(high, boiling) - Water.Liquid(low, boiling)
            : null;
    }

    private static bool IsNamedSo(Utility utility) => Says(utility, "steam") || Says(utility, "superheated");

    private static bool Says(Utility utility, string word) =>
        utility.Name.Contains(word, StringComparison.OrdinalIgnoreCase);

    private static Segment[] Follow((Side Kind, double Supply, double Saturation, double Target, double Zero) way)
    {
        var saturation = way.Saturation - way.Zero;
        double Liquid(double temperature) => Water.Liquid(temperature - way.Zero, saturation);
        double Vapour(double temperature) => Water.Vapour(temperature - way.Zero, saturation);
        return
        [
            .. Sensible(way.Kind == Side.Hot ? Vapour : Liquid, way.Supply, way.Saturation),
            new(way.Saturation, Duty: Water.LatentHeat(saturation)),
            .. Sensible(way.Kind == Side.Hot ? Liquid : Vapour, way.Saturation, way.Target),
        ];
    }

    private static Segment[] Sensible(Func<double, double> enthalpy, double from, double to)
    {
        if (from == to)
            return [];
        var (middle, change) = ((from + to) / 2, enthalpy(to) - enthalpy(from));
        return Math.Abs((((enthalpy(middle) - enthalpy(from)) / change) - 0.5) * (to - from)) > Stray
            ? [.. Sensible(enthalpy, from, middle), .. Sensible(enthalpy, middle, to)]
            : [new(to, Duty: Math.Abs(change))];
    }

    [GeneratedRegex(@"water|\b(?:cw|chw|hw|bfw)\d*\b", RegexOptions.IgnoreCase)]
    private static partial Regex WaterName();
}
