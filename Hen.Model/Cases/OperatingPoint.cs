using System.Globalization;
using System.Text.Json.Serialization;

namespace Hen.Model.Cases;

/// <summary>A period of the case with overrides on top.</summary>
public sealed record OperatingPoint(string Period, IReadOnlyDictionary<string, StreamOverride> Streams)
{
    /// <summary>Null where no utility is uncertain.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, UtilityOverride>? Utilities { get; init; }

    /// <summary>False where all that is uncertain is off in the period.</summary>
    [JsonIgnore]
    public bool IsMoved => Streams.Count > 0 || Utilities is not null;

    /// <summary>
    /// The point at which the uncertain parameters deviate from a period, as overrides of all that is uncertain. A
    /// stream or segment given by its duty keeps its heat capacity flow as its supply moves.
    /// </summary>
    /// <param name="deviations">In the order of the case's ranges, and each in the unit of its own.</param>
    public static OperatingPoint Around(Case plant, Period period, IReadOnlyList<double> deviations)
    {
        var moves = plant.Uncertainty.Zip(deviations).Where(move => move.First.Minus + move.First.Plus > 0)
            .ToLookup(move => move.First.Stream);
        var streams = plant.Streams.Where(stream => moves.Contains(stream.Name))
            .Select(stream => stream.With(period.Streams.GetValueOrDefault(stream.Name)))
            .Where(stream => !stream.State().IsOff)
            .ToDictionary(stream => stream.Name, stream => Moved(stream, new(moves[stream.Name])));
        var utilities = plant.UtilitiesIn(period).Where(utility => moves.Contains(utility.Name)).ToDictionary(
            utility => utility.Name, utility => Moved(utility, new(moves[utility.Name]), plant.TemperatureUnit));
        return new(period.Name, streams) { Utilities = utilities.Count > 0 ? utilities : null };
    }

    /// <summary>All that ranges can move. Two points of one period are the same if these are.</summary>
    public IEnumerable<double?> Values() =>
    [
        .. Streams.Values.SelectMany(its => (double?[])[its.Supply, its.Cp, its.Flow, its.H, its.Segments?[0].H]),
        .. Utilities?.Values.SelectMany(its => (double?[])[its.Supply, its.H]) ?? [],
    ];

    private static StreamOverride Moved(ProcessStream stream, Moves moves)
    {
        var (state, film) = (stream.State(), moves.Factor(StreamParameter.Film, 1));
        var (supply, flow) = (moves.Step(state.Supply), moves.Factor(StreamParameter.Cp, Math.Abs(state.Slope)));
        var moved = new StreamOverride(H: Tidy(film * stream.H))
        {
            Segments = WithFilm(stream.Segments, film),
        };
        if (supply is null && flow is null)
            return moved;
        moved = moved with { Supply = Tidy(state.Supply + (supply ?? 0)) };
        if ((moved.Segments ?? stream.Segments) is not [var first, ..] segments)
            return moved with { Cp = Tidy((flow ?? 1) / Math.Abs(state.Slope)), Flow = stream.Flow == 1 ? null : 1 };
        var cp = first.Duty / Math.Abs(first.To - stream.Supply);
        return moved with
        {
            Flow = Tidy((flow ?? 1) * stream.Flow),
            Segments = cp is null || supply is null
                ? moved.Segments
                : [first with { Cp = cp, Duty = null }, .. segments.Skip(1)],
        };
    }

    /// <summary>A new supply moves all of a utility's temperatures, and leaves its shape.</summary>
    private static UtilityOverride Moved(Utility utility, Moves moves, TemperatureUnit unit)
    {
        var (step, film) = (moves.Step(utility.Supply), moves.Factor(StreamParameter.Film, 1));
        var moved = utility.MovedBy(step ?? 0, unit);
        var segments = WithFilm(moved.Segments, film) ?? (step is null ? null : moved.Segments);
        return new()
        {
            Supply = step is null ? null : Tidy(moved.Supply),
            Target = step is null || segments is not null ? null : Tidy(moved.Target),
            H = Tidy(film * utility.H),
            Segments = segments?.Select(segment => segment with { To = Tidy(segment.To)!.Value }).ToList(),
        };
    }

    /// <summary>Null unless some of the segments have a film coefficient of their own to change.</summary>
    private static IReadOnlyList<Segment>? WithFilm(IReadOnlyList<Segment>? segments, double? factor) =>
        factor is null || segments?.Any(segment => segment.H is not null) != true
            ? null
            : [.. segments.Select(segment => segment with { H = Tidy(factor * segment.H) })];

    /// <summary>Drops the last digits, which only rounding has set.</summary>
    private static double? Tidy(double? value) => value is { } number
        ? double.Parse(number.ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        : null;

    /// <summary>The deviations of one stream or utility. Each answer is null for a parameter that is certain.</summary>
    private readonly struct Moves(IEnumerable<(UncertainParameter Range, double Deviation)> moves)
    {
        /// <summary>Of the supply temperature, in K.</summary>
        public double? Step(double supply) => Of(StreamParameter.Supply, Math.Abs(supply), 1);

        /// <param name="perUnit">The fraction that a deviation of 1 stands for, unless it is in per cent.</param>
        public double? Factor(StreamParameter parameter, double perUnit) => 1 + Of(parameter, 1, perUnit);

        private double? Of(StreamParameter parameter, double whole, double perUnit) => moves
            .Where(move => move.Range.Parameter == parameter)
            .Select(move => (double?)(move.Deviation * (move.Range.Percent ? whole / 100 : perUnit)))
            .FirstOrDefault();
    }
}
