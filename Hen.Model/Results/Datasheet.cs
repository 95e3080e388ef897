using System.Text.Json.Serialization;

namespace Hen.Model.Results;

/// <summary>What a vendor needs to quote an exchanger: its duty at the point that needs the most area.</summary>
/// <param name="Area">m², of all its shells and with the case's margin.</param>
/// <param name="Period">The governing one.</param>
/// <param name="IsCriticalPoint">Whether a point within the ranges around that period governs.</param>
/// <param name="Duty">kW.</param>
/// <param name="MeanDifference">K, as in counter-current flow, and weighted over any zones.</param>
/// <param name="Correction">F.</param>
/// <param name="UClean">kW/(m² K), as is <paramref name="UFouled"/>, with which the area is reckoned.</param>
public sealed record Datasheet(
    ExchangerType Type, int Shells, double Area, string Period, bool IsCriticalPoint, double Duty,
    double MeanDifference, double Correction, double UClean, double UFouled, DatasheetSide Hot, DatasheetSide Cold)
{
    /// <summary>Whether that point is one of the sample at which utilities were costed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsSample { get; init; }

    /// <param name="profile">Of that exchanger at the governing point.</param>
    internal static Datasheet Of(Case plant, Exchanger exchanger, Period period, double duty, ExchangerProfile profile)
    {
        var (mean, plain) = (plant.MeanTemperatureDifference, profile with { Shells = null });
        var difference = 1 / (plain with { U = 1 }).AreaPerKilowatt(mean);
        double Coefficient(ExchangerProfile surface) => 1 / (difference * surface.AreaPerKilowatt(mean));
        return new(
            exchanger.Type!.Value, exchanger.Shells ?? 1, exchanger.Area!.Value, period.Name, period.IsWithinRanges,
            duty, difference, profile.Correction(mean), Coefficient(plain with { U = null, Fouling = 0 }),
            Coefficient(plain), SideOf(exchanger.Hot, profile.Hot), SideOf(exchanger.Cold, profile.Cold));

        DatasheetSide SideOf(string name, Passage passage)
        {
            var utility = plant.UtilitiesIn(period).FirstOrDefault(one => one.Name == name);
            var pieces = passage.Kinks().Prepend(0).Append(1).Zip(passage.Kinks().Append(1), (from, to) => (
                Part: to - from, Piece: passage.Stream.PieceAt(passage.HeatAt((from + to) / 2), out _))).ToList();
            var latent = duty * pieces.Where(entry => entry.Piece.Slope == 0).Sum(entry => entry.Part);
            var change = Math.Abs(passage.Outlet - passage.Inlet);
            var heat = utility is null
                ? null
                : Steam.HeatPerKilogram(utility, passage.Stream, passage.Outlet, plant.TemperatureUnit);
            return new(name, passage.Inlet, passage.Outlet, change > 0 ? (duty - latent) / change : null, latent)
            {
                Share = utility is null && plant.OfferNamed(name) is null ? passage.Flow : null,
                TonnesPerHour = 3.6 * duty / heat,
            };
        }
    }
}

/// <param name="HeatCapacityFlow">kW/K, as a mean over its range; null at one temperature.</param>
/// <param name="LatentDuty">The kW with which it condenses or boils.</param>
public sealed record DatasheetSide(
    string Name, double Inlet, double Outlet, double? HeatCapacityFlow, double LatentDuty)
{
    /// <summary>The fraction of a stream that flows through; null for any other side.</summary>
    public double? Share { get; init; }

    /// <summary>Of steam or water.</summary>
    public double? TonnesPerHour { get; init; }
}
