namespace Hen.Model.Physics;

/// <summary>
/// A stream at one operating point: its temperature against the heat that it has exchanged. That is a straight line,
/// or a chain of straight pieces. The solvers take only its data, and follow it with code of their own.
/// </summary>
/// <param name="H">On a chain, the best of its pieces' film coefficients.</param>
public readonly record struct StreamState(double Supply, double Target, double Duty, double H)
{
    private readonly StreamState[]? pieces;

    private StreamState(StreamState[] pieces)
        : this(pieces[0].Supply, pieces[^1].Target, pieces.Sum(piece => piece.Duty), pieces.Max(piece => piece.H)) =>
        (this.pieces, Fouling) = (pieces, pieces.Min(piece => piece.Fouling));

    /// <summary>m² K/kW. On a chain, the least.</summary>
    public double Fouling { get; init; }

    /// <summary>The furthest temperature on a branch, if that is not the target.</summary>
    public double? Limit { get; init; }

    /// <summary>The furthest temperature inside an exchanger that is turned down; null if nothing limits it.</summary>
    internal double? InnerLimit { private get; init; }

    /// <summary>
    /// Whether the inner limit is only that of freezing, which an untouched exchanger is trusted with.
    /// </summary>
    private bool OnlyFreezes { get; init; }

    public bool IsOff => Duty == 0;

    /// <summary>
    /// K per kW exchanged: negative on a hot stream, 0 on one that condenses, boils or is off. On a chain, the mean.
    /// </summary>
    public double Slope => IsOff ? 0 : (Target - Supply) / Duty;

    public bool HasKinks => pieces is not null;

    /// <summary>The straight pieces in the order of flow. A stream without kinks is its own one piece.</summary>
    public IReadOnlyList<StreamState> Pieces => pieces ?? [this];

    /// <summary>Whether the last piece condenses or boils, so that no branch can go on past the target.</summary>
    public bool EndsInPhaseChange => Target == (pieces is null ? Supply : pieces[^1].Supply);

    /// <param name="pieces">Straight, each with a duty, and each starting where the last one ends.</param>
    public static StreamState Of(StreamState[] pieces) => pieces.Length == 1 ? pieces[0] : new(pieces);

    /// <summary>The furthest temperature inside an exchanger that is turned down; null if nothing limits it.</summary>
    /// <param name="isUntouched">Whether that is one of today's, as it stands.</param>
    public double? LimitInside(bool isUntouched) => isUntouched && OnlyFreezes ? null : InnerLimit;

    internal StreamState AboveFreezing(TemperatureUnit unit) =>
        Target > unit.FromCelsius(0) ? this with { InnerLimit = unit.FromCelsius(0), OnlyFreezes = true } : this;

    /// <summary>The kW after which it is at a temperature at or beyond its target.</summary>
    internal double HeatAt(double limit) =>
        limit == Target || EndsInPhaseChange ? Duty : Duty + Math.Abs((limit - Target) / Pieces[^1].Slope);

    /// <summary>The piece in which the stream is after so many kW. The last one runs on past the target.</summary>
    /// <param name="start">The kW exchanged where that piece starts.</param>
    internal StreamState PieceAt(double heat, out double start)
    {
        start = 0;
        if (pieces is null)
            return this;
        var i = 0;
        for (; i < pieces.Length - 1 && heat >= start + pieces[i].Duty; i++)
            start += pieces[i].Duty;
        return pieces[i];
    }

    /// <summary>The temperature after so many kW.</summary>
    internal double TemperatureAt(double heat)
    {
        var piece = PieceAt(heat, out var start);
        return piece.Supply + (piece.Slope * (heat - start));
    }

    /// <summary>The kW that the stream exchanges within so many K of its supply, up to its duty.</summary>
    internal double HeatWithin(double kelvin)
    {
        if (pieces is null)
            return kelvin < 0 ? 0 : Slope == 0 ? Duty : Math.Min(Duty, kelvin / Math.Abs(Slope));
        var heat = 0.0;
        foreach (var piece in pieces)
            heat += piece.HeatWithin(kelvin - Math.Abs(piece.Supply - Supply));
        return heat;
    }

    public bool Equals(StreamState other) =>
        (Supply, Target, Duty, H, Fouling).Equals((other.Supply, other.Target, other.Duty, other.H, other.Fouling))
        && pieces.AsSpan().SequenceEqual(other.pieces);

    public override int GetHashCode() => HashCode.Combine(Supply, Target, Duty, H);
}
