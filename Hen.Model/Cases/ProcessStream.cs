using System.Text.Json.Serialization;

namespace Hen.Model.Cases;

/// <summary>
/// A stream to be heated or cooled. Exactly one of <paramref name="Cp"/>, <paramref name="Duty"/> and
/// <see cref="Segments"/> is set.
/// </summary>
/// <param name="H">Film coefficient, kW/(m² K). Null where every segment has its own.</param>
/// <param name="Cp">Heat capacity flow, kW/K.</param>
/// <param name="Duty">kW. A stream that condenses or boils has a duty, and its supply equals its target.</param>
public sealed record ProcessStream(
    string Name, Side Kind, double Supply, double Target, double? H, double? Cp = null, double? Duty = null)
{
    /// <summary>In the order of flow. The last one ends at <see cref="Target"/>.</summary>
    public IReadOnlyList<Segment>? Segments { get; init; }

    /// <summary>Whether it may stop anywhere between supply and target, like an exhaust that can be vented.</summary>
    public bool Soft { get; init; }

    /// <summary>Its part of a match's approach, in K; by default half of the case's minimum.</summary>
    public double? Contribution { get; init; }

    /// <summary>The furthest temperature that any part of it may reach, at or beyond its target.</summary>
    public double? Limit { get; init; }

    /// <summary>m² K/kW.</summary>
    public double Fouling { get; init; }

    /// <summary>The power of the heat capacity flow that its film coefficients follow.</summary>
    public double FlowExponent { get; init; }

    public Location? Location { get; init; }

    /// <summary>The factor that a period puts on all of its duties.</summary>
    public double Flow { get; init; } = 1;

    /// <summary>
    /// The heat capacity flow at which its film coefficients are given, once a period has changed it.
    /// </summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal double? UsualFlow { get; init; }

    /// <summary>The stream with an override applied. An override's cp replaces a duty, and its duty a cp.</summary>
    public ProcessStream With(StreamOverride? change) => change is null ? this : this with
    {
        Supply = change.Supply ?? Supply,
        Target = change.Segments is [.., var last] ? last.To : change.Target ?? Target,
        H = change.H ?? H,
        Cp = change.Cp ?? (change is { Duty: null, Segments: null } ? Cp : null),
        Duty = change.Duty ?? (change is { Cp: null, Segments: null } ? Duty : null),
        Segments = change.Segments ?? Segments,
        Flow = change.Flow ?? Flow,
        Fouling = change.Fouling ?? Fouling,
        FlowExponent = change.H is null || change.KeepsFlowExponent ? FlowExponent : 0,
        UsualFlow = FlowExponent == 0 ? null : UsualFlow ?? FirstFlow(),
    };

    public StreamState State()
    {
        var film = UsualFlow > 0 && FirstFlow() is > 0 and var flow
            ? Math.Pow(flow / UsualFlow.Value, FlowExponent)
            : 1;
        if (Segments is null)
            return Piece(Supply, new(Target, Cp, Duty), film);
        var pieces = Segments.Select((segment, i) => Piece(i == 0 ? Supply : Segments[i - 1].To, segment, film))
            .Where(piece => !piece.IsOff).ToArray();
        return pieces.Length == 0
            ? Piece(Supply, new(Target, Duty: 0, H: Segments.Max(segment => segment.H)), film)
            : StreamState.Of(pieces);
    }

    /// <summary>
    /// Inside an exchanger, a hot stream may pass its target unless it says otherwise, but not freeze.
    /// </summary>
    internal StreamState StateWithLimits(TemperatureUnit unit)
    {
        var state = State();
        return state.EndsInPhaseChange ? state
            : Limit is not null || Soft || Kind == Side.Cold
                ? state with { Limit = Limit, InnerLimit = Limit ?? Target }
            : state.AboveFreezing(unit);
    }

    /// <summary>kW/K of the first piece or, if that changes phase, its kW.</summary>
    private double FirstFlow()
    {
        var first = Piece(Supply, Segments is [var segment, ..] ? segment : new(Target, Cp, Duty), 1);
        return first.Supply == first.Target ? first.Duty : first.Duty / Math.Abs(first.Target - first.Supply);
    }

    private StreamState Piece(double from, Segment segment, double film) => new(
        from, segment.To, Flow * (segment.Duty ?? (segment.Cp ?? 0) * Math.Abs(segment.To - from)),
        film * (segment.H ?? H ?? double.NaN))
    {
        Fouling = segment.Fouling ?? Fouling,
    };
}
