namespace Hen.Optimization.Problem;

/// <summary>
/// What a structure chooses of an offer, as one number. It stands in place of the <see cref="Place"/> on that side of
/// each of the offer's matches, and is the same in them all.
/// </summary>
/// <param name="Low">Steps above the least of its range, as is <paramref name="High"/>.</param>
/// <param name="AsItStands">Whether no capacity is bought: no tank at all, or nothing more than today's.</param>
internal readonly record struct Dial(int Low, int High, bool AsItStands = false)
{
    public const int MostSteps = (1 << Bits) - 1;

    private const int Bits = 15;

    public int Place => ((AsItStands ? 1 : 0) << (2 * Bits)) | (High << Bits) | Low;

    public static Dial At(int place) => new(place & MostSteps, (place >> Bits) & MostSteps, place >> (2 * Bits) == 1);
}
