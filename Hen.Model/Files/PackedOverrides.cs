using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace Hen.Model.Files;

/// <summary>
/// A period's overrides as a column of numbers for each field in use. As objects, those of a large case would take
/// five times the memory, and the collector would stop the process for seconds to visit them.
/// </summary>
internal sealed class PackedOverrides : IReadOnlyDictionary<string, StreamOverride>
{
    private const int LeastWorthPacking = 32;

    private static readonly Func<StreamOverride, double?>[] Fields =
    [
        one => one.Supply, one => one.Target, one => one.Cp, one => one.Duty, one => one.H, one => one.Flow,
        one => one.Fouling,
    ];

    private readonly Dictionary<string, int> rows;

    /// <summary>NaN stands for no value.</summary>
    private readonly double[]?[] columns = new double[Fields.Length][];

    private PackedOverrides(Dictionary<string, int> rows) => this.rows = rows;

    public int Count => rows.Count;

    public IEnumerable<string> Keys => rows.Keys;

    public IEnumerable<StreamOverride> Values => rows.Values.Select(Row);

    public StreamOverride this[string key] => Row(rows[key]);

    /// <summary>Returns the overrides as they are if they are few, or if columns cannot hold them exactly.</summary>
    /// <param name="before">Those of the period before, which mostly names the same streams.</param>
    public static IReadOnlyDictionary<string, StreamOverride> Of(
        Dictionary<string, StreamOverride> overrides, IReadOnlyDictionary<string, StreamOverride>? before)
    {
        if (overrides.Count < LeastWorthPacking)
            return overrides;
        var packed = new PackedOverrides(before is PackedOverrides last && last.Keys.SequenceEqual(overrides.Keys)
            ? last.rows
            : overrides.Keys.Index().ToDictionary(stream => stream.Item, stream => stream.Index));
        foreach (var (row, change) in overrides.Values.Index())
        {
            for (var field = 0; field < Fields.Length; field++)
            {
                if (Fields[field](change) is { } value)
                    (packed.columns[field] ??= [.. Enumerable.Repeat(double.NaN, overrides.Count)])[row] = value;
            }
            if (packed.Row(row) != change)
                return overrides;
        }
        return packed;
    }

    public bool ContainsKey(string key) => rows.ContainsKey(key);

    public bool TryGetValue(string key, [MaybeNullWhen(false)] out StreamOverride value) =>
        (value = rows.TryGetValue(key, out var row) ? Row(row) : null) is not null;

    public IEnumerator<KeyValuePair<string, StreamOverride>> GetEnumerator() =>
        rows.Select(stream => KeyValuePair.Create(stream.Key, Row(stream.Value))).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private StreamOverride Row(int row)
    {
        return new(At(0), At(1), At(2), At(3), At(4)) { Flow = At(5), Fouling = At(6) };

        double? At(int field) => columns[field]?[row] is { } value and not double.NaN ? value : null;
    }
}
