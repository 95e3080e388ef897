namespace Hen.Optimization.Problem;

/// <summary>
/// An exchanger and its place. <paramref name="Hot"/> and <paramref name="Cold"/> number the sides of the
/// <see cref="DesignSpace"/>. A structure is a sorted array of matches.
/// </summary>
internal readonly record struct Match(int Hot, int Cold, int? Stage = null)
{
    /// <summary>
    /// Values of <see cref="Shells"/>: for the sizer to decide, and one of today's that is not to grow.
    /// </summary>
    public const int Open = 0, AsItStands = -1;

    /// <summary>Structures are hashed and copied in the innermost loop, so null takes no room of its own.</summary>
    private readonly int stage = Stage ?? 0;

    /// <summary>From 1 at the hot end; null for a heater or cooler. A free structure has only stage 1.</summary>
    public int? Stage { get => UsesUtility ? null : stage; init => stage = value ?? 0; }

    /// <summary>
    /// In a free structure, its <see cref="Place"/> on the hot stream, or the <see cref="Dial"/> of an offer; else 0.
    /// </summary>
    public int HotPlace { get; init; }

    public int ColdPlace { get; init; }

    /// <summary>0 for a new exchanger, else 1 + the number of the existing one that it is.</summary>
    public int Tag { get; init; }

    /// <summary>Those that it is bought with or, if it exists, enlarged to.</summary>
    public int Shells { get; init; }

    internal bool UsesUtility => stage == 0;

    /// <summary>A side that is a stream, if any is. <see cref="Partner"/> is then the utility, if any.</summary>
    internal int Stream => Math.Min(Hot, Cold);

    internal int Partner => Math.Max(Hot, Cold);

    internal long SortKey =>
        ((long)stage << 52) | ((long)Hot << 42) | ((long)Cold << 32) | (uint)(HotPlace > 0 ? HotPlace : ColdPlace);

    internal int On(Side side) => side == Side.Hot ? Hot : Cold;

    internal int PlaceOn(Side side) => side == Side.Hot ? HotPlace : ColdPlace;

    internal Match At(Side side, int place) =>
        side == Side.Hot ? this with { HotPlace = place } : this with { ColdPlace = place };

    internal Match WithoutStage() => this with { Stage = UsesUtility ? null : 1 };

    internal bool Touches(int stream) => Hot == stream || Cold == stream;

    internal bool JoinsSameSidesAs(Match other) => Hot == other.Hot && Cold == other.Cold;
}
