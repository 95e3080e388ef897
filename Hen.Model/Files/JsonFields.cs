using System.Globalization;
using System.Text.Json;

namespace Hen.Model.Files;

/// <summary>
/// The fields of one JSON object. A value of the wrong type becomes a fault and reading goes on; a number that could
/// not be read is NaN, which later checks pass over.
/// </summary>
internal sealed class JsonFields
{
    /// <summary>No valid object has more than a field for each stream or utility. This bounds the memory.</summary>
    private const int MostFields = Limits.Streams + Limits.Utilities;

    /// <summary>A large case has millions of objects this small, which are quicker searched than hashed.</summary>
    private const int SearchedFields = 8;

    private const int MostParsedBytes = 8 << 20;
    private const string AList = "a list in square brackets";

    private readonly List<(string Name, JsonSlice Value)> values;
    private readonly Dictionary<string, int>? places;
    private readonly FaultList faults;
    private readonly FieldPath path;
    private readonly int bytes;
    private HashSet<string>? misspelt;
    private string subject;

    /// <param name="subject">How messages name this object, such as "Stream 3".</param>
    public JsonFields(JsonSlice element, FieldPath path, string subject, FaultList faults)
    {
        (this.path, this.subject, this.faults, bytes) = (path, subject, faults, element.Length);
        values = element.Members(MostFields, out var count);
        if (count > MostFields)
        {
            faults.Add(path, $"{subject} has {count:N0} fields, and the limit is {MostFields}. Use fewer.");
            faults.ThrowIfAny();
        }
        places = count > SearchedFields ? new(count) : null;
        for (var place = 0; place < values.Count; place++)
        {
            var name = values[place].Name;
            if (places?.TryAdd(name, place) ?? PlaceOf(name) == place)
                continue;
            Fault(name, $"{Words.Quote(name)} is given twice. Keep one.");
            values.RemoveAt(place--);
        }
    }

    /// <summary>Fields that only this program writes, which then are no unknown ones.</summary>
    public string[] Tolerated { private get; set; } = [];

    public IEnumerable<string> Names => values.Select(member => member.Name);

    public bool Has(string field) => Value(field) is not null;

    public bool IsObject(string field) => Value(field) is { ValueKind: JsonValueKind.Object };

    public void Fault(string field, string message) => faults.Add(path[field], message);

    /// <summary>Reads the "name" field, by which later messages call this object.</summary>
    public string Named(string noun, string definition)
    {
        var name = Text("name");
        if (!string.IsNullOrWhiteSpace(name))
            subject = $"{noun} {Words.Excerpt(name)}";
        Allow(definition);
        Require("name", "a name of its own");
        return name ?? "";
    }

    /// <summary>Every field that this definition of the schema lacks is a fault.</summary>
    public void Allow(string definition)
    {
        var known = CaseSchema.FieldsOf(definition);
        foreach (var (field, _) in values)
        {
            if (known.Contains(field) || Tolerated.Contains(field))
                continue;
            Fault(field, $"{subject} has an unknown field {Words.Quote(field)}. {Words.Suggest(field, known)}");
            if (Spelling.Nearest(field, known) is { } meant)
                (misspelt ??= []).Add(meant);
        }
    }

    /// <summary>A field that is there but misspelt has its fault already, and does not count as missing too.</summary>
    public void Require(string field, string meaning)
    {
        if (!Has(field) && !IsMisspelt(field))
            Fault(field, $"{subject} has no \"{field}\". Add it: {meaning}.");
    }

    public double Number(string field, string meaning)
    {
        Require(field, meaning);
        return Number(field) ?? double.NaN;
    }

    public double? Number(string field) => NumberOrFault(field, "a number, such as 12.5");

    private double? NumberOrFault(string field, string wanted)
    {
        if (Value(field) is not { } value)
            return IsMisspelt(field) ? double.NaN : null;
        if (value.ValueKind != JsonValueKind.Number)
        {
            var quoted = value.ValueKind == JsonValueKind.String
                && double.TryParse(
                    value.Beginning.Trim('"'), NumberStyles.Float, CultureInfo.InvariantCulture, out var text)
                && double.IsFinite(text);
            WrongType(field, quoted ? "a number without quotes" : wanted);
        }
        else if (value.TryGetDouble(out var number) && double.IsFinite(number))
        {
            return number;
        }
        else
        {
            WrongType(field, $"a number no larger than {Words.Number(Limits.Largest)}");
        }
        return double.NaN;
    }

    public int? Integer(string field)
    {
        if (NumberOrFault(field, "a whole number") is not { } number || double.IsNaN(number))
            return null;
        if (double.IsInteger(number))
            return (int)Math.Clamp(number, int.MinValue, int.MaxValue);
        WrongType(field, "a whole number");
        return null;
    }

    public bool? Flag(string field)
    {
        if (Value(field) is { ValueKind: JsonValueKind.True or JsonValueKind.False } value)
            return value.ValueKind == JsonValueKind.True;
        if (Has(field))
            WrongType(field, "true or false, without quotes");
        return null;
    }

    public string Text(string field, string meaning)
    {
        Require(field, meaning);
        return Text(field) ?? "";
    }

    public string? Text(string field)
    {
        try
        {
            return Typed(field, JsonValueKind.String, "text in double quotes")?.GetString();
        }
        catch (InvalidOperationException)
        {
            WrongType(field, "whole Unicode characters");
            return null;
        }
    }

    /// <param name="wanted">How to write the list.</param>
    public double[]? Numbers(string field, int count, string wanted)
    {
        if (Typed(field, JsonValueKind.Array, wanted) is not { } list)
            return null;
        var numbers = list.Members(count, out var length).ConvertAll(item =>
            item.Value.ValueKind == JsonValueKind.Number && item.Value.TryGetDouble(out var number)
                ? number
                : double.NaN);
        if (length == count && numbers.TrueForAll(double.IsFinite))
            return [.. numbers];
        WrongType(field, wanted);
        return null;
    }

    public List<string> Texts(string field, int most)
    {
        if (Typed(field, JsonValueKind.Array, AList) is not { } list)
            return [];
        var items = list.Members(most, out var count);
        try
        {
            if (count <= most && items.All(item => item.Value.ValueKind == JsonValueKind.String))
                return items.ConvertAll(item => item.Value.GetString());
        }
        catch (InvalidOperationException)
        {
            // Half of a surrogate pair is no text either.
        }
        WrongType(field, $"a list of at most {most} texts in double quotes");
        return [];
    }

    /// <param name="words">How the file spells each member of <typeparamref name="T"/>, in order.</param>
    public T? Choice<T>(string field, params string[] words)
        where T : struct, Enum
    {
        if (Text(field) is not { } word)
            return null;
        if (words.IndexOf(word) is >= 0 and var index)
            return (T)Enum.ToObject(typeof(T), index);
        Fault(field, $"{subject} has {Words.Quote(word)} as its \"{field}\". {Words.Suggest(word, words)}");
        return null;
    }

    public JsonFields? Object(string field, string ownSubject) =>
        Typed(field, JsonValueKind.Object, "an object in braces") is { } value
            ? new JsonFields(value, path[field], ownSubject, faults)
            : null;

    /// <summary>A list of any shape. It is parsed whole, which only the lists of a small object may be.</summary>
    public JsonElement? Array(string field)
    {
        if (bytes <= MostParsedBytes)
            return Typed(field, JsonValueKind.Array, AList)?.Parse();
        faults.Add(path, $"{subject} takes more than the limit of {MostParsedBytes >> 20} MB.");
        faults.ThrowIfAny();
        return null;
    }

    /// <summary>Reads a list of objects. One that is longer than <paramref name="most"/> is refused at once.</summary>
    public List<T> List<T>(string field, string noun, int most, Func<JsonFields, T> read)
    {
        if (Typed(field, JsonValueKind.Array, AList) is not { } list)
            return [];
        var members = list.Members(most, out var count);
        if (count > most)
        {
            Fault(field, $"\"{field}\" has {count:N0} entries, and the limit is {most:N0}. Use fewer.");
            faults.ThrowIfAny();
        }

        var items = new List<T>();
        var (index, allRead) = (0, true);
        foreach (var (_, item) in members)
        {
            var place = path[field][index++];
            if (item.ValueKind == JsonValueKind.Object)
            {
                items.Add(read(new JsonFields(item, place, $"{noun} {index}", faults)));
                continue;
            }
            faults.Add(place, $"{noun} {index} must be an object in braces, not {Words.Excerpt(item.Beginning)}.");
            allRead = false;
        }

        // With an entry missing, later checks would point at the wrong ones.
        if (!allRead)
            faults.ThrowIfAny();
        return items;
    }

    private bool IsMisspelt(string field) => misspelt?.Contains(field) == true;

    private JsonSlice? Value(string field) =>
        PlaceOf(field) is >= 0 and var place && values[place].Value is { ValueKind: not JsonValueKind.Null } value
            ? value
            : null;

    private int PlaceOf(string field)
    {
        if (places is not null)
            return places.GetValueOrDefault(field, -1);
        for (var place = 0; place < values.Count; place++)
        {
            if (values[place].Name == field)
                return place;
        }
        return -1;
    }

    private JsonSlice? Typed(string field, JsonValueKind kind, string wanted)
    {
        var value = Value(field);
        if (value is null || value.Value.ValueKind == kind)
            return value;
        WrongType(field, wanted);
        return null;
    }

    private void WrongType(string field, string wanted) => Fault(
        field,
        $"{subject} has {Words.Excerpt(values[PlaceOf(field)].Value.Beginning)} as its {Words.Quote(field)}. "
            + $"Write {wanted}.");
}
