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
        this.pieces = pieces;

    public bool IsOff => Duty == 0;

    /// <summary>
    /// K per kW exchanged: negative on a hot stream, 0 on one that condenses, boils or is off. On a chain, the mean.
    /// </summary>
    public double Slope => IsOff ? 0 : (Target - Supply) / Duty;

    public bool HasKinks => pieces is not null;

    /// <summary>The straight pieces in the order of flow. A stream without kinks is its own one piece.</summary>
    public IReadOnlyList<StreamState> Pieces => pieces ?? [this];

    /// <summary>Whether the last piece condenses or boils, so that no branch can go on past the target.</summary>
    internal bool EndsInPhaseChange => Target == (pieces is null ? Supply : pieces[^1].Supply);

    /// <param name="pieces">Straight, each with a duty, and each starting where the last one ends.</param>
    public static StreamState Of(StreamState[] pieces) => pieces.Length == 1 ? pieces[0] : new(pieces);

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
        (Supply, Target, Duty, H).Equals((other.Supply, other.Target, other.Duty, other.H))
        && pieces.AsSpan().SequenceEqual(other.pieces);

    public override int GetHashCode() => HashCode.Combine(Supply, Target, Duty, H);
}
