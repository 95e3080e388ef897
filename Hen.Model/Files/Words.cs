using System.Globalization;

namespace Hen.Model.Files;

/// <summary>Pieces of messages.</summary>
public static class Words
{
    private const int ExcerptLength = 60;

    public static string Number(double value) => value.ToString("G7", CultureInfo.InvariantCulture);

    public static string Temperature(double value, TemperatureUnit unit) =>
        $"{Number(Math.Round(value, 6))} {unit.Symbol()}";

    public static string Of(Side side) => side == Side.Hot ? "hot" : "cold";

    public static string Of(ExchangerType type) =>
        type == ExchangerType.ShellAndTube ? "shell-and-tube" : "counter-current";

    /// <summary>One side of an exchanger. A heat pump or a loop has two, so its name does not say which.</summary>
    public static string SideOf(Case plant, string name, Side side) => plant.OfferNamed(name) switch
    {
        null => name,
        HeatPump => $"{name} ({(side == Side.Hot ? "condenser" : "evaporator")})",
        _ => $"{name} ({(side == Side.Hot ? "cooling" : "warming")})",
    };

    public static string Capacity(Offer offer, double capacity) =>
        FormattableString.Invariant($"{Offer.ToOrder(capacity):#,0.#} {offer.CapacityUnit}");

    /// <summary>A tank's m³, without the unit.</summary>
    public static string Volume(double water) =>
        water.ToString(water < 1 ? "0.####" : "#,0.#", CultureInfo.InvariantCulture);

    /// <summary>Text from the input, made short and safe to print.</summary>
    public static string Excerpt(string text) =>
        text.Length <= ExcerptLength && !text.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? text
            : string.Concat(text.Take(ExcerptLength).Select(c => char.IsControl(c) || char.IsSurrogate(c) ? '?' : c))
                + (text.Length > ExcerptLength ? "…" : "");

    /// <summary>
    /// Free text from a file, without the control characters that could steer a terminal or spoil XML.
    /// </summary>
    public static string Plain(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || c >= '\uFFFE' ? ' ' : c));

    public static string Quote(string text) => $"\"{Excerpt(text)}\"";

    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        const int most = 12;
        var all = items.ToList();
        return all.Count switch
        {
            0 => "none",
            1 => all[0],
            > most => $"{string.Join(", ", all[..most])} {conjunction} {all.Count - most} more",
            _ => $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}",
        };
    }

    /// <summary>The remedy for a word that is not among those known.</summary>
    public static string Suggest(string word, IReadOnlyCollection<string> known) => Spelling.Nearest(word, known) switch
    {
        { } nearest => $"Did you mean {Quote(nearest)}?",
        null when known.Count == 0 => "There is none to choose from; remove it.",
        null => $"Use {List(known.Select(Quote), "or")}.",
    };
}
